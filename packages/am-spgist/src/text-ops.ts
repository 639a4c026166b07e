import { text } from '@coppice/core';
import { byteStrings, fromByteString, toByteString } from './byte-string';
import { MAX_PREFIX_BYTES } from './layout';
import type { SpgistClass, SpgistVisit } from './opclass';

// Keys are byte strings. A tuple's prefix is what all keys below it start with, a node's label is
// their next byte, and a run holds only what is left of each.

/** The label of the keys that end with the prefix. */
const END = -1;
/** Sorts after every text, as UTF-8 never has this byte. */
const TOP = '\xff';
/** Makes the least string that is greater than another, as text never has this byte. */
const NEXT = '\0';

/** The keys that match: from `low` up to but not including `high`, both less the `path` so far. */
interface Bounds {
  readonly path: string;
  readonly low: string;
  readonly high: string;
}

type Range = (operand: string) => readonly [low: string, high: string];

const less: Range = (operand) => ['', operand];
const atMost: Range = (operand) => ['', operand + NEXT];
const atLeast: Range = (operand) => [operand, TOP];
const greater: Range = (operand) => [operand + NEXT, TOP];

const COLLATED: Readonly<Record<string, Range>> = {
  '<': less,
  '<=': atMost,
  '>=': atLeast,
  '>': greater,
};

const BYTEWISE: Readonly<Record<string, Range>> = {
  '~<~': less,
  '~<=~': atMost,
  '~>=~': atLeast,
  '~>~': greater,
  '=': (operand) => [operand, operand + NEXT],
  '^@': (operand) => [operand, operand + TOP],
};

/** A radix tree over the UTF-8 bytes of text. */
export const textOps: SpgistClass<string, string, Bounds, Bounds> = {
  name: 'text_ops',
  description: 'A radix tree, which stores each shared prefix once.',
  method: 'spgist',
  type: text,
  default: true,
  operators: ['~<~', '~<=~', '=', '~>=~', '~>~', '<', '<=', '>=', '>', '^@'],
  supportFunctions: {
    1: 'spg_text_config',
    2: 'spg_text_choose',
    3: 'spg_text_picksplit',
    4: 'spg_text_inner_consistent',
    5: 'spg_text_leaf_consistent',
  },
  canSearch: (operator, { collation }) => !collation || operator in BYTEWISE,

  config: () => ({ key: byteStrings, shortens: true }),
  compress: toByteString,
  restore: (rest, bounds) => fromByteString((bounds?.path ?? '') + rest),

  pickSplit(keys) {
    let prefix = keys[0].slice(0, MAX_PREFIX_BYTES);
    for (const key of keys) prefix = prefix.slice(0, sharedLength(prefix, key));
    return { prefix };
  },

  choose(key, { prefix, labels }) {
    const shared = sharedLength(prefix, key);
    if (shared < prefix.length) {
      const [upper, lower] = [prefix.slice(0, shared), prefix.slice(shared + 1)];
      return { kind: 'split', upper, label: prefix.charCodeAt(shared), lower };
    }
    const label = shared < key.length ? key.charCodeAt(shared) : END;
    const node = labels.indexOf(label);
    if (node < 0) return { kind: 'add', label };
    return { kind: 'descend', node, rest: key.slice(shared + 1) };
  },

  prepare({ conditions }) {
    let low = '';
    let high = TOP;
    for (const { operator, operand } of conditions) {
      const range = (BYTEWISE[operator] ?? COLLATED[operator])(toByteString(operand as string));
      if (range[0] > low) low = range[0];
      if (range[1] < high) high = range[1];
    }
    return { path: '', low, high };
  },

  innerConsistent({ prefix, labels }, query, above = query) {
    const bounds = prefix === '' ? above : passOver(above, prefix);
    if (!bounds) return [];
    const first = bounds.low === '' ? END : bounds.low.charCodeAt(0);
    const last = bounds.high.charCodeAt(0);
    const visits: SpgistVisit<Bounds>[] = [];
    for (let node = 0; node < labels.length; node++) {
      const label = labels[node];
      if (!(label >= first && label <= last)) continue;
      const traversal = label === END ? bounds : passOver(bounds, String.fromCharCode(label));
      if (!traversal) continue;
      const all = label === END || (traversal.low === '' && traversal.high === TOP);
      visits.push({ node, traversal, all });
    }
    return visits;
  },

  leafConsistent: (rest, query, { low, high } = query) => rest >= low && rest < high,
};

/** The bounds on what follows `step` in a key, or `undefined` if no key that starts so matches. */
function passOver({ path, low, high }: Bounds, step: string): Bounds | undefined {
  const alongLow = low.startsWith(step);
  const alongHigh = high.startsWith(step);
  if (!alongLow && step < low) return undefined;
  if (alongHigh ? high.length === step.length : step > high) return undefined;
  return {
    path: path + step,
    low: alongLow ? low.slice(step.length) : '',
    high: alongHigh ? high.slice(step.length) : TOP,
  };
}

function sharedLength(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let length = 0;
  while (length < most && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length;
}
