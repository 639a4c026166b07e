import { show } from '../../base/error';
import { invalidParameter } from '../scalars/errors';
import { CYCLE_DAYS, DAY_SECONDS, modulo } from './calendar';

/** A time zone: its offset east of UTC, in seconds, at each second since 1970. */
export type TimeZone = (epochSeconds: number) => number;

/** The abbreviations that text may use, under their offsets in hours. */
const ABBREVIATIONS: readonly (readonly [number, string])[] = [
  [-10, 'hst'],
  [-9, 'akst'],
  [-8, 'pst akdt'],
  [-7, 'mst pdt'],
  [-6, 'cst mdt'],
  [-5, 'est cdt'],
  [-4, 'ast edt'],
  [-3.5, 'nst'],
  [-3, 'adt brt'],
  [-2.5, 'ndt'],
  [-2, 'brst'],
  [0, 'z zulu ut utc uct gmt wet'],
  [1, 'bst cet met mez wat wetdst'],
  [2, 'cest cetdst eet ist mest mesz metdst sast'],
  [3, 'eat eest eetdst idt msk'],
  [5, 'pkt'],
  [5.75, 'npt'],
  [6.5, 'mmt'],
  [7, 'ict'],
  [8, 'awst hkt myt pht sgt'],
  [9, 'jst kst'],
  [9.5, 'acst'],
  [10, 'aest'],
  [10.5, 'acdt'],
  [11, 'aedt'],
  [12, 'nzst nzt'],
  [13, 'nzdt'],
];

/** The three-letter names that are IANA zones. `Intl` knows others, and takes BST for Dhaka. */
const SHORT_ZONES = /^(cet|eet|est|hst|met|mst|prc|roc|rok|uct|wet)$/;

/** A POSIX zone without summer time, such as `UTC+3` or `<+03>-03`. It counts westwards. */
const POSIX_ZONE = /^(?:[a-z]*|<[^>]*>)([+-]?)(\d{1,3})(?::([0-5]?\d))?(?::([0-5]?\d))?$/;

const MAX_CACHED = 4096;
const namedZones = /* @__PURE__ */ new Map<string, TimeZone>();

/** The zone whose offset is always zero. */
export const utc: TimeZone = () => 0;

/** The zone of a `timeZone` setting, where a bare number is hours east of UTC. */
export function zoneOfSetting(name: string): TimeZone {
  if (name === 'UTC') return utc;
  if (/^[+-]?\d{1,2}(\.\d+)?$/.test(name)) return () => Math.trunc(Number(name) * 3600);
  return findZone(name) ?? refuseZone(name);
}

/** The zone that a value or an argument names, by an abbreviation or in full. */
export function zoneNamed(name: string): TimeZone {
  return findAbbreviation(name.toLowerCase()) ?? findZone(name) ?? refuseZone(name);
}

/** The fixed zone of a lower-case abbreviation such as `pst`. */
export function findAbbreviation(word: string): TimeZone | undefined {
  if (!/^[a-z]+$/.test(word)) return undefined;
  const entry = ABBREVIATIONS.find(([, names]) => ` ${names} `.includes(` ${word} `));
  return entry && (() => entry[0] * 3600);
}

/** An IANA or POSIX zone by its name, in any case. */
export function findZone(name: string): TimeZone | undefined {
  const key = name.toLowerCase();
  let zone = namedZones.get(key);
  if (zone) return zone;
  zone = /^(utc|gmt|zulu)$/.test(key) ? utc : (posixZone(key) ?? ianaZone(key));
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
  if (!match || Number(match[2]) >= 168) return undefined;
  const offset = 0 - signedSeconds(match);
  return () => offset;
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
  return (seconds) => {
    if (!Number.isFinite(seconds)) return 0;
    const day = Math.floor(seconds / DAY_SECONDS);
    const offset = atMidnight(day);
    return offset === atMidnight(day + 1) ? offset : lookUp(seconds);
  };
}

function signedSeconds([, sign, hours, minutes = '0', seconds = '0']: string[]): number {
  const size = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return sign === '' || sign === '+' ? size : -size;
}
