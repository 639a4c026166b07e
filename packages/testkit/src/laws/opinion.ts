import type { KeyLanes, RunSearch, ScanCondition } from '@coppice/core/am';

/** A condition or a distance, with its operand. */
export interface Question extends ScanCondition {
  readonly operand: unknown;
  readonly isDistance: boolean;
}

/** What a class's hooks say of one value, in a tree of one inner node above its leaves. */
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

/** The conditions of a search that asks one question. */
export function conditionsOf(question: Question): Question[] {
  return question.isDistance ? [] : [question];
}

/** Starts a batch-form search, and returns whether anything can match. */
export function startSearch(search: RunSearch, { isDistance, operand }: Question): boolean {
  return isDistance ? search.start([], operand) : search.start([operand], undefined);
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
  const leaves = verdicts(0);
  const distances = new Float64Array(count);
  if (question.isDistance) search.measure?.(lanes, 0, count, count, distances);
  const estimated = search.lossy;
  return leaves.map((leaf, at) => ({
    leaf,
    settledLeaf: settled[at] === 0 ? undefined : verdicts(settled[at])[at],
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
