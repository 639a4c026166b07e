import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { roundHalfEven } from '../scalars/rounding';
import { DAY, HOUR, MONTH_DAYS } from './calendar';
import { invalidFormat } from './errors';
import { readClock, tokenize, type Token } from './tokens';
import { UNIT_LENGTHS, findUnit, type Unit } from './units';
import { Interval, extremeSign, infiniteInterval } from './values';

const ISO_DATE_UNITS: Readonly<Record<string, Unit>> = {
  Y: 'year',
  M: 'month',
  W: 'week',
  D: 'day',
};
const ISO_TIME_UNITS: Readonly<Record<string, Unit>> = { H: 'hour', M: 'minute', S: 'second' };

/**
 * Reads an interval in PostgreSQL's form (`1 day 2:30`), SQL's (`1-2 3 4:05`) or ISO 8601's.
 * `fields` are those named after it, finest first: a last bare number counts the finest, and under
 * `minute to second` a clock has no hours.
 */
export function parseInterval(text: string, fields: readonly Unit[] = []): Interval {
  const sum = new IntervalSum(text);
  if (text.startsWith('P')) {
    readIsoDuration(text, sum);
    return sum.toInterval();
  }
  const tokens = tokenize(text) ?? sum.fail();
  if (tokens.length === 1 && /^[+-]?infinity$/.test(tokens[0].text)) {
    return infiniteInterval(tokens[0].text[0] === '-' ? -1 : 1);
  }
  const isAgo = tokens.at(-1)?.text === 'ago';
  if (isAgo && /^[+-]?[\d.]+$/.test(tokens.at(-2)?.text ?? '')) sum.fail();
  readQuantities(isAgo ? tokens.slice(0, -1) : tokens, fields, sum);
  if (isAgo) sum.negate();
  return sum.toInterval();
}

/** A running total of quantities. A fraction of one unit spills into the smaller ones. */
export class IntervalSum {
  private years = 0;
  private months = 0;
  private days = 0;
  private microseconds = 0n;

  /** Starts at zero. `text` is what errors show. */
  constructor(private readonly text: string) {}

  /** Adds a whole number of a unit, and a fraction of one. */
  add(unit: Unit, whole: bigint, fraction = 0): void {
    const [field, length] = UNIT_LENGTHS[unit];
    if (field === 'microseconds') {
      this.microseconds += whole * BigInt(length);
      this.addTime(fraction * length);
    } else if (field === 'days') {
      this.days += Number(whole) * length;
      this.addDays(fraction * length);
    } else if (length < 12) {
      this.months += Number(whole) * length;
      this.addDays(fraction * length * MONTH_DAYS);
    } else {
      this.years += (Number(whole) * length) / 12;
      this.months += roundHalfEven(fraction * (length / 12) * 12);
    }
    this.checkFields();
  }

  /** Adds any finite number of a unit. */
  addNumber(unit: Unit, count: number): void {
    if (!(Math.abs(count) <= 1e15)) throw this.overflow();
    this.add(unit, BigInt(Math.trunc(count)), count % 1);
  }

  /** Reverses the sign of every field. */
  negate(): void {
    [this.years, this.months, this.days] = [-this.years, -this.months, -this.days];
    this.microseconds = -this.microseconds;
    this.checkFields();
  }

  /** The total. */
  toInterval(): Interval {
    const months = this.years * 12 + this.months;
    const sign = extremeSign(months, this.days, this.microseconds);
    return sign === 0 ? new Interval(months, this.days, this.microseconds) : infiniteInterval(sign);
  }

  /** Refuses the text as malformed. */
  fail(): never {
    throw invalidFormat('interval', this.text);
  }

  /** Error 22015. */
  overflow(): CoppiceError {
    const message = `interval field value out of range: ${show(this.text)}`;
    return new CoppiceError(SqlState.intervalOverflow, message);
  }

  private addDays(days: number): void {
    this.days += Math.trunc(days);
    this.addTime((days % 1) * DAY);
  }

  private addTime(microseconds: number): void {
    this.microseconds += BigInt(Math.trunc(microseconds) + roundHalfEven(microseconds % 1));
  }

  private checkFields(): void {
    const fits = [this.years, this.months, this.days].every((count) => (count | 0) === count);
    if (!fits || BigInt.asIntN(64, this.microseconds) !== this.microseconds) throw this.overflow();
  }
}

/** Reads from the right, as a unit follows its number. A bare number before hours is days. */
function readQuantities(tokens: readonly Token[], fields: readonly Unit[], sum: IntervalSum): void {
  const seen = new Set<Unit>();
  const claim = (...units: Unit[]): void => {
    for (const unit of units) if (seen.size === seen.add(unit).size) sum.fail();
  };
  const lacksHours = fields.join() === 'second,minute';
  let [unit = 'second'] = fields;
  let needsNumber = false;
  for (const { kind, text } of tokens.toReversed()) {
    if (kind === 'word') {
      if (needsNumber) sum.fail();
      unit = findUnit(text) ?? sum.fail();
      needsNumber = true;
      continue;
    }
    needsNumber = false;
    const sign = text[0] === '-' ? -1n : 1n;
    const unsigned = text.replace(/^[+-]/, '');
    if (text.includes(':')) {
      const isShort = lacksHours && /^\d+:\d*$/.test(unsigned);
      const clock = readClock(isShort ? `0:${unsigned}` : unsigned) ?? sum.fail();
      if (!clock.isValid) throw kind === 'clock' ? sum.overflow() : sum.fail();
      claim('hour', 'minute', 'second', 'millisecond', 'microsecond');
      sum.add('microsecond', sign * (BigInt(clock.hours) * BigInt(HOUR) + BigInt(clock.rest)));
      unit = 'day';
      continue;
    }
    const [, whole, months, fraction] = /^(\d*)(?:-(\d*)|(\.\d*))?$/.exec(unsigned) ?? sum.fail();
    if (months !== undefined) {
      if (Number(months) > 11) throw sum.overflow();
      unit = 'month';
    }
    if (unit === 'quarter') sum.fail();
    const count = months === undefined ? BigInt(whole) : BigInt(whole) * 12n + BigInt(months);
    const part = Number(sign) * Number(`0${fraction ?? ''}`);
    sum.add(unit, sign * count, part);
    claim(unit);
    if (unit === 'second' && part !== 0) claim('millisecond', 'microsecond');
    if (unit === 'hour') unit = 'day';
  }
  if (needsNumber || seen.size === 0) sum.fail();
}

/** Reads `P1Y2M3DT4H5M6S`, or the same as `P0001-02-03T04:05:06` or `P00010203T040506`. */
function readIsoDuration(text: string, sum: IntervalSum): void {
  const [date, time = '', ...extra] = text.slice(1).split('T');
  if (text === 'P' || extra.length > 0) sum.fail();
  readIsoPart(date, ISO_DATE_UNITS, /^(\d{4})(\d\d)(\d\d)$/, '-', sum);
  readIsoPart(time, ISO_TIME_UNITS, /^(\d\d)(\d\d)(\d\d)$/, ':', sum);
}

function readIsoPart(
  part: string,
  designators: Readonly<Record<string, Unit>>,
  compact: RegExp,
  separator: string,
  sum: IntervalSum,
): void {
  const text = compact.exec(part)?.slice(1).join(separator) ?? part;
  const positional = Object.values(designators).filter((unit) => unit !== 'week');
  const isPositional = !/[A-DF-Z]/.test(text);
  const quantity = /(-?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)(.?)/y;
  while (quantity.lastIndex < text.length) {
    const [, number, suffix] = quantity.exec(text) ?? sum.fail();
    const expected = quantity.lastIndex < text.length ? separator : '';
    if (isPositional && suffix !== expected) sum.fail();
    const unit = isPositional ? positional.shift() : designators[suffix];
    sum.addNumber(unit ?? sum.fail(), Number(number));
  }
}
