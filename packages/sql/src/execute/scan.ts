import type { PreparedSearch } from '@coppice/core';
import type { Slice } from '../bind/tree';
import { sqlError } from '../errors';
import type { Scan } from '../plan/steps';
import { compileRow, compileTest, type Compiler, type Frame, type Stepper } from './frame';

/** The rows that a slice keeps: those from `start` up to `end`. */
export interface Bounds {
  readonly start: number;
  readonly end: number;
}

const EVERYTHING: Bounds = { start: 0, end: Infinity };

/** Computes LIMIT and OFFSET. */
export function compileBounds(
  compiler: Compiler,
  slice: Slice | undefined,
): (frame: Frame) => Bounds {
  if (!slice) return () => EVERYTHING;
  const [limit, offset] = [slice.limit, slice.offset].map(
    (count) => count && compiler.expression(count),
  );
  return (frame) => {
    const start = Number(offset?.(frame) ?? 0);
    const count = Number(limit?.(frame) ?? Infinity);
    if (start < 0) throw sqlError('invalidOffset', 'OFFSET must not be negative');
    if (count < 0) throw sqlError('invalidLimit', 'LIMIT must not be negative');
    return { start, end: count === 0 ? 0 : start + count };
  };
}

/** Has core plan a scan's search. */
export function prepareSearch({ database }: Compiler, { item, search }: Scan): PreparedSearch {
  return database.table(item.table.name).relation.prepare(search);
}

/** The limit to give core, which takes only whole numbers that are exact. */
export function limitOf({ end }: Bounds): number | undefined {
  return Number.isSafeInteger(end) ? end : undefined;
}

/** Compiles a scan. */
export function compileScan(compiler: Compiler, scan: Scan): Stepper {
  const { slot, idSlot } = scan.item;
  const search = prepareSearch(compiler, scan);
  const operands = compileRow(compiler, scan.operands);
  const bounds = compileBounds(compiler, scan.slice);
  const passes = compileTest(compiler, scan.filter);
  return function* (frame) {
    const slice = bounds(frame);
    const cursor = search.run(operands(frame), limitOf(slice));
    try {
      for (let skipped = 0; cursor.next();) {
        if (skipped++ < slice.start) continue;
        frame[slot] = cursor.values;
        if (idSlot !== undefined) frame[idSlot] = [cursor.id];
        if (passes(frame)) yield;
      }
    } finally {
      cursor.close();
    }
  };
}

/** Compiles a `count(*)` that core answers. */
export function compileCount(
  compiler: Compiler,
  { slot, scan }: { slot: number; scan: Scan },
): Stepper {
  const search = prepareSearch(compiler, scan);
  const operands = compileRow(compiler, scan.operands);
  return (frame) => [(frame[slot] = [BigInt(search.count(operands(frame)))])];
}
