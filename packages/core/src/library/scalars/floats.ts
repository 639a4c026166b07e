import { defineType } from '../../contracts/types/define-type';
import { combineHashes } from '../../contracts/types/hash';
import type { Comparisons, Type, TypeDefinition } from '../../contracts/types/type';
import { checkNarrowed, formatFloat4, formatFloat8, parseFloat4, parseFloat8 } from './float-text';

type FloatType = Type<number, number | string, Comparisons<number | string>>;
type Shared = 'accepts' | 'compare' | 'hash' | 'difference' | 'ordinal' | 'category';

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** A 32-bit float. A number that goes in is rounded to the nearest one. */
export const float4: FloatType = /* @__PURE__ */ defineFloat({
  name: 'float4',
  description: 'A 32-bit floating-point number.',
  aliases: ['real'],
  oid: 700,
  arrayOid: 1021,
  parse: parseFloat4,
  format: formatFloat4,
  from: (input: number) => checkNarrowed(input, Math.fround(input), input),
  width: 4,
  encode: (value, out) => out.f32(value),
  decode: (from) => from.f32(),
});

/** A 64-bit float: any JavaScript number. */
export const float8: FloatType = /* @__PURE__ */ defineFloat({
  name: 'float8',
  description: 'A 64-bit floating-point number.',
  aliases: ['double precision', 'float'],
  oid: 701,
  arrayOid: 1022,
  preferred: true,
  parse: (text) => parseFloat8(text),
  format: formatFloat8,
  from: (input: number) => input,
  width: 8,
  encode: (value, out) => out.f64(value),
  decode: (from) => from.f64(),
});

/** Orders floats as PostgreSQL does: NaN equals itself and follows everything, and -0 equals 0. */
export function compareFloats(a: number, b: number): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return a === b ? 0 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** A 32-bit hash that is the same for floats that {@link compareFloats} finds equal. */
export function hashFloat(value: number): number {
  if (value === 0 || Number.isNaN(value)) return 0;
  bits.setFloat64(0, value);
  return combineHashes(bits.getInt32(0), bits.getInt32(4));
}

function defineFloat(own: Omit<TypeDefinition<number>, Shared>): FloatType {
  return defineType<number>({
    ...own,
    category: 'N',
    accepts: (input) => typeof input === 'number',
    compare: compareFloats,
    hash: hashFloat,
    difference(a, b) {
      const difference = a - b;
      return Number.isNaN(difference) ? compareFloats(a, b) * Infinity || 0 : difference;
    },
    // NaN shares its ordinal with infinity. Adding zero turns -0 into 0.
    ordinal: {
      of: (value) => (Number.isNaN(value) ? Infinity : value + 0),
      isExact: (ordinal) => ordinal !== Infinity,
    },
  });
}
