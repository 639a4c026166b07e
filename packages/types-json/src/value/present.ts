// From `jsonb` to the values that programs get.
import { hashBytes } from '@coppice/core/authoring';
import { numeric, type Decimal } from '@coppice/core/decimal';
import { jsonNull, type JsonbDocument, type JsonbPart } from './javascript';
import type { Jsonb } from './jsonb-value';
import { ARRAY, FALSE, MINUS, NULL, NUMBER, POINT, STRING, TRUE, ZERO } from './layout';
import { plainDigits } from './text-form';

/** Every decimal of this many digits survives being a float. */
const EXACT_DIGITS = 15;
const ORDINARY = { writable: true, enumerable: true, configurable: true };

/** Recent keys by their hash. A string that has named a property before does so much faster. */
const recentKeys = /* @__PURE__ */ new Array<string>(1024).fill('');
const LONGEST_RECENT_KEY = 32;

export function toJavaScript(value: Jsonb): JsonbDocument {
  return read(value) ?? jsonNull;
}

function read(value: Jsonb): JsonbPart {
  switch (value.tag) {
    case NULL:
      return null;
    case FALSE:
      return false;
    case TRUE:
      return true;
    case STRING:
      return value.text();
    case NUMBER:
      return readShortNumber(value) ?? readNumber(value.text());
    case ARRAY:
      return value.elements().map(read);
    default:
      return readObject(value);
  }
}

/** A number of few digits whose fraction does not end in zero. A quotient of exact floats is rounded well. */
function readShortNumber({ bytes, start, end }: Jsonb): number | undefined {
  const isNegative = bytes[start + 1] === MINUS;
  const first = start + (isNegative ? 2 : 1);
  if (end - first > EXACT_DIGITS) return undefined;
  let digits = 0;
  let divisor = 0;
  for (let at = first; at < end; at++) {
    if (bytes[at] === POINT) divisor = 1;
    else {
      digits = digits * 10 + bytes[at] - ZERO;
      divisor *= 10;
    }
  }
  if (divisor > 0 && bytes[end - 1] === ZERO) return undefined;
  return (isNegative ? -digits : digits) / (divisor || 1);
}

/** A float stands for a number only if it would be stored as the same digits again. */
function readNumber(digits: string): number | Decimal {
  const float = Number(digits);
  const isSame = Number.isFinite(float) && plainDigits(String(float)) === digits;
  return isSame ? float : numeric.parse(digits);
}

function readObject(value: Jsonb): JsonbPart {
  const object: Record<string, JsonbPart> = {};
  for (let at = 0, count = value.partCount; at < count; at += 2) {
    const key = readKey(value.part(at));
    const member = read(value.part(at + 1));
    if (key !== '__proto__') object[key] = member;
    else Object.defineProperty(object, key, { value: member, ...ORDINARY });
  }
  return object;
}

function readKey(key: Jsonb): string {
  const { bytes, start, end } = key;
  const length = end - start - 1;
  if (length > LONGEST_RECENT_KEY) return key.text();
  const slot = hashBytes(bytes, start, end) & (recentKeys.length - 1);
  const recent = recentKeys[slot];
  let same = 0;
  while (
    same < length &&
    bytes[start + 1 + same] < 0x80 &&
    bytes[start + 1 + same] === recent.charCodeAt(same)
  )
    same++;
  return same === length && recent.length === length ? recent : (recentKeys[slot] = key.text());
}
