import type { GistClass } from '@coppice/am-gist';
import { bool, bytea, definePlugin, text } from '@coppice/core';
import { missingBits, signatureOf, unite, type Signature } from './signature.js';

declare module '@coppice/core' {
  interface TextOperands {
    /** Contains this text. */
    '@>': string;
  }
}

/** A text that holds another has all of its trigrams, so a missing bit rules out a whole subtree. */
const trigramOps: GistClass<string, Signature, Signature> = {
  name: 'trigram_ops',
  method: 'gist',
  type: text,
  operators: ['@>'],
  options: {
    siglen: { type: 'integer', default: 64, min: 1, max: 1024, description: 'Bytes in a key.' },
  },
  bind: ({ options }) => ({
    storage: bytea,
    compress: (value) => signatureOf(value, Number(options.siglen)),
    prepare: ({ operand }) => signatureOf(operand as string, Number(options.siglen)),
    // The right trigrams may stand in the wrong order, so only the row can confirm a match.
    consistent: (key, wanted) => missingBits(key, wanted) === 0 && 'maybe',
    union: unite,
    same: (a, b) => a.every((bits, at) => bits === b[at]),
    penalty: missingBits,
  }),
};

const contains = (whole: string, part: string): boolean => whole.includes(part);

/** Substring search: the operator `text @> text`, and a GiST class for it. */
export const trigram = definePlugin({
  name: 'trigram',
  operators: [{ name: '@>', left: text, right: text, returns: bool, call: contains }],
  classes: [trigramOps],
});
