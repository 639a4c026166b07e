// The warnings of an import. Each says what became of a cell, and names the flag that changes it.
import { defaultSettings } from '@coppice/core';
import { baseOf, show } from '@coppice/core/authoring';
import { warn } from '../../terminal/output';
import type { ReadColumn } from '../columns';
import { cited, placeOf, type Witness } from '../read/records';
import { FIRST_YEAR, LOCAL_TIME, ZONED_TIME } from './dates';
import { dayNumbers } from './day-numbers';
import { SETTLED_BY, settingOf, type SpellingFlags } from './judge';
import { BEYOND_FLOAT } from './numbers';
import type { Field, Tally } from './profile';
import { Doubt } from './spelling';

/** A field, and how it has been decided to read it. */
export interface Reading {
  readonly field: Field;
  readonly column: ReadColumn;
  /** The spelling that its cells are read in, if any. */
  readonly tally: Tally | undefined;
  readonly isInferred: boolean;
  readonly isDegrees: boolean;
}

/** Warns of every way in which the columns' values may mean something other than their cells. */
export function announce(readings: readonly Reading[], flags: SpellingFlags): void {
  for (const reading of readings) {
    for (const caution of CAUTIONS) {
      const message = caution(reading, flags);
      if (message) warn(`in column "${reading.field.name}", ${message}`);
    }
  }
  announceTidying(readings.filter(({ column }) => baseOf(column.type).category === 'S'));
}

type Caution = (reading: Reading, flags: SpellingFlags) => string | undefined;

const asText = ({ name }: Field): string => `--type ${name}=text keeps the cells as written.`;

const taken = (cell: Witness, { spelling }: Tally): string =>
  `${cited(cell)} is taken as ${spelling.read(cell.text)}`;

const missingWords: Caution = ({ field, column }) => {
  const isNull = ({ text }: Witness): boolean => {
    try {
      return (
        text !== '' && column.read(text) === null && !/^jsonb?$/.test(baseOf(column.type).name)
      );
    } catch {
      // It is reported as a bad row.
      return false;
    }
  };
  const [first, ...others] = [...field.profile.missing.values()].filter(isNull);
  if (!first) return undefined;
  const more = others.map(({ text }) => `, and so is ${show(text)}`).join('');
  return `${show(first.text)} is taken as NULL (first on ${placeOf(first)})${more}. ${asText(field)}`;
};

const currency: Caution = ({ field, tally }) => {
  const signs = [...field.profile.currencies];
  if (tally?.spelling.family !== 'number' || signs.length === 0) return undefined;
  return `the ${signs.join(' or ')} of each number is left out. ${asText(field)}`;
};

/** The column's own cells fit two spellings, and the rest of the file decided between them. */
const borrowedSpelling: Caution = ({ field, tally, isDegrees }, flags) => {
  if (!tally || isDegrees) return undefined;
  const { spelling } = tally;
  const cell = field.profile.disputed.get(spelling.family);
  const rival = field.profile.best(spelling.family).find((one) => one !== tally)?.spelling;
  if (!cell || !rival || settingOf(spelling.family, flags)) return undefined;
  const [ours, theirs] = [spelling.read(cell.text), rival.read(cell.text)];
  if (ours === cell.text || !ours || !theirs || ours === theirs) return undefined;
  return `${taken(cell, tally)}. ${SETTLED_BY[spelling.family]} ${rival.name} makes it ${theirs}.`;
};

const dottedDates: Caution = ({ tally }, { dateOrder }) => {
  const cell = tally?.doubts.get(Doubt.dotsEitherWay);
  if (!tally || !cell || dateOrder || tally.doubts.has(Doubt.dotsOneWay)) return undefined;
  return `${taken(cell, tally)}. --date-order mdy puts the month first.`;
};

const century: Caution = ({ field, tally, isInferred }, { yearsFrom }) => {
  const cell = tally?.doubts.get(Doubt.century);
  if (!tally || !cell || yearsFrom !== undefined) return undefined;
  const rule = `years of two digits run from ${FIRST_YEAR} to ${FIRST_YEAR + 99}`;
  const remedy = '--years-from 1900 makes that 1900 to 1999.';
  return `${taken(cell, tally)}: ${rule}. ${remedy}${isInferred ? ` ${asText(field)}` : ''}`;
};

/** Such as a shelf `2-2-14`, a grade `2-` or a scale `1:50`, where the name does not settle it. */
const code: Caution = ({ field, tally, isInferred, isDegrees }, { yearsFrom }) => {
  if (!tally || !isInferred || isDegrees) return undefined;
  const isExpected = field.role === (tally.spelling.family === 'number' ? 'measure' : 'time');
  const isAnnounced = tally.doubts.has(Doubt.century) && yearsFrom === undefined;
  const cell =
    tally.doubts.get(Doubt.span) ??
    (isExpected || isAnnounced ? undefined : tally.doubts.get(Doubt.code));
  return cell && `${taken(cell, tally)}. ${asText(field)}`;
};

/** What a type that was given, or that the table has, cannot hold of the cells. */
const loss: Caution = ({ field, column, isInferred, isDegrees }, { timeZone }) => {
  if (isInferred || isDegrees) return undefined;
  const { name } = baseOf(column.type);
  const { digits } = field.profile;
  const needs = (family: string): number => field.profile.best(family)[0]?.needs ?? 0;
  const remedy = (type: string): string =>
    `A new table with --type ${field.name}=${type} does not.`;
  if (name === 'date' && needs('date')) return `date drops the time of day. ${remedy('timestamp')}`;
  if (name === 'timestamp' && needs('date') & ZONED_TIME)
    return `timestamp drops the time zone. ${remedy('timestamptz')}`;
  if (name === 'timestamptz' && needs('date') & LOCAL_TIME && !timeZone)
    return 'times without a zone are taken as UTC. --time-zone names another.';
  if (baseOf(column.type).category !== 'N') return undefined;

  const respelled = field.role === 'identifier' && field.profile.best('number')[0]?.respelled;
  const cell = digits.zeroLed ?? respelled;
  if (cell) return `${name} changes how ${cited(cell)} is written. ${remedy('text')}`;
  const roundsAsFloat4 = ({ text }: Witness): boolean =>
    Number.isFinite(Number(text)) &&
    Number(column.type.format(Math.fround(Number(text)))) !== Number(text);
  const rounds =
    (name === 'float8' && needs('number') & BEYOND_FLOAT) ||
    (name === 'float4' && [...field.profile.sample.cells()].some(roundsAsFloat4)) ||
    (name === 'numeric' && column.modifier && digits.mostDecimals > (column.modifier[1] ?? 0));
  return rounds ? `its type rounds some numbers. ${remedy('numeric')}` : undefined;
};

/** Numbers stay numbers, but in a column that is named like a date they may be meant as dates. */
const numberedDates: Caution = ({ field, tally, isInferred }) => {
  if (!isInferred || field.role !== 'time' || tally?.spelling.family !== 'number') return undefined;
  const cells = [...field.profile.sample.cells()];
  // Such columns often have a 0 or a 99999999 for "none".
  const typical = (pattern: RegExp): Witness | undefined => {
    const fitting = cells.filter(({ text }) => pattern.test(text));
    return fitting.length * 2 >= cells.length ? fitting[0] : undefined;
  };
  const compact = typical(/^(1[89]|2[01])\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])$/);
  if (compact)
    return `${cited(compact)} is stored as a number. --type ${field.name}=date reads it as a date.`;
  const serial = typical(/^[1-6]\d{4}([.,]\d+)?$/);
  return (
    serial &&
    `${cited(serial)} is stored as a number. --day-numbers ${field.name} reads it as a spreadsheet's date, ${dayNumbers(1900).read(serial.text)}.`
  );
};

/** A type that is given reads `621226` as a date too, in PostgreSQL's century. */
const compactCentury: Caution = ({ field, column, tally, isInferred }) => {
  const isDate = /^(date|timestamp)/.test(baseOf(column.type).name);
  if (isInferred || !isDate || tally?.hits === field.profile.count) return undefined;
  const cell = [...field.profile.sample.cells()].find(({ text }) => /^\d{6}$/.test(text));
  return cell && `${cited(cell)} is read as YYMMDD, in a year from 1970 to 2069. ${asText(field)}`;
};

/** A time that the clocks skipped in spring becomes one an hour later. */
const skippedTime: Caution = ({ field, column, tally }, { timeZone }) => {
  const { type } = column;
  if (type.name !== 'timestamptz' || !timeZone || !tally) return undefined;
  const settings = { ...defaultSettings, timeZone };
  for (const cell of field.profile.sample.cells()) {
    const local = tally.spelling.read(cell.text) ?? '';
    if (!/^.{11}(0[0-3]|23):[\d:.]+$/.test(local)) continue;
    const stored = type.format(type.parse(local, settings), settings);
    if (stored.slice(11, 16) !== local.slice(11, 16))
      return `${cited(cell)} is no time in ${timeZone}, and is taken as ${stored}. --type ${field.name}=timestamp keeps it.`;
  }
  return undefined;
};

const CAUTIONS = [
  ...[missingWords, currency, borrowedSpelling, code, loss],
  ...[dottedDates, century, compactCentury, skippedTime, numberedDates],
];

/** A padded file is padded in every column, so each kind of change is told once. */
function announceTidying(texts: readonly Reading[]): void {
  const told = new Set<string>();
  for (const { field } of texts) {
    for (const [change, cell] of field.profile.tidied) {
      if (told.has(change)) continue;
      told.add(change);
      const others = texts.filter((one) => one.field.profile.tidied.has(change)).length - 1;
      const where = `column "${field.name}"${others > 0 ? ` and ${others} more` : ''}`;
      warn(`in ${where}, cells such as ${cited(cell)} are ${change}. --no-guess keeps them.`);
    }
  }
}
