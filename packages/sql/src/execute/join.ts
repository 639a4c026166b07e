import type { FunctionsItem, RowsCall } from '../bind/tree';
import type { Join } from '../plan/steps';
import { compileTest, restore, type Compiler, type Frame, type Row, type Stepper } from './frame';
import { compileLookup, type Saved } from './lookup';

/** Compiles a join. Its rows come in the order of its outer side. */
export function compileJoin(compiler: Compiler, join: Join): Stepper {
  const { type, kept, outerSlots, innerSlots } = join;
  const outer = compiler.step(join.outer);
  const inner = compiler.step(join.inner);
  if (!kept) {
    return function* (frame) {
      for (const _ of outer(frame)) {
        let isMatched = false;
        for (const _ of inner(frame)) yield (isMatched = true);
        if (!isMatched && type === 'left') yield restore(frame, innerSlots);
      }
    };
  }

  const lookup = compileLookup(compiler, inner, innerSlots, kept);
  const passes = compileTest(compiler, join.on);
  return function* (frame) {
    const matched = type === 'full' ? new Set<Saved>() : undefined;
    for (const _ of outer(frame)) {
      let isMatched = false;
      for (const saved of lookup(frame).find(frame) ?? []) {
        restore(frame, innerSlots, saved);
        if (!passes(frame)) continue;
        matched?.add(saved);
        yield (isMatched = true);
      }
      if (!isMatched && type !== 'inner') yield restore(frame, innerSlots);
    }
    if (!matched) return;
    restore(frame, outerSlots);
    for (const saved of lookup(frame).all) {
      if (!matched.has(saved)) yield restore(frame, innerSlots, saved);
    }
  };
}

/** Compiles functions that run side by side, until the last of them has no more rows. */
export function compileFunctions(
  compiler: Compiler,
  { slot, calls, ordinality }: FunctionsItem,
): Stepper {
  const sources = calls.map(({ call, returnsSet }) => {
    const evaluate = compiler.expression(call);
    return (frame: Frame): Iterable<unknown> =>
      returnsSet ? ((evaluate(frame) as Iterable<unknown> | null) ?? []) : [evaluate(frame)];
  });
  if (calls.length === 1 && calls[0].spread === undefined && !ordinality) {
    return function* (frame) {
      for (const value of sources[0](frame)) yield (frame[slot] = [value]);
    };
  }
  return function* (frame) {
    const iterators = sources.map((source) => source(frame)[Symbol.iterator]());
    try {
      for (let count = 1n; ; count++) {
        const results = iterators.map((iterator) => iterator.next());
        if (results.every(({ done }) => done)) return;
        const row = results.flatMap(({ done, value }, at) =>
          columnsOf(calls[at], done ? null : value),
        );
        yield (frame[slot] = ordinality ? [...row, count] : row);
      }
    } finally {
      for (const iterator of iterators) iterator.return?.();
    }
  };
}

function columnsOf({ spread }: RowsCall, value: unknown): Row {
  return spread === undefined ? [value] : ((value as Row | null) ?? new Array(spread).fill(null));
}
