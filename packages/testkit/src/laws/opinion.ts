import { show } from '@coppice/core/authoring';
import type { KeyLanes, RunSearch, ScanCondition } from '@coppice/core/am';
import { demand } from '../conformance';

/** A condition or a distance, with its operand. */
export interface Question extends ScanCondition {
  readonly operand: unknown;
  readonly isDistance: boolean;
  /** A second condition that must hold too, for a class that `combines` them. */
  readonly also?: Question;
}

/** What a class's hooks say of one value, in a small tree that holds it. */
export interface Opinion {
  /** Whether the search goes down to the value; with `all`, it accepts it untested. */
  readonly inner: boolean | 'all';
  readonly leaf: boolean | 'maybe';
  /** The same as `leaf`, once `filter` is told which lanes the inner key settled. */
  readonly settledLeaf?: boolean | 'maybe';
  readonly innerDistance?: number;
  readonly leafDistance?: number;
  /** Whether `leafDistance` is allowed to be too low. */
  readonly estimated?: boolean;
}

/** Puts a question on some values to a class's hooks. A value may get no opinion. */
export type Examiner = (
  values: readonly unknown[],
  question: Question,
) => readonly (Opinion | undefined)[];

/** A class, as its laws see it. */
export interface ClassModel {
  /** One for each way in which values come to lie in a tree. */
  readonly examiners: readonly Examiner[];
  /** Whether its hooks take all the conditions of a search at once. */
  readonly combines: boolean;
  /** What a leaf stores for a value. */
  leafKey(value: unknown): Uint8Array | Float64Array;
}

/** What a hook answered, which must be one of `verdicts`. */
export function verdictOf<const Verdict>(
  hook: string,
  answer: Verdict,
  verdicts: Verdict[],
): Verdict {
  const detail = (): string => `${hook} gives ${show(answer)}, not one of ${show(verdicts)}`;
  demand(verdicts.includes(answer), 'consistent gives a verdict', detail);
  return answer;
}

/** The conditions of a search that asks one question. */
export function conditionsOf(question: Question): Question[] {
  if (question.isDistance) return [];
  return question.also ? [question, question.also] : [question];
}

/** Starts a batch-form search, and returns whether anything can match. */
export function startSearch(search: RunSearch, question: Question): boolean {
  const operands = conditionsOf(question).map(({ operand }) => operand);
  return search.start(operands, question.isDistance ? question.operand : undefined);
}

/**
 * What a started batch-form search says of a run of leaf keys that fills `lanes`.
 *
 * @param settled - For each key, the lanes that the search settled above it.
 */
export function examineRun(
  search: RunSearch,
  lanes: Float64Array,
  settled: readonly number[],
  question: Question,
): Omit<Opinion, 'inner'>[] {
  const count = settled.length;
  const verdicts = (skipped: number): Opinion['leaf'][] => {
    const matches = new Uint16Array(count);
    const found = matches.subarray(0, search.filter(lanes, 0, count, count, matches, skipped));
    return settled.map((_, at) => found.includes(at) && (search.lossy ? 'maybe' : true));
  };
  const bySettled = new Map([...new Set([0, ...settled])].map((lanes) => [lanes, verdicts(lanes)]));
  const leaves = bySettled.get(0) as Opinion['leaf'][];
  const distances = new Float64Array(count);
  if (question.isDistance) search.measure?.(lanes, 0, count, count, distances);
  const estimated = search.lossy;
  return leaves.map((leaf, at) => ({
    leaf,
    settledLeaf: settled[at] === 0 ? undefined : bySettled.get(settled[at])?.[at],
    leafDistance: distances[at],
    estimated,
  }));
}

/** Values as one run of keys that fills its array. */
export function writeLanes(keys: KeyLanes, values: readonly unknown[]): Float64Array {
  const lanes = new Float64Array(keys.count * values.length);
  values.forEach((value, at) => keys.write(value, lanes, at, values.length));
  return lanes;
}
