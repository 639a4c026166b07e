import { show } from '../../base/error';
import type { Settings } from '../../contracts/types/settings';
import { invalidParameter } from '../scalars/errors';
import { FIXED_ABBREVIATIONS, ZONED_ABBREVIATIONS } from './abbreviations';
import { CYCLE_DAYS, DAY_SECONDS, modulo } from './calendar';
import { ZONE_ERAS } from './zone-eras';

/** A stretch of a zone's history in which an offset has a name. */
interface Era {
  /** Such as `CEST`; empty if the offset goes by its number. */
  readonly name: string;
  readonly offset: number;
  readonly since: number;
}

/** A time zone: its offset east of UTC, in seconds, at each second since 1970. */
export interface TimeZone {
  (epochSeconds: number): number;
  /** The names of its offsets, oldest first. */
  readonly eras?: readonly Era[];
  /** For an abbreviation whose meaning has changed, the zone that it belongs to. */
  readonly owner?: TimeZone;
}

/** The three-letter names that are IANA zones. `Intl` knows others, and takes BST for Dhaka. */
const SHORT_ZONES = /^(cet|eet|est|hst|met|mst|prc|roc|rok|uct|wet)$/;

/** A POSIX zone without summer time, such as `UTC+3` or `<+03>-03`. It counts westwards. */
const POSIX_ZONE = /^(?:([a-z]*)|<([^>]*)>)([+-]?)(\d{1,3})(?::([0-5]?\d))?(?::([0-5]?\d))?$/;

/** A second before any zone had changed its clocks. */
const LONG_AGO = -10_000_000_000;

const MAX_CACHED = 4096;
const namedZones = /* @__PURE__ */ new Map<string, TimeZone>();

/** The zone whose offset is always zero. */
export const utc: TimeZone = /* @__PURE__ */ fixedZone(0, 'UTC');

/** The zone of a `timeZone` setting, where a bare number is hours east of UTC. */
export function zoneOfSetting(name: string): TimeZone {
  if (name === 'UTC') return utc;
  if (/^[+-]?\d{1,2}(\.\d+)?$/.test(name)) return () => Math.trunc(Number(name) * 3600);
  return findZone(name) ?? refuseZone(name);
}

/** A zone whose offset never changes. */
export function fixedZone(offset: number, name: string): TimeZone {
  return Object.assign(() => offset, { eras: [{ name, offset, since: -Infinity }] });
}

/** The zone that a value or an argument names, by an abbreviation or in full. */
export function zoneNamed(name: string, settings: Settings): TimeZone {
  return findAbbreviation(name.toLowerCase(), settings) ?? findZone(name) ?? refuseZone(name);
}

/** The zone by whose calendar a function counts. An abbreviation that has changed stands for all of its zone. */
export function calendarNamed(name: string, settings: Settings): TimeZone {
  const zone = zoneNamed(name, settings);
  return zone.owner ?? zone;
}

/** What a lower-case abbreviation such as `ist` means: first of all, what it does in the session's zone. */
export function findAbbreviation(word: string, settings: Settings): TimeZone | undefined {
  if (!/^[a-z]+$/.test(word)) return undefined;
  const own = meaningIn(zoneOfSetting(settings.timeZone), word);
  if (own) return own;
  const isListed = ([, words]: readonly [unknown, string]): boolean =>
    ` ${words} `.includes(` ${word} `);
  const fixed = FIXED_ABBREVIATIONS.find(isListed);
  if (fixed) return () => fixed[0] * 3600;
  const [name] = ZONED_ABBREVIATIONS.find(isListed) ?? [];
  const zone = name === undefined ? undefined : findZone(name);
  const meaning = zone && meaningIn(zone, word);
  return meaning ? Object.assign(meaning, { owner: zone }) : zone;
}

/** What a zone calls its offset at a moment, unless that goes by its number. */
export function abbreviationAt(zone: TimeZone, epochSeconds: number): string | undefined {
  const offset = zone(epochSeconds);
  const isCurrent = (era: Era): boolean => era.offset === offset && era.since <= epochSeconds;
  return zone.eras?.findLast(isCurrent)?.name || undefined;
}

/** At each moment, an abbreviation has the offset that it last had in a zone, or else its first. */
function meaningIn(zone: TimeZone, word: string): TimeZone | undefined {
  const eras = zone.eras?.filter(({ name }) => name.toLowerCase() === word) ?? [];
  if (eras.length === 0) return undefined;
  const meaning: TimeZone = (seconds) =>
    (eras.findLast(({ since }) => since <= seconds) ?? eras[0]).offset;
  const hasChanged = eras.some(({ offset }) => offset !== eras[0].offset);
  return Object.assign(meaning, { owner: hasChanged ? zone : undefined });
}

/** An IANA or POSIX zone by its name, in any case. */
export function findZone(name: string): TimeZone | undefined {
  const key = name.toLowerCase();
  let zone = namedZones.get(key);
  if (zone) return zone;
  zone = /^(utc|zulu)$/.test(key)
    ? utc
    : key === 'gmt'
      ? fixedZone(0, 'GMT')
      : (posixZone(key) ?? ianaZone(key));
  if (namedZones.size >= MAX_CACHED) namedZones.clear();
  if (zone) namedZones.set(key, zone);
  return zone;
}

/**
 * The moment at which a zone's clocks show `localSeconds`. A time that they skip is read with
 * the offset before the change, and one that they repeat with the offset after it.
 */
export function localToEpoch(localSeconds: number, zone: TimeZone): number {
  const after = zone(localSeconds + DAY_SECONDS);
  const isAfter = zone(localSeconds - after) === after;
  return localSeconds - (isAfter ? after : zone(localSeconds - DAY_SECONDS));
}

function refuseZone(name: string): never {
  throw invalidParameter(`time zone ${show(name)} not recognized`);
}

function posixZone(name: string): TimeZone | undefined {
  const match = POSIX_ZONE.exec(name);
  if (!match || Number(match[4]) >= 168) return undefined;
  return fixedZone(0 - signedSeconds(match.slice(2)), (match[1] ?? match[2]).toUpperCase());
}

function ianaZone(name: string): TimeZone | undefined {
  if (name.length === 3 && !SHORT_ZONES.test(name)) return undefined;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
  const lookUp: TimeZone = (seconds) => {
    // `Date` ends before timestamps do, but by then the rules repeat with the calendar.
    const cycle = CYCLE_DAYS * DAY_SECONDS;
    const near = seconds > 2 * cycle ? cycle + modulo(seconds, cycle) : Math.max(seconds, -cycle);
    const match = /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(format.format(near * 1000));
    return match ? signedSeconds(match) : 0;
  };
  // `Intl` is slow, so it is asked about midnights, and about other moments only on days of change.
  const midnights = new Map<number, number>();
  const atMidnight = (day: number): number => {
    let offset = midnights.get(day);
    if (offset !== undefined) return offset;
    if (midnights.size >= MAX_CACHED) midnights.clear();
    midnights.set(day, (offset = lookUp(day * DAY_SECONDS)));
    return offset;
  };
  const zone: TimeZone = (seconds) => {
    if (!Number.isFinite(seconds)) return 0;
    const day = Math.floor(seconds / DAY_SECONDS);
    const offset = atMidnight(day);
    return offset === atMidnight(day + 1) ? offset : lookUp(seconds);
  };
  return Object.assign(zone, { eras: erasOf(name, zone) });
}

function erasOf(zoneName: string, zone: TimeZone): Era[] {
  const at = ZONE_ERAS.indexOf(` ${zoneName} `);
  const line =
    at < 0 ? '' : ZONE_ERAS.slice(ZONE_ERAS.indexOf(':', at) + 1, ZONE_ERAS.indexOf('\n', at));
  const eras = (line.match(/\S+/g) ?? []).map((era) => {
    const [name, offset, since = -Infinity] = era.split(',');
    return { name, offset: Number(offset), since: Number(since) };
  });
  // Before it had a standard time, a place kept its local mean time.
  const offset = zone(LONG_AGO);
  if (offset === zone(0) || eras.some((era) => era.offset === offset && era.name === '-00'))
    return eras;
  return [{ name: 'LMT', offset, since: -Infinity }, ...eras];
}

function signedSeconds([, sign, hours, minutes = '0', seconds = '0']: string[]): number {
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return sign === '' || sign === '+' ? size : -size;
}
