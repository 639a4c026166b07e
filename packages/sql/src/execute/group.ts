import type { Accumulator } from '@coppice/core';
import type { AggregateCall } from '../bind/tree';
import type { Group } from '../plan/steps';
import { callSite } from './expression';
import {
  compileRow,
  compileTest,
  restore,
  save,
  type Compiler,
  type Frame,
  type Row,
  type Stepper,
} from './frame';
import { firstTimes, rowComparator, rowMaps } from './row-map';

/** An aggregate over one group of rows. */
export interface Aggregation {
  /** Takes the row that the frame holds. */
  add(frame: Frame): void;
  result(): unknown;
}

/** Compiles a call of an aggregate into a maker of its state. */
export function compileAggregate(compiler: Compiler, call: AggregateCall): () => Aggregation {
  const { definition, args, distinct } = call;
  const { registry } = compiler.database;
  const site = callSite(compiler.database, args, call.type, call.collation);
  const passes = compileTest(compiler, [call.filter]);
  const values = compileRow(compiler, args);
  // PostgreSQL finds the distinct values by sorting them, which shows in an array of them.
  const orderBy =
    distinct && call.orderBy.length === 0 ? args.map((value) => ({ value })) : call.orderBy;
  const sortKey = compileRow(
    compiler,
    orderBy.map(({ value }) => value),
  );
  const compare = rowComparator(registry, orderBy);
  const newTest = distinct ? firstTimes(registry, args) : undefined;

  return () => {
    let accumulator: Accumulator | undefined;
    const isNew = newTest?.();
    const waiting: [key: Row, input: Row][] = [];
    const take = (input: Row): void =>
      (accumulator ??= definition.start(site)).add(...(input as never[]));
    return {
      add(frame) {
        if (!passes(frame)) return;
        const input = values(frame);
        if ((!definition.keepsNulls && input.includes(null)) || isNew?.(input) === false) return;
        if (orderBy.length === 0) take(input);
        else waiting.push([sortKey(frame), input]);
      },
      result() {
        for (const [, input] of waiting.splice(0).sort(([a], [b]) => compare(a, b))) take(input);
        return (accumulator ? accumulator.result() : definition.ofNoRows) ?? null;
      },
    };
  };
}

/** Compiles GROUP BY. For each group, the slots of the input hold its first row. */
export function compileGroup(compiler: Compiler, { input, grouping, slots }: Group): Stepper {
  interface State {
    readonly first?: readonly Row[];
    readonly aggregations: readonly Aggregation[];
  }
  const run = compiler.step(input);
  const keyOf = compileRow(compiler, grouping.keys);
  const starters = grouping.aggregates.map((call) => compileAggregate(compiler, call));
  const newMap = rowMaps<State>(compiler.database.registry, grouping.keys);
  const start = (first?: readonly Row[]): State => ({
    first,
    aggregations: starters.map((starter) => starter()),
  });

  return function* (frame) {
    const only = grouping.keys.length === 0 ? start() : undefined;
    const groups = only ? [only] : [];
    const byKey = newMap();
    const find = (key: Row): State => {
      let group = byKey.get(key);
      if (!group) {
        groups.push((group = start(save(frame, slots))));
        byKey.add(key, group);
      }
      return group;
    };
    for (const _ of run(frame)) {
      for (const aggregation of (only ?? find(keyOf(frame))).aggregations) aggregation.add(frame);
    }
    for (const { first, aggregations } of groups) {
      restore(frame, slots, first);
      yield (frame[grouping.slot] = aggregations.map((aggregation) => aggregation.result()));
    }
  };
}
