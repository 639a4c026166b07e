// ORDER BY, DISTINCT and LIMIT.
import type { Expr, Slice, SortKey } from '../bind/tree';
import type { Limit, Step } from '../plan/steps';
import {
  compileRow,
  restore,
  save,
  type Compiler,
  type Frame,
  type Row,
  type Stepper,
} from './frame';
import { firstTimes, rowComparator } from './row-map';
import { compileBounds } from './scan';

/** How many rows beyond twice the limit may pile up before they are sorted and cut. */
const SLACK = 256;

/** A row that was held back, with its sort key. */
export interface Entry {
  readonly key: Row;
  readonly saved: readonly Row[];
}

/** What {@link compileEntries} sorts. */
interface Sorting {
  readonly input: Step;
  readonly slots: readonly number[];
  readonly keys: readonly SortKey[];
  readonly slice?: Slice;
}

/** Gathers the rows of a step in order. Under a limit, memory holds little more than that many. */
export function compileEntries(
  compiler: Compiler,
  { input, slots, keys, slice }: Sorting,
): (frame: Frame) => Entry[] {
  const run = compiler.step(input);
  const keyOf = compileRow(
    compiler,
    keys.map(({ value }) => value),
  );
  const compare = rowComparator(compiler.database.registry, keys);
  const byKey = (a: Entry, b: Entry): number => compare(a.key, b.key);
  const bounds = compileBounds(compiler, slice);
  return (frame) => {
    const { end } = bounds(frame);
    const entries: Entry[] = [];
    let worst: Row | undefined;
    for (const _ of run(frame)) {
      const key = keyOf(frame);
      if (worst && compare(key, worst) >= 0) continue;
      if (entries.push({ key, saved: save(frame, slots) }) < end * 2 + SLACK) continue;
      entries.sort(byKey).length = end;
      worst = entries.at(-1)?.key;
    }
    return entries.sort(byKey);
  };
}

/** Compiles a sort. */
export function compileSort(compiler: Compiler, sort: Sorting): Stepper {
  const entries = compileEntries(compiler, sort);
  return function* (frame) {
    for (const { saved } of entries(frame)) yield restore(frame, sort.slots, saved);
  };
}

/** Compiles DISTINCT, which keeps the first row with each key. */
export function compileDistinct(
  compiler: Compiler,
  { input, keys }: { input: Step; keys: readonly Expr[] },
): Stepper {
  const run = compiler.step(input);
  const keyOf = compileRow(compiler, keys);
  const newTest = firstTimes(compiler.database.registry, keys);
  return function* (frame) {
    const isNew = newTest();
    for (const _ of run(frame)) if (isNew(keyOf(frame))) yield;
  };
}

/** Compiles LIMIT and OFFSET. No row is asked for after the last that is wanted. */
export function compileLimit(compiler: Compiler, { input, slice, keys }: Limit): Stepper {
  const run = compiler.step(input);
  const bounds = compileBounds(compiler, slice);
  const tieKeys = slice.withTies ? keys : [];
  const keyOf = compileRow(
    compiler,
    tieKeys.map(({ value }) => value),
  );
  const compare = rowComparator(compiler.database.registry, tieKeys);
  return function* (frame) {
    const { start, end } = bounds(frame);
    if (end === 0) return;
    let count = 0;
    let last: Row | undefined;
    for (const _ of run(frame)) {
      if (last && compare(keyOf(frame), last) !== 0) return;
      if (++count === end) last = keyOf(frame);
      if (count > start) yield;
      if (last && !slice.withTies) return;
    }
  };
}
