// Well-known text, and PostGIS's extension of it with an SRID in front.
import { CoppiceError, SqlState } from '@coppice/core';
import { checkDepth, checkedShape, measuresRefused } from '../checks';
import {
  COLLECTION,
  KIND_NAMES,
  MULTI,
  partOf,
  POINT,
  POLYGON,
  UNKNOWN_SRID,
  type Part,
  type Path,
  type Shape,
} from '../shape';
import { formatCoordinate } from './digits';

const SRID = /\s*SRID\s*=\s*(-?\d+)\s*;/iy;
const KIND = /\s*((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*(ZM|Z|M)?/iy;
const EMPTY = /\s*EMPTY\b/iy;
const NUMBER = /\s*([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)(?=[\s,)])/iy;
const OPEN = /\s*\(/y;
const COMMA = /\s*,/y;
const CLOSE = /\s*\)/y;
const END = /\s*$/y;

/** The number of the kind with this name, in any case; or -1. */
export function kindNamed(name: string): number {
  return KIND_NAMES.findIndex((known) => known.toUpperCase() === name.toUpperCase());
}

export function parseWkt(text: string): Shape {
  return new WktReader(text).shape();
}

class WktReader {
  private at = 0;
  /** 0 until a position or a Z has told. */
  private stride = 0;

  constructor(private readonly text: string) {}

  shape(): Shape {
    const srid = Number(this.take(SRID)?.[1] ?? UNKNOWN_SRID);
    const root = this.tagged(0);
    this.expect(END, 'nothing more');
    return checkedShape(root, srid, this.stride || 2);
  }

  private tagged(depth: number): Part {
    checkDepth(depth);
    const [, name, axes] = this.expect(KIND, 'POINT, LINESTRING, POLYGON or a collection of them');
    if (/m/i.test(axes ?? '')) throw measuresRefused();
    if (axes) this.fixStride(3);
    return this.body(kindNamed(name), depth);
  }

  private body(kind: number, depth: number): Part {
    if (this.take(EMPTY)) return partOf(kind, []);
    if (kind === COLLECTION)
      return partOf(
        kind,
        this.list(() => this.tagged(depth + 1)),
      );
    if (kind > POLYGON)
      return partOf(
        kind,
        this.list(() => this.member(kind - MULTI)),
      );
    if (kind === POLYGON)
      return partOf(
        kind,
        this.list(() => this.path()),
      );
    if (kind !== POINT) return partOf(kind, [this.path()]);
    this.expect(OPEN, '"("');
    const position = this.position([]);
    this.expect(CLOSE, '")"');
    return partOf(kind, [position]);
  }

  /** The points of a MULTIPOINT need no brackets. */
  private member(kind: number): Part {
    NUMBER.lastIndex = this.at;
    const isBare = kind === POINT && NUMBER.test(this.text);
    return isBare ? partOf(kind, [this.position([])]) : this.body(kind, 0);
  }

  private path(): Path {
    const path: number[] = [];
    this.list(() => this.position(path));
    return path;
  }

  private position(path: number[]): Path {
    const start = path.length;
    path.push(
      Number(this.expect(NUMBER, 'a number')[1]),
      Number(this.expect(NUMBER, 'a number')[1]),
    );
    for (let more; (more = this.take(NUMBER));) path.push(Number(more[1]));
    if (path.length - start > 3) throw measuresRefused();
    this.fixStride(path.length - start);
    return path;
  }

  private fixStride(stride: number): void {
    if (this.stride !== 0 && this.stride !== stride)
      throw this.fault(`${this.stride} coordinates in every position`);
    this.stride = stride;
  }

  private list<Item>(item: () => Item): Item[] {
    this.expect(OPEN, '"("');
    const items = [item()];
    while (this.take(COMMA)) items.push(item());
    this.expect(CLOSE, '"," or ")"');
    return items;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match;
  }

  private expect(pattern: RegExp, expected: string): RegExpExecArray {
    const match = this.take(pattern);
    if (match) return match;
    throw this.fault(expected);
  }

  private fault(expected: string): CoppiceError {
    const { text, at } = this;
    const found = at < text.length ? `"${text.slice(at, at + 24)}"` : 'the end';
    const message = `invalid input syntax for type geometry: expected ${expected} at character ${at + 1}, but found ${found}`;
    return new CoppiceError(SqlState.invalidText, message, {
      hint: 'Give GeoJSON, WKT such as POINT(10.75 59.91), or EWKB in hexadecimal.',
    });
  }
}

/** The standard's text, or PostGIS's extended one: with the SRID, no Z, and bare points. */
export function formatWkt(shape: Shape, dialect: 'iso' | 'extended', decimals: number): string {
  const { root, srid, stride } = shape;
  const isIso = dialect === 'iso';
  const positions = (path: Path): string => {
    let text = formatCoordinate(path[0], decimals);
    for (let at = 1; at < path.length; at++)
      text += (at % stride === 0 ? ',' : ' ') + formatCoordinate(path[at], decimals);
    return text;
  };
  const member = (part: Part): string =>
    !isIso && part.kind === POINT && part.paths.length > 0 ? positions(part.paths[0]) : body(part);
  const body = ({ kind, paths, parts }: Part): string => {
    const items =
      kind > POLYGON
        ? parts.map(kind === COLLECTION ? tagged : member)
        : paths.map((path) => (kind === POLYGON ? `(${positions(path)})` : positions(path)));
    return items.length > 0 ? `(${items.join(',')})` : 'EMPTY';
  };
  const tagged = (part: Part): string => {
    const text = body(part);
    const gap = isIso && stride === 3 ? ' Z ' : text === 'EMPTY' ? ' ' : '';
    return KIND_NAMES[part.kind].toUpperCase() + gap + text;
  };
  return (isIso || srid === UNKNOWN_SRID ? '' : `SRID=${srid};`) + tagged(root);
}
