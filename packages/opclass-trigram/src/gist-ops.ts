import type { GistClass, GistPlainHooks } from '@coppice/am-gist';
import { text, type Settings } from '@coppice/core';
import { needsFolding } from './characters';
import { demandOf, indexedTrigrams, listed, searchOperators, type Demand } from './demand';
import {
  bitOf,
  countMissing,
  hasBit,
  keyStorage,
  lowestBits,
  signatureOf,
  type TrigramKey,
} from './signature';
import { distanceFor, shareOf } from './similarity';
import { thresholdOf } from './thresholds';
import { countShared, distinct } from './trigrams';

interface Query extends Demand {
  /** Whether it measures against the whole of a text, whose other trigrams then count against it. */
  readonly isWhole: boolean;
  /** For `%`, the least similarity. */
  readonly threshold: number;
}

/** A text with more trigrams than this has only a signature. */
const MOST_LISTED = 600;

/** Keeps each text's trigrams in the leaves, and signatures above them. */
export function gistClass(): GistClass<string, TrigramKey, Query> {
  return {
    name: 'gist_trgm_ops',
    description: 'The trigrams of text, in signatures: as gin_trgm_ops, and most similar first.',
    method: 'gist',
    type: text,
    operators: searchOperators(),
    distances: listed({ '<->': 2, '<->>': 8, '<->>>': 10 }),
    options: {
      siglen: {
        type: 'integer',
        default: 12,
        min: 1,
        max: 2024,
        description: 'The bytes in a signature. Longer ones rule out more, in a larger index.',
      },
    },
    supportFunctions: {
      1: 'gtrgm_consistent',
      2: 'gtrgm_union',
      3: 'gtrgm_compress',
      5: 'gtrgm_penalty',
      6: 'gtrgm_picksplit',
      7: 'gtrgm_same',
      8: 'gtrgm_distance',
    },
    bind: ({ options, settings }) => hooksFor(options.siglen as number, settings),
  };
}

function hooksFor(
  length: number,
  settings: Settings | undefined,
): GistPlainHooks<string, TrigramKey, Query> {
  return {
    storage: keyStorage,
    compress(value) {
      const trigrams = distinct(indexedTrigrams(value));
      // A list is taken for all that similarity sees, and no more.
      const isListed = trigrams.length <= MOST_LISTED && !needsFolding(value);
      return isListed ? trigrams : signatureOf([trigrams], length);
    },
    prepare: ({ operator, operand }) => ({
      ...demandOf(operator, operand as string, settings),
      isWhole: operator === '%' || operator === '<->',
      threshold: thresholdOf(settings, 'pg_trgm.similarity_threshold'),
    }),
    consistent: (key, query) => mayMatch(key, query) && 'maybe',
    distance: (key, query) => distanceFor(bestSimilarity(key, query)),
    lossyDistance: true,
    union: (keys) => signatureOf(keys, length),
    same: (a, b) =>
      Array.isArray(a) === Array.isArray(b) &&
      a.length === b.length &&
      a.every((part, at) => part === b[at]),
    penalty: (inner, added) =>
      countMissing(Array.isArray(inner) ? signatureOf([inner], length) : inner, added),
    sortKey: (key) => lowestBits(key, length),
  };
}

/** How many of a query's trigrams a text under this key may have. */
function mostShared(key: TrigramKey, { keys }: Query): number {
  return Array.isArray(key) ? countShared(key, keys) : keys.length - countMissing(key, keys);
}

function bestSimilarity(key: TrigramKey, query: Query): number {
  const shared = mostShared(key, query);
  const size = query.isWhole && Array.isArray(key) ? key.length : shared;
  return shareOf(shared, query.keys.length, size);
}

function mayMatch(key: TrigramKey, query: Query): boolean {
  if (query.isWhole) return bestSimilarity(key, query) >= query.threshold;
  if (mostShared(key, query) < query.atLeast) return false;
  const has = (trigram: number): number =>
    Number(Array.isArray(key) ? key.includes(trigram) : hasBit(key, bitOf(trigram, key.length)));
  return query.admits?.(Uint8Array.from(query.keys, has)) ?? true;
}
