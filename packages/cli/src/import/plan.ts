import { show, time, type Database, type TableInfo, type Type } from '@coppice/core';
import { defineRange, type RangeType } from '@coppice/types-range';
import { Failure } from '../terminal/errors';
import { warn } from '../terminal/output';
import { cellReader, familyOf, type CellReader } from './cell-readers';
import {
  findNamed,
  parsePair,
  requireNamed,
  resolveType,
  splitTypeFlag,
  type DeclaredType,
  type Pair,
} from './column-flags';
import { Judge, type Field, type SpellingFlags } from './infer/judge';
import { readDegrees } from './infer/numbers';
import type { FieldProfile } from './infer/profile';
import { axisOf, freeName, PLACE_COLUMN, plainName } from './names';
import { placeOf, type RecordReader } from './read/records';

export interface PlanFlags extends SpellingFlags {
  readonly type?: readonly string[];
  readonly range?: readonly string[];
  /** False with `--no-lnglat`. */
  readonly lnglat?: readonly string[] | false;
  readonly keepNames?: boolean;
}

/** A column that a field of the file fills. */
export interface ReadColumn extends DeclaredType {
  readonly name: string;
  readonly field: number;
  readonly read: CellReader;
}

/** A place or a range, made from two columns. */
export interface MadeColumn extends DeclaredType {
  readonly name: string;
  readonly parts: readonly ReadColumn[];
  make(first: unknown, second: unknown): unknown;
}

export interface ImportPlan {
  readonly read: readonly ReadColumn[];
  readonly made: readonly MadeColumn[];
}

/** What is known before the columns are decided. */
export interface PlanInput {
  readonly db: Database;
  readonly table: string;
  /** The table that the rows go into, if it exists: its types hold. */
  readonly existing: TableInfo | undefined;
  readonly reader: RecordReader;
  readonly profiles: readonly FieldProfile[];
  readonly flags: PlanFlags;
}

const RANGE_OF: Readonly<Record<string, string>> = {
  int2: 'int4range',
  int4: 'int4range',
  int8: 'int8range',
  float4: 'numrange',
  float8: 'numrange',
  numeric: 'numrange',
  date: 'daterange',
  timestamp: 'tsrange',
  timestamptz: 'tstzrange',
};
const WIDENING = ['int4range', 'int8range', 'numrange', 'daterange', 'tsrange', 'tstzrange'];

/** Decides the columns: their names, their types, and how each is got from a record. */
export function planColumns(input: PlanInput): ImportPlan {
  const { db, table, existing, reader, flags } = input;
  const fields = nameFields(input);
  const judge = new Judge(fields, reader.delimiter, flags);
  const places = placePairs(fields, input);
  const ranges = (flags.range ?? []).map((flag) => parsePair('--range', flag, 'during'));
  const partsOf = (pairs: readonly Pair[], option: string): Set<Field> =>
    new Set(pairs.flatMap(({ parts }) => parts.map((part) => requireNamed(fields, part, option))));
  const [degrees, bounds] = [partsOf(places, '--lnglat'), partsOf(ranges, '--range')];

  const declared = new Map<string, DeclaredType>(existing?.columns.map((one) => [one.name, one]));
  for (const [column, type] of (flags.type ?? []).map(splitTypeFlag)) {
    const { name } = requireNamed([...fields, ...places, ...ranges], column, '--type');
    if (!existing) declared.set(name, resolveType(db, type, plainName(`${table}_${name}`)));
  }

  function inferredType(field: Field): string {
    const { name, profile } = field;
    if (degrees.has(field)) return 'float8';
    // An export holds the place beside the latitude and longitude that it was made from.
    if (places.some((place) => place.name === name)) return 'lnglat';
    // A bound that does not fit the others is a bad row, not a reason for text.
    const family = bounds.has(field) ? profile.best()[0]?.spelling.family : undefined;
    const tally = family && judge.choose(field, family);
    const type = tally ? tally.spelling.typeFor(tally.needs) : judge.typeOf(field);
    if (type !== 'text' && type !== 'json' && profile.firstMissing)
      warn(
        `in column "${name}", ${show(profile.firstMissing.text)} is taken as NULL (first on ${placeOf(profile.firstMissing)}).`,
      );
    return type === 'timestamp' && flags.timeZone ? 'timestamptz' : type;
  }

  const read = fields.map((field): ReadColumn => {
    const given = declared.get(field.name);
    const type = given?.type ?? db.registry.type(inferredType(field));
    const [family, isDegrees] = [familyOf(type), degrees.has(field)];
    const spelling = family && judge.choose(field, family, isDegrees)?.spelling;
    const options = { settings: db.settings, spelling, isInferred: !given, isDegrees };
    return {
      name: field.name,
      type,
      modifier: given?.modifier,
      field: field.position,
      read: cellReader(type, options),
    };
  });

  const columnsOf = ({ parts }: Pair): ReadColumn[] =>
    parts.map((part) => findNamed(read, part) as ReadColumn);
  const isNew = ({ name }: Pair): boolean =>
    !read.some((column) => column.name === name) && (!existing || declared.has(name));
  const taken = ranges.find((range) => !isNew(range));
  if (taken)
    throw new Failure(
      `--range cannot make a column "${taken.name}" here`,
      'Give another name, as in --range stay=arrival,departure.',
    );
  const made = [
    ...places
      .filter(isNew)
      .map((pair) => placeColumn(db, pair, columnsOf(pair), declared.get(pair.name)?.type)),
    ...ranges.map((pair) => rangeColumn(db, pair, columnsOf(pair), declared.get(pair.name)?.type)),
  ];
  return { read, made };
}

/** A field with neither a name nor a value is only a trailing delimiter. */
function nameFields({ reader, profiles, existing, flags }: PlanInput): Field[] {
  const taken = new Set<string>();
  const fields = reader.fields.flatMap((written, position) => {
    const profile = profiles[position];
    if (written === '' && profile.count === 0 && !profile.firstMissing) return [];
    const inOrder =
      reader.heading === '' && written === '' ? existing?.columns[position]?.name : undefined;
    const plain =
      inOrder ?? ((flags.keepNames ? written : plainName(written)) || `column${position + 1}`);
    const own = freeName(plain, (name) => taken.has(name));
    const exact = existing?.columns.find(({ name }) => name === written && !taken.has(name));
    const { name } = existing
      ? (exact ?? requireNamed(existing.columns, own, 'the file'))
      : { name: own };
    taken.add(name);
    return [{ name, position, profile }];
  });
  if (fields.length === 0 && !existing)
    throw new Failure('the file has no columns', 'It needs a header, or at least one JSON object.');
  return fields;
}

/** The longitudes and latitudes that the user names, or else those with the usual names. */
function placePairs(fields: readonly Field[], { flags, existing }: PlanInput): Pair[] {
  if (flags.lnglat === false) return [];
  if (flags.lnglat) return flags.lnglat.map((flag) => parsePair('--lnglat', flag, PLACE_COLUMN));
  const axes = fields.filter(holdsDegrees).map(({ name }) => ({ name, ...axisOf(name) }));
  const pairs: Pair[] = [];
  for (const lng of axes.filter(({ axis }) => axis === 'lng')) {
    const lat = axes.find(({ axis, rest }) => axis === 'lat' && rest === lng.rest);
    if (!lat) continue;
    const isTaken = (name: string): boolean =>
      pairs.some((pair) => pair.name === name) ||
      fields.some((field) => field.name === name && !holdsPlaces(field));
    const name = freeName(lng.rest ? `${lng.rest}_${PLACE_COLUMN}` : PLACE_COLUMN, isTaken);
    const hasRoom =
      existing?.columns.some((one) => one.name === name && one.type.name === 'lnglat') ?? true;
    if (hasRoom) pairs.push({ name, parts: [lng.name, lat.name], brackets: '[]' });
  }
  return pairs;
}

function holdsDegrees({ profile }: Field): boolean {
  const [tally] = profile.best('number');
  return (
    profile.count === 0 || tally !== undefined || readDegrees(profile.first ?? '') !== undefined
  );
}

function holdsPlaces({ profile }: Field): boolean {
  return profile.best('place')[0]?.misses === 0;
}

function placeColumn(
  db: Database,
  { name }: Pair,
  parts: ReadColumn[],
  type: Type = db.registry.type('lnglat'),
): MadeColumn {
  const isFlat = type.name === 'point';
  return {
    name,
    type,
    parts,
    make(first, second) {
      if (first === null || second === null) return null;
      const [lng, lat] = [Number(first), Number(second)];
      return type.input(isFlat ? { x: lng, y: lat } : { lng, lat });
    },
  };
}

/** A blank bound is an open end, and two blank bounds are NULL. */
function rangeColumn(
  db: Database,
  { name, brackets }: Pair,
  parts: ReadColumn[],
  given?: Type,
): MadeColumn {
  const fitting = parts.map(({ type }) => WIDENING.indexOf(RANGE_OF[type.name]));
  const type =
    given ??
    (parts.every((part) => part.type.name === 'time')
      ? (db.registry.findType('timerange') ?? defineRange({ name: 'timerange', subtype: time }))
      : db.registry.findType(WIDENING[Math.max(...fitting)] ?? ''));
  if (type?.kind !== 'range') {
    const described = parts.map((part) => `"${part.name}" (${part.type.name})`).join(' and ');
    throw new Failure(
      `no range type holds ${described}`,
      `Give both a number, date or time type with --type, or name a range type with --type ${name}=TYPE.`,
    );
  }
  const { settings } = db;
  const bound = (value: unknown, at: number): string | null =>
    value === null ? null : parts[at].type.format(value, settings);
  return {
    name,
    type,
    parts,
    make: (lower, upper) =>
      lower === null && upper === null
        ? null
        : (type as RangeType).input(
            { lower: bound(lower, 0), upper: bound(upper, 1), bounds: brackets },
            settings,
          ),
  };
}
