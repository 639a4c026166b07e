import { HOUR, MINUTE, SECOND, dayNumber, isRealDate } from './calendar';

/** What the text of a date or a timestamp says. */
export interface Reading {
  /** The day number, or an infinity. */
  readonly days: number;
  /** The microseconds since that day's midnight. */
  readonly time: number;
  /** The seconds east of UTC, if the text gives a zone. */
  readonly offset: number | undefined;
}

const ZERO = 0x30;

/**
 * Reads the common form `2027-01-05[ 14:00[:00[.123456]][Z|+01[:00]]]` quickly. Anything else,
 * right or wrong, gives `undefined` and is left to the general reader.
 */
export function readIso(text: string): Reading | undefined {
  if (text.length < 10 || text[4] !== '-' || text[7] !== '-') return undefined;
  const year = pairAt(text, 0) * 100 + pairAt(text, 2);
  const month = pairAt(text, 5);
  const day = pairAt(text, 8);
  if (!(year > 0 && isRealDate(year, month, day))) return undefined;
  const days = dayNumber(year, month, day);
  if (text.length === 10) return { days, time: 0, offset: undefined };

  if ((text[10] !== ' ' && text[10] !== 'T') || text[13] !== ':') return undefined;
  const hours = pairAt(text, 11);
  const minutes = pairAt(text, 14);
  const hasSeconds = text.length > 16 && text[16] === ':';
  const seconds = hasSeconds ? pairAt(text, 17) : 0;
  if (!(hours < 24 && minutes < 60 && seconds < 60)) return undefined;
  let time = hours * HOUR + minutes * MINUTE + seconds * SECOND;
  let at = hasSeconds ? 19 : 16;
  if (hasSeconds && at < text.length && text[at] === '.') {
    at++;
    for (let place = SECOND / 10; place >= 1 && digitAt(text, at) >= 0; place /= 10) {
      time += digitAt(text, at++) * place;
    }
  }
  if (at === text.length) return { days, time, offset: undefined };
  const offset = offsetAt(text, at);
  return Number.isNaN(offset) ? undefined : { days, time, offset };
}

/** The offset that ends the text, or NaN. */
function offsetAt(text: string, at: number): number {
  const length = text.length - at;
  if (length === 1) return text[at] === 'Z' ? 0 : NaN;
  const sign = text[at] === '+' ? 1 : text[at] === '-' ? -1 : NaN;
  const hours = pairAt(text, at + 1);
  const minutes =
    length === 3 ? 0 : length === 6 && text[at + 3] === ':' ? pairAt(text, at + 4) : NaN;
  return hours < 16 && minutes < 60 ? sign * (hours * 3600 + minutes * 60) : NaN;
}

function pairAt(text: string, at: number): number {
  return digitAt(text, at) * 10 + digitAt(text, at + 1);
}

function digitAt(text: string, at: number): number {
  const digit = at < text.length ? text.charCodeAt(at) - ZERO : -1;
  return digit >= 0 && digit <= 9 ? digit : NaN;
}
