import { trimSpace } from '../../base/whitespace';
import { defaultSettings, type Settings } from '../../contracts/types/settings';
import { invalidSyntax, outOfRange } from './errors';

const DECIMAL = /^[+-]?(\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const HEXADECIMAL = /^[+-]?0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/i;

/** The decimal digits that each width of float always keeps. */
const FLOAT4_DIGITS = 6;
const FLOAT8_DIGITS = 15;

/**
 * Reads the text form of a 64-bit float, with `NaN` and `Infinity`. Bad text is error 22P02, and
 * a number too large or too small is 22003; both name `typeName`.
 */
export function parseFloat8(text: string, typeName = 'double precision'): number {
  const word = trimSpace(text);
  const sign = word[0] === '-' ? -1 : 1;
  let value: number;
  let digits = DECIMAL.exec(word)?.[1];
  if (digits !== undefined) {
    value = Number(word);
  } else {
    if (/^[+-]?nan$/i.test(word)) return NaN;
    if (/^[+-]?inf(inity)?$/i.test(word)) return sign * Infinity;
    const match = HEXADECIMAL.exec(word);
    if (!match) throw invalidSyntax(typeName, text);
    const [, whole, fraction = '', power = '0'] = match;
    digits = whole + fraction;
    const halfScale = 2 ** ((Number(power) - 4 * fraction.length) >> 1);
    value = sign * Number(`0x${digits}`) * halfScale * halfScale * 2 ** (Number(power) & 1);
  }
  if (!Number.isFinite(value) || (value === 0 && /[^0.]/.test(digits))) {
    throw outOfRange(typeName, text);
  }
  return value;
}

/** Reads the text form of a 32-bit float. */
export function parseFloat4(text: string): number {
  const wide = parseFloat8(text, 'real');
  return checkNarrowed(wide, nearestFloat4(wide, text), text);
}

/** Passes on the 32-bit form of a float, unless that overflowed or vanished. */
export function checkNarrowed(wide: number, narrow: number, input: unknown): number {
  const isLost = narrow === 0 ? wide !== 0 : Number.isFinite(wide) && !Number.isFinite(narrow);
  if (isLost) throw outOfRange('real', input);
  return narrow;
}

/** Writes a 64-bit float as PostgreSQL does, under the setting `extraFloatDigits`. */
export function formatFloat8(value: number, settings: Settings = defaultSettings): string {
  const size = Math.abs(value);
  if (settings.extraFloatDigits > 0 && size >= 1e-4 && size < 1e15) return String(value);
  return formatFloat(value, settings, FLOAT8_DIGITS, shortestFloat8);
}

/** Writes a 32-bit float. */
export function formatFloat4(value: number, settings: Settings): string {
  return formatFloat(value, settings, FLOAT4_DIGITS, shortestFloat4);
}

/** Like `toExponential`, but by significant digits, and a tie goes to the even digit. */
export function roundToDigits(value: number, digits: number): string {
  const longer = value.toExponential(digits);
  const isTieAfterEven =
    /[02468]\.?5e/.test(longer) && value.toExponential(99).replace(/0+e/, 'e') === longer;
  return isTieAfterEven ? longer.replace(/\.?5e/, 'e') : value.toExponential(digits - 1);
}

function formatFloat(
  value: number,
  { extraFloatDigits }: Settings,
  safeDigits: number,
  shortest: (size: number) => string,
): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  const size = Math.abs(value);
  const precision = Math.max(1, safeDigits + Math.min(extraFloatDigits, 0));
  const scientific = extraFloatDigits > 0 ? shortest(size) : roundToDigits(size, precision);
  const [mantissa, power] = scientific.split('e');
  const exponent = Number(power);
  const text =
    exponent >= -4 && exponent < precision
      ? String(Number(scientific))
      : `${mantissa.replace(/\.?0*$/, '')}e${power[0]}${power.slice(1).padStart(2, '0')}`;
  return value < 0 ? `-${text}` : text;
}

// The shortest form must lie strictly nearer to its float than to the next, so that it reads back
// under any rule for ties. JavaScript allows a tie, which can only happen above 2^53.
function shortestFloat8(size: number): string {
  let text = size.toExponential();
  if (size < 2 ** 53) return text;
  for (;;) {
    const [mantissa, power] = text.split('e');
    const digits = mantissa.replace('.', '');
    const written = BigInt(digits.padEnd(Number(power) + 1, '0'));
    const mirrored = 2n * written - BigInt(size);
    const neighbour = Number(mirrored);
    if (neighbour === size || neighbour === Infinity || BigInt(neighbour) !== mirrored) return text;
    text = roundToDigits(size, digits.length + 1);
  }
}

function shortestFloat4(size: number): string {
  for (let digits = 1; ; digits++) {
    const text = roundToDigits(size, digits);
    const wide = Number(text);
    const isTie = isBetweenFloat4s(wide) && compareWithText(wide, text) === 0;
    if (!isTie && nearestFloat4(wide, text) === size) return text;
  }
}

/** Rounding twice errs only if the first rounding lands midway, and then the text decides. */
function nearestFloat4(wide: number, text: string): number {
  if (!isBetweenFloat4s(wide) || /x/i.test(text)) return Math.fround(wide);
  return Math.fround(wide * (1 - compareWithText(wide, text) * 2 ** -40));
}

function isBetweenFloat4s(wide: number): boolean {
  const narrow = Math.fround(wide);
  const mirrored = 2 * wide - narrow;
  return Number.isFinite(narrow) && narrow !== wide && Math.fround(mirrored) === mirrored;
}

/** Whether a float is larger (1) or smaller (-1) in size than the decimal it was read from. */
function compareWithText(value: number, text: string): number {
  const [exact, written] = [value.toExponential(100), text].map((form) =>
    form.split(/e/i)[0].replace(/\D/g, '').replace(/^0+/, ''),
  );
  const [a, b] = [exact.padEnd(written.length, '0'), written.padEnd(exact.length, '0')];
  return a < b ? -1 : a > b ? 1 : 0;
}
