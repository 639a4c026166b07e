import { text, type ClassOperator, type Settings } from '@coppice/core';
import { DOT_ABOVE, fold, needsFolding } from './characters';
import { likeRequirement } from './like';
import { regexRequirement } from './regex';
import { fewestFor, isMet, trigramsOf, type Requirement } from './requirement';
import { shareOf } from './similarity';
import { thresholdOf, type Threshold } from './thresholds';
import { distinct, trigramSet, trigramsInOrder } from './trigrams';

/** What a condition asks of a text's trigrams. Both classes search by it, and rows settle the rest. */
export interface Demand {
  /** The trigrams that matter, from low to high. */
  readonly keys: number[];
  /** How many of them a match has. */
  readonly atLeast: number;
  /** Whether these are the right ones, given a 1 or a 0 for each, if their number is not enough. */
  admits?(present: Uint8Array): boolean;
}

const THRESHOLDS: Readonly<Record<string, Threshold | undefined>> = {
  '%': 'pg_trgm.similarity_threshold',
  '%>': 'pg_trgm.word_similarity_threshold',
  '%>>': 'pg_trgm.strict_word_similarity_threshold',
};

/** Operators on text under their strategy numbers. */
export function listed(strategies: Readonly<Record<string, number>>): ClassOperator[] {
  return Object.entries(strategies).map(([name, strategy]) => ({ name, operand: text, strategy }));
}

export function searchOperators(): ClassOperator[] {
  return listed({ '%': 1, '~~': 3, '~~*': 4, '~': 5, '~*': 6, '%>': 7, '%>>': 9, '=': 11 });
}

/** The trigrams that an index keeps for a text: those that similarity sees, and that patterns do. */
export function indexedTrigrams(value: string): number[] {
  const trigrams = trigramsInOrder(value);
  if (!needsFolding(value)) return trigrams;
  return trigrams.concat(
    trigramsInOrder(value.replaceAll(String.fromCharCode(DOT_ABOVE), ''), fold),
  );
}

export function demandOf(operator: string, operand: string, settings?: Settings): Demand {
  if (operator.startsWith('~~')) return requiring(likeRequirement(operand));
  if (operator.startsWith('~')) return requiring(regexRequirement(operand));
  const keys = trigramSet(operand);
  const name = THRESHOLDS[operator];
  if (!name) return { keys, atLeast: keys.length };
  // No text is more alike than one that has nothing but the trigrams it shares.
  const threshold = thresholdOf(settings, name);
  let atLeast = 0;
  while (atLeast <= keys.length && shareOf(atLeast, keys.length, atLeast) < threshold) atLeast++;
  return { keys, atLeast };
}

function requiring(requirement: Requirement): Demand {
  const keys = distinct(trigramsOf(requirement));
  const atLeast = fewestFor(requirement);
  if (atLeast === keys.length) return { keys, atLeast };
  const places = new Map(keys.map((key, at) => [key, at]));
  const admits = (present: Uint8Array): boolean =>
    isMet(requirement, (trigram) => present[places.get(trigram) as number] === 1);
  return { keys, atLeast, admits };
}
