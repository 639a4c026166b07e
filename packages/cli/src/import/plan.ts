import { type Database, type TableInfo } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { Failure } from '../terminal/errors';
import { warn } from '../terminal/output';
import { cellReader, familyOf } from './cell-readers';
import {
  findNamed,
  parsePair,
  requireNamed,
  resolveType,
  splitDayNumbersFlag,
  splitTypeFlag,
  type DeclaredType,
  type Pair,
} from './column-flags';
import { placeColumn, rangeColumn, type MadeColumn, type ReadColumn } from './columns';
import { announce, type Reading } from './infer/cautions';
import { dayNumbers } from './infer/day-numbers';
import { Judge, type SpellingFlags } from './infer/judge';
import { readDegrees } from './infer/numbers';
import type { Field, FieldProfile } from './infer/profile';
import { roleOf } from './infer/roles';
import { axisOf, freeName, PLACE_COLUMN, plainName } from './names';
import type { RecordReader } from './read/records';

export interface PlanFlags extends SpellingFlags {
  readonly type?: readonly string[];
  readonly dayNumbers?: readonly string[];
  readonly range?: readonly string[];
  /** False with `--no-lnglat`. */
  readonly lnglat?: readonly string[] | false;
  readonly keepNames?: boolean;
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

/** Decides the columns: their names, their types, and how each is got from a record. */
export function planColumns(input: PlanInput): ImportPlan {
  const { db, table, existing, reader, flags } = input;
  const fields = nameFields(input);
  const judge = new Judge(db, fields, reader.delimiter, flags);
  const places = placePairs(fields, input);
  const ranges = (flags.range ?? []).map((flag) => parsePair('--range', flag, 'during'));
  const partsOf = (pairs: readonly Pair[], option: string): Field[] =>
    pairs.flatMap(({ parts }) => parts.map((part) => requireNamed(fields, part, option)));
  const axes = new Map(
    partsOf(places, '--lnglat').map((field, at) => [field, at % 2 ? 'lat' : 'lng'] as const),
  );
  const bounds = new Set(partsOf(ranges, '--range'));
  const numbered = new Map(
    (flags.dayNumbers ?? [])
      .map(splitDayNumbersFlag)
      .map(([name, system]) => [requireNamed(fields, name, '--day-numbers'), dayNumbers(system)]),
  );

  const declared = new Map<string, DeclaredType>(existing?.columns.map((one) => [one.name, one]));
  for (const [column, type] of (flags.type ?? []).map(splitTypeFlag)) {
    const { name } = requireNamed([...fields, ...places, ...ranges], column, '--type');
    if (!existing) declared.set(name, resolveType(db, type, plainName(`${table}_${name}`)));
    else if (db.registry.findType(type.replace(/ ?\(.*\)/s, '')) !== declared.get(name)?.type)
      warn(`the table's types hold, so --type ${column}=${type} does nothing without --replace.`);
  }

  function inferredType(field: Field): string {
    const { name, profile } = field;
    if (axes.has(field)) return 'float8';
    // An export holds the place beside the latitude and longitude that it was made from.
    if (places.some((place) => place.name === name)) return 'lnglat';
    // A bound that does not fit the others is a bad row, not a reason for text.
    const family = bounds.has(field) ? profile.best()[0]?.spelling.family : undefined;
    const tally = family && judge.choose(field, family);
    const type =
      numbered.get(field)?.typeFor(profile.digits.mostDecimals) ??
      (tally ? tally.spelling.typeFor(tally.needs) : judge.typeOf(field));
    return type === 'timestamp' && flags.timeZone ? 'timestamptz' : type;
  }

  const readings = fields.map((field): Reading => {
    const given = declared.get(field.name);
    const type = given?.type ?? db.registry.type(inferredType(field));
    const [family, axis, days] = [familyOf(type), axes.get(field), numbered.get(field)];
    if (days && family !== 'date')
      throw new Failure(`--day-numbers gives dates, but column "${field.name}" is ${type.name}`);
    const [isInferred, isDegrees] = [!given, axis !== undefined];
    const tally = family && !days ? judge.choose(field, family, isDegrees) : undefined;
    const read = cellReader(type, {
      settings: db.settings,
      spelling: days ?? tally?.spelling,
      isInferred,
      isLenient: flags.guess !== false,
      axis,
    });
    const { name, position } = field;
    const column = { name, type, modifier: given?.modifier, field: position, read };
    return { field, column, tally, isInferred, isDegrees };
  });
  announce(readings, flags);
  const read = readings.map(({ column }) => column);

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
  for (const { name, parts } of flags.timeZone ? [] : made) {
    const local = parts.find(({ type }) => /^(date|timestamp)$/.test(type.name));
    if (local && parts.some(({ type }) => type.name === 'timestamptz'))
      warn(`in column "${name}", "${local.name}" is taken as UTC. --time-zone names another zone.`);
  }
  return { read, made };
}

/** A field with neither a name nor a value is only a trailing delimiter. */
function nameFields({ reader, profiles, existing, flags }: PlanInput): Field[] {
  const taken = new Set<string>();
  const fields = reader.fields.flatMap((written, position) => {
    const profile = profiles[position];
    const isBlank = profile.count === 0 && [...profile.missing.keys()].every((word) => word === '');
    if (written === '' && isBlank) return [];
    const inOrder =
      reader.heading === '' && written === '' ? existing?.columns[position]?.name : undefined;
    const plain =
      inOrder ?? ((flags.keepNames ? written : plainName(written)) || `column${position + 1}`);
    const own = freeName(plain, (name) => taken.has(name));
    const exact = existing?.columns.find(({ name }) => name === written && !taken.has(name));
    const { name } = existing
      ? (exact ?? requireNamed(existing.columns, own, 'the file'))
      : { name: own };
    if (taken.has(name))
      throw new Failure(
        `the file has two columns for "${name}"`,
        `Rename ${show(written)} in its header.`,
      );
    taken.add(name);
    return [{ name, position, role: roleOf(written || name), profile }];
  });
  if (fields.length === 0 && !existing)
    throw new Failure('the file has no columns', 'It needs a header, or at least one JSON object.');
  return fields;
}

/** The longitudes and latitudes that the user names, or else those with the usual names. */
function placePairs(fields: readonly Field[], { flags, existing }: PlanInput): Pair[] {
  if (flags.lnglat === false) return [];
  if (flags.lnglat) return flags.lnglat.map((flag) => parsePair('--lnglat', flag, PLACE_COLUMN));
  if (flags.guess === false) return [];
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
