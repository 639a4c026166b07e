// `to_char` for numbers.
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { multiply, whole } from './arithmetic';
import { Decimal, magnitude, rescale, signOf, specialDecimal } from './decimal';
import { readLayout, type NumberLayout } from './number-layout';

/** A number as a template's digits take it. */
interface Digits {
  readonly isNegative: boolean;
  /** Its digits and point, such as `12.50`; or a word, such as `NaN`. */
  readonly text: string;
  /** The digits after the point, if the type has fewer to give than were asked for. */
  readonly fraction?: number;
}

/** How one type of number is rounded for a template. */
interface Rounding {
  /** The number times ten to the `scaling`, with at most `fraction` digits after the point. */
  fixed(scaling: number, fraction: number): Digits;
  /** The number in scientific notation, or `undefined` if it is not finite. */
  scientific(fraction: number): Digits | undefined;
}

const ROMAN_WIDTH = 15;
const ROMAN_DIGITS = [
  [1000, 'M'],
  [900, 'CM'],
  [500, 'D'],
  [400, 'CD'],
  [100, 'C'],
  [90, 'XC'],
  [50, 'L'],
  [40, 'XL'],
  [10, 'X'],
  [9, 'IX'],
  [5, 'V'],
  [4, 'IV'],
  [1, 'I'],
] as const;

/** `to_char` for a decimal or an integer. A half is rounded away from zero. */
export function formatDecimal(value: Decimal, template: string): string {
  return formatNumber(template, {
    fixed: (scaling, fraction) =>
      digitsOf(rescale(multiply(value, whole(10n ** BigInt(scaling))), fraction)),
    scientific: (fraction) => (value.isFinite ? toScientific(value, fraction, rescale) : undefined),
  });
}

/** `to_char` for a float, of which only `precision` digits are sure. A half is rounded to even. */
export function formatFloat(value: number, template: string, precision: 6 | 15): string {
  const isNegative = value < 0 || Object.is(value, -0);
  const fit = precision === 6 ? Math.fround : (x: number) => x;
  return formatNumber(template, {
    fixed(scaling, fraction) {
      const scaled = fit(value * fit(Number(`1e${scaling}`)));
      const digitsAt = (scale: number): Digits =>
        digitsOf(
          Number.isFinite(scaled) ? roundToEven(exactly(scaled), scale) : specialDecimal(scaled),
        );
      const kept = Math.min(fraction, Math.max(precision - digitsAt(0).text.length, 0));
      return { isNegative, text: digitsAt(kept).text, fraction: kept };
    },
    scientific: (fraction) =>
      Number.isFinite(value)
        ? { ...toScientific(exactly(value), fraction, roundToEven), isNegative }
        : undefined,
  });
}

/** What follows digits to make them an ordinal number, such as `nd`. */
export function ordinalSuffix(digits: string): string {
  return (digits.at(-2) !== '1' && ['', 'st', 'nd', 'rd'][Number(digits.at(-1))]) || 'th';
}

function formatNumber(template: string, rounding: Rounding): string {
  const layout = readLayout(template);
  const { whole, fraction } = layout;
  if (layout.has('EEEE')) {
    const digits = rounding.scientific(fraction);
    if (digits) return (digits.isNegative ? '-' : ' ') + digits.text;
    return ` ${'#'.repeat(whole)}.${'#'.repeat(fraction + 4)}`;
  }
  if (layout.has('RN')) return fillRoman(layout, rounding.fixed(0, 0));
  const digits = rounding.fixed(layout.scaling, fraction);
  const kept = digits.fraction ?? fraction;
  const fits = digits.text.split('.')[0].length <= whole;
  const text = fits ? digits.text : `${'#'.repeat(whole)}.${'#'.repeat(kept)}`;
  return fillDigits({ ...layout, fraction: kept }, { ...digits, text });
}

function fillRoman({ pieces, has }: NumberLayout, { isNegative, text }: Digits): string {
  let rest = Number(text);
  const fits = !isNegative && rest >= 1 && rest < 4000;
  let numeral = fits ? '' : '#'.repeat(ROMAN_WIDTH);
  for (const [worth, letters] of fits ? ROMAN_DIGITS : []) {
    for (; rest >= worth; rest -= worth) numeral += letters;
  }
  const blank = has('FM') ? '' : ' ';
  const shown: Record<string, string | undefined> = {
    RN: numeral.padStart(ROMAN_WIDTH, blank),
    ',': blank,
    L: ' ',
  };
  return pieces
    .map(({ pattern, text }) => (pattern ? inCaseOf(text, shown[pattern] ?? '') : text))
    .join('');
}

function fillDigits(layout: NumberLayout, digits: Digits): string {
  const { isNegative, text } = digits;
  const blank = layout.has('FM') ? '' : ' ';
  const cells = new Cells(layout, digits);
  const write = (pattern: string, written: string): string => {
    if (/^[09.]$/.test(pattern)) return cells.next(pattern);
    if (pattern === ',') return cells.isWithinNumber ? ',' : blank;
    if (pattern === 'MI') return isNegative ? '-' : blank;
    if (pattern === 'PL') return isNegative ? blank : '+';
    if (pattern === 'SG') return isNegative ? '-' : '+';
    // The locale is C, whose currency has no symbol.
    if (pattern === 'L') return ' ';
    if (pattern !== 'TH' || isNegative || layout.has('.') || text[0] === '#') return '';
    if (/\d$/.test(text)) return inCaseOf(written, ordinalSuffix(text).toUpperCase());
    throw new CoppiceError(SqlState.invalidText, `"${text}" is not a number`);
  };
  let result = '';
  for (const piece of layout.pieces) {
    result += piece.pattern ? write(piece.pattern, piece.text) : piece.text;
    if (cells.isSpent) break;
  }
  return result;
}

/** Deals a number out to the digits and the point of a template, with the sign that clings to it. */
class Cells {
  /** Whether the last cell showed a digit, so that a comma may follow. */
  isWithinNumber = false;
  /** Whether a cell found no digit left, which ends the text. */
  isSpent = false;
  private cell = 0;
  private readonly text: string;
  /** How many cells come before the number's first digit. */
  private readonly unused: number;
  /** Under `FM`, the place in `text` after which a `9` shows nothing. */
  private readonly lastShown: number | undefined;
  private readonly lastCell: number;
  private readonly closing: string;
  /** What is still to go before the first digit. */
  private opening: string | undefined;

  constructor(
    private readonly layout: NumberLayout,
    { isNegative, text }: Digits,
  ) {
    const { whole, fraction, zeroEnd, anchor, has } = layout;
    const isTight = has('FM');
    this.text = text;
    this.unused = whole - text.split('.')[0].length;
    if (isTight && has('.') && text.includes('.')) {
      const lastZero = Math.min(zeroEnd - this.unused, text.length - 1);
      this.lastShown = Math.max(text.replace(/0+$/, '').length - 1, lastZero);
    }
    const [sign, blank] = [isNegative ? '-' : '+', isTight ? '' : ' '];
    if (anchor) this.opening = anchor === 'before' ? sign : '';
    else if (!has('MI', 'SG') && (isNegative || !isTight || has('PL')))
      this.opening = isNegative ? (has('PR') ? '<' : '-') : blank;
    this.closing = anchor === 'after' ? sign : !has('PR') ? '' : isNegative ? '>' : blank;
    const hasLead = this.unused > 0 || this.opening !== undefined;
    this.lastCell = whole + fraction + Number(has('.')) - (hasLead ? 1 : 2);
  }

  next(pattern: string): string {
    const { text, lastShown, layout } = this;
    const cell = this.cell++;
    const place = cell - this.unused;
    const blank = layout.has('FM') ? '' : ' ';
    const endsAtPoint = lastShown !== undefined && text[lastShown] === '.';
    const isBareZero =
      place <= 0 && text[0] === '0' && layout.fraction > 0 && layout.firstZero === Infinity;
    let shown = '';
    if (
      this.opening !== undefined &&
      (place >= 0 || cell === layout.firstZero) &&
      (!isBareZero || endsAtPoint)
    ) {
      shown = this.opening;
      this.opening = undefined;
    }

    this.isWithinNumber = false;
    if (place < 0 && cell < layout.firstZero) shown += blank;
    else if (text[place] === '.') shown += '.';
    else if (place === 0 && isBareZero) shown += endsAtPoint ? '0' : blank;
    else if (lastShown === undefined || place <= lastShown || pattern === '0') {
      this.isWithinNumber = true;
      this.isSpent = place >= text.length;
      if (this.isSpent) return shown;
      shown += text[place] ?? '0';
    }
    const nextPlace = Math.min(Math.max(place + 1, 0), text.length);
    const isLast = cell === this.lastCell && nextPlace !== lastShown;
    return isLast && (layout.anchor || this.opening === undefined) ? shown + this.closing : shown;
  }
}

function inCaseOf(pattern: string, word: string): string {
  return pattern === pattern.toUpperCase() ? word : word.toLowerCase();
}

function digitsOf(value: Decimal): Digits {
  return { isNegative: signOf(value) < 0, text: value.toString().replace('-', '') };
}

function toScientific(
  value: Decimal,
  fraction: number,
  round: (value: Decimal, scale: number) => Decimal,
): Digits {
  const length = String(magnitude(value.coefficient)).length;
  let exponent = value.coefficient === 0n ? 0 : length - 1 - value.scale;
  let mantissa = round(new Decimal(value.coefficient, length - 1), fraction);
  // A float that rounds up to ten starts again from one; a decimal does not.
  if (round === roundToEven && digitsOf(mantissa).text.startsWith('10')) {
    mantissa = new Decimal(mantissa.coefficient / 10n, fraction);
    exponent++;
  }
  const { isNegative, text } = digitsOf(mantissa);
  const power = String(Math.abs(exponent)).padStart(2, '0');
  return { isNegative, text: `${text}e${exponent < 0 ? '-' : '+'}${power}` };
}

/** A finite float with every one of its digits. */
function exactly(value: number): Decimal {
  let scale = 0;
  for (; !Number.isInteger(value); scale++) value *= 2;
  return new Decimal(BigInt(value) * 5n ** BigInt(scale), scale);
}

function roundToEven(value: Decimal, scale: number): Decimal {
  return rescale(value, scale, (dividend, divisor) => {
    const [quotient, twiceRest] = [dividend / divisor, magnitude(dividend % divisor) * 2n];
    const goesUp = twiceRest > divisor || (twiceRest === divisor && quotient % 2n !== 0n);
    return goesUp ? quotient + (dividend < 0n ? -1n : 1n) : quotient;
  });
}
