import { Doubt, type Spelling } from './spelling';

const [BEYOND_INT4, BEYOND_INT8, FRACTION] = [1, 2, 4];
export const BEYOND_FLOAT = 8;

/** Leading zeros are not allowed: they mark a postcode or an id, which is text. */
const PLAIN = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const WHOLE = /^-?(?:0|[1-9]\d*)$/;
const PHONE = /^\+[\d ]{7,}$/;
const FULL_WIDTH = /^[\uff0b-\uff19]+$/;
const CURRENCY = /(?<=^[-−(]?)\p{Sc}\s?|\s?\p{Sc}(?=\)?$)/u;
const SPECIAL = /^[-+]?(?:inf|infinity)$/i;
/** A note `(5)`, a grade `2-`, a dialling code `+47`, a hexadecimal `12e3`, a word. */
const CODE = /^\(\d+\)$|^\d+-$|^\+\d+$|^\d+e\d+$|^inf$/i;
const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];
/** A float keeps every digit of a number that is no longer than this. */
const LONGEST_SHORT = 15;

/** The shapes below this are whole numbers that fit in an `int4`. */
export const WHOLE_SHAPES = 16;
/** The shapes are below this. */
export const SHAPES = WHOLE_SHAPES * LONGEST_SHORT;

function numbers(name: 'point' | 'comma'): Spelling {
  const [mark, group] = name === 'point' ? ['\\.', ','] : [',', '\\.'];
  const grouped = `[1-9]\\d{0,2}(?:[${group} \u00a0\u202f\u2009'’]\\d{3})+`;
  const lakhs = `[1-9]\\d?(?:,\\d\\d)+,\\d{3}`;
  const whole = `0|[1-9]\\d*|${grouped}${name === 'point' ? `|${lakhs}` : ''}`;
  // A bare capital E is more often part of a code, such as 12E45, than an exponent.
  const exponent = `(?:e[-+]?|E[-+]|(?<=${mark}\\d+)E)\\d{1,3}`;
  const unsigned = new RegExp(`^(${whole})?(?:${mark}(\\d+))?(${exponent})?$`);
  const plain = name === 'point' ? PLAIN : WHOLE;
  return {
    family: 'number',
    name,
    read(written) {
      if (plain.test(written) || SPECIAL.test(written)) return written;
      const narrow = FULL_WIDTH.test(written) ? written.normalize('NFKC') : written;
      const text = narrow.replace(CURRENCY, '');
      if (PHONE.test(text) || text.length > 1000) return undefined;
      const negative = /^[-−–](.+)$|^\((.+)\)$|^(.+)-$/.exec(text);
      const digits = negative
        ? (negative[1] ?? negative[2] ?? negative[3])
        : text.replace(/^\+/, '');
      const [, integer = '', fraction, power = ''] = unsigned.exec(digits) ?? [];
      // In brackets, a comma separates the two halves of a point.
      if ((!integer && !fraction) || (negative?.[2] && name === 'comma' && fraction?.length !== 2))
        return undefined;
      const sign = negative ? '-' : '';
      return `${sign}${integer.replace(/\D/g, '') || 0}${fraction ? `.${fraction}` : ''}${power.toLowerCase()}`;
    },
    needs,
    doubts: (text) => (CODE.test(text) ? Doubt.code : 0),
    typeFor(needed) {
      if (needed & FRACTION) return needed & BEYOND_FLOAT ? 'numeric' : 'float8';
      return needed & BEYOND_INT8 ? 'numeric' : needed & BEYOND_INT4 ? 'int8' : 'int4';
    },
  };
}

function needs(value: string): number {
  if (value.length <= LONGEST_SHORT && value.includes('.') && !/e/i.test(value)) return FRACTION;
  if (SPECIAL.test(value)) return FRACTION;
  if (!WHOLE.test(value)) return FRACTION | (survivesFloat(value) ? 0 : BEYOND_FLOAT);
  if (value.length < 10) return 0;
  const whole = BigInt(value);
  return (
    (BigInt.asIntN(32, whole) === whole ? 0 : BEYOND_INT4) |
    (BigInt.asIntN(64, whole) === whole ? 0 : BEYOND_INT8) |
    (Number.isSafeInteger(Number(value)) ? 0 : BEYOND_FLOAT)
  );
}

/** Whether the nearest float, printed to as many digits, has the same ones. */
function survivesFloat(value: string): boolean {
  const float = Number(value);
  if (String(float) === value) return true;
  const digitsOf = (text: string): string => String(BigInt(text.replace(/e.*|\D/gi, '') || 0));
  const digits = digitsOf(value);
  if (!Number.isFinite(float) || digits.length > 100) return false;
  return digitsOf(float.toPrecision(digits.length)) === digits;
}

export const NUMBER_SPELLINGS: readonly Spelling[] = [numbers('point'), numbers('comma')];

/**
 * Tells apart the commonest cells, such as `17` and `-59.91`, faster than a pattern can. Two cells
 * of one shape fit the same spellings and need the same type. Any other cell has the shape 0.
 */
export function shapeOf(text: string): number {
  const { length } = text;
  if (length > LONGEST_SHORT) return 0;
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  let point = length;
  for (let at = start; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) continue;
    if (code !== POINT || point < length || at === length - 1) return 0;
    point = at;
  }
  const digits = point - start;
  const startsWithZero = text.charCodeAt(start) === ZERO;
  if (digits === 0 || digits > (startsWithZero ? 1 : 9) || text === '-0') return 0;
  return (length - point) * WHOLE_SHAPES + (startsWithZero ? 10 : digits);
}

/** Whether the same number can be written more plainly, as `7.10`, `-0` and `1e3` can. */
export function hasIdleMarks(number: string): boolean {
  return /\.\d*0$|^-0$|e/i.test(number);
}

/** The currency sign before or after a number. */
export function currencyOf(text: string): string | undefined {
  return CURRENCY.exec(text)?.[0].trim();
}

/** The number in `59.91° N` or `59°54'36"N`, as text; `undefined` if it is no angle on `axis`. */
export function readDegrees(text: string, axis?: 'lat' | 'lng'): string | undefined {
  const number = String.raw`(\d+(?:[.,]\d+)?)`;
  const angle = String.raw`^([-−+NSEW]?) ?${number} ?[°º]? ?(?:(?<=[°º ])${number} ?['′’] ?(?:${number} ?(?:["″”]|'') ?)?)?([NSEW]?)$`;
  const parts = text.length < 40 ? new RegExp(angle, 'i').exec(text) : null;
  if (!parts) return undefined;
  const signs = parts[1] + parts[5];
  if (axis && (axis === 'lat' ? /[EW]/i : /[NS]/i).test(signs)) return undefined;
  const [degrees, minutes, seconds] = parts
    .slice(2, 5)
    .map((part = '0') => Number(part.replace(',', '.')));
  if (minutes >= 60 || seconds >= 60) return undefined;
  return String((/[-−SW]/i.test(signs) ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600));
}
