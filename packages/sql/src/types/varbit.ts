import { defineType, text, type Type } from '@coppice/core';
import { compareText, show } from '@coppice/core/authoring';
import { sqlError } from '../errors';

/** Reads binary digits, or after an `x` hexadecimal ones. */
function parseBits(input: string): string {
  if (/^b?[01]*$/i.test(input)) return input.replace(/^b/i, '');
  if (!/^x[\da-f]*$/i.test(input))
    throw sqlError('invalidText', `${show(input)} is not a valid bit string`);
  return Array.from(input.slice(1), (digit) =>
    parseInt(digit, 16).toString(2).padStart(4, '0'),
  ).join('');
}

/** A string of bits, of any length. Its values are strings of `0` and `1`. */
export const varbit: Type = /* @__PURE__ */ defineType<string>({
  name: 'varbit',
  description: 'A string of the digits 0 and 1.',
  aliases: ['bit varying'],
  oid: 1562,
  arrayOid: 1563,
  category: 'V',
  preferred: true,
  parse: parseBits,
  format: (bits) => bits,
  accepts: () => false,
  from: parseBits,
  encode: text.encode,
  decode: text.decode,
  compare: compareText,
});
