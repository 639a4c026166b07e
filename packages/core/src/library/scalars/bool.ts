import { trimSpace } from '../../base/whitespace';
import { defineType } from '../../contracts/types/define-type';
import type { Comparisons, Type } from '../../contracts/types/type';
import { invalidSyntax } from './errors';

/** True or false. */
export const bool: Type<
  boolean,
  boolean | string,
  Comparisons<boolean | string>
> = /* @__PURE__ */ defineType<boolean>({
  name: 'bool',
  description: 'True or false.',
  aliases: ['boolean'],
  oid: 16,
  arrayOid: 1000,
  category: 'B',
  preferred: true,
  parse(text) {
    const word = trimSpace(text);
    if (/^(t|tr|tru|true|y|ye|yes|on|1)$/i.test(word)) return true;
    if (/^(f|fa|fal|fals|false|n|no|of|off|0)$/i.test(word)) return false;
    throw invalidSyntax('boolean', text);
  },
  format: (value) => (value ? 't' : 'f'),
  accepts: (input) => typeof input === 'boolean',
  from: (input: boolean) => input,
  width: 1,
  encode: (value, out) => out.u8(value ? 1 : 0),
  decode: (from) => from.u8() !== 0,
  compare: (a, b) => Number(a) - Number(b),
  hash: Number,
  difference: (a, b) => Number(a) - Number(b),
  ordinal: {
    of: Number,
    isExact: () => true,
    alwaysExact: true,
    restore: (ordinal) => ordinal !== 0,
  },
});
