import { isShapeText } from '../../shape-columns';

/** One way of writing a kind of value, such as numbers with a decimal comma. */
export interface Spelling {
  /** Spellings of one family are rivals: a column is written in one of them. */
  readonly family: 'bool' | 'number' | 'date' | 'time' | 'uuid' | 'place' | 'shape';
  /** What chooses it in its family's flag. */
  readonly name: string;
  /** PostgreSQL's text form of a cell, or `undefined` if it is not written this way. */
  read(text: string): string | undefined;
  /** What a value needs of its column's type, as bits. A column needs what any value does. */
  needs?(value: string): number;
  /** Why a cell that it reads may have been meant otherwise, as bits of {@link Doubt}. */
  doubts?(text: string): number;
  /** The narrowest type that has what is needed. */
  typeFor(needs: number): string;
}

export const Doubt = {
  /** Its year has two digits. */
  century: 1,
  /** Codes are written so as well. */
  code: 2,
  /** Its time zone may be the end of a span, as in `09:00-10:00`. */
  span: 4,
  /** A date with dots whose day and month could be swapped, and one whose could not. */
  dotsEitherWay: 8,
  dotsOneWay: 16,
} as const;

/** What people and programs write for a missing number or date. In a text column it is text. */
export const MISSING = /^(|na|n\/a|n\.a\.|#n\/a|#nv|null|none|nil|nan|nat|[-–—?.]|--)$/i;

function matching(family: Spelling['family'], pattern: RegExp, type: string): Spelling {
  return {
    family,
    name: family,
    read: (text) => (pattern.test(text) ? text : undefined),
    typeFor: () => type,
  };
}

const [SURE, NO, T, F] = [1, 2, 4, 8];

/** A column of `NO` alone holds Norway, and one of `f` alone is as doubtful. */
const bool: Spelling = {
  family: 'bool',
  name: 'bool',
  read: (text) =>
    /^(true|false|yes|no)$/i.test(text) || text === 't' || text === 'f' ? text : undefined,
  needs: (value) => (value.length > 2 ? SURE : value === 't' ? T : value === 'f' ? F : NO),
  typeFor: (needs) => (needs & SURE || needs === (T | F) ? 'bool' : 'text'),
};

const COORDINATE = String.raw`-?(?!0\d)[\d.]+(e[-+]\d+)?`;

const WKT = String.raw`((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*Z?\s*(\(|EMPTY$)`;
const HEX_WKB = String.raw`(010[1-7]0000[028A]0|00[028A]000000[1-7])[\dA-F]{8,}$`;
const GEOJSON = String.raw`\{.{0,200}"(coordinates|geometries)"`;
const SHAPE = new RegExp(`^(SRID=\\d+;)?(${WKT}|${HEX_WKB}|${GEOJSON})`, 'is');

const shape: Spelling = {
  family: 'shape',
  name: 'shape',
  read: (text) => (SHAPE.test(text) && isShapeText(text) ? text : undefined),
  typeFor: () => 'geometry',
};

export const SIMPLE_SPELLINGS: readonly Spelling[] = [
  bool,
  matching('uuid', /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i, 'uuid'),
  matching('place', new RegExp(`^\\(${COORDINATE},${COORDINATE}\\)$`), 'point'),
  shape,
];
