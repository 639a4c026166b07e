import type { BoundFunction, ClassOperator, OperatorClass, Type } from '@coppice/core';
import type { GistClass, GistQuery } from './opclass';

/** PostgreSQL's support numbers. */
const SUPPORT = {
  consistent: 1,
  union: 2,
  compress: 3,
  penalty: 5,
  pickSplit: 6,
  same: 7,
  distance: 8,
  fetch: 9,
};

/**
 * A class in the plain form whose hooks are functions over keys, which SQL can write.
 *
 * `consistent` and `distance` take the key, the operand, the strategy number and whether the key
 * is a leaf's. They are taken to be lossy, so rows are checked. `union` and `pickSplit` take an
 * array of keys, and the positions that `pickSplit` returns count from 1.
 */
export function assembleClass(
  outline: OperatorClass,
  support: ReadonlyMap<number, BoundFunction>,
  storage?: Type,
): GistClass {
  const hooks = Object.fromEntries(
    Object.entries(SUPPORT).map(([hook, number]) => [hook, support.get(number)]),
  );
  const { consistent, distance, pickSplit } = hooks;
  const listed = [...outline.operators, ...(outline.distances ?? [])];
  const ask = (call: BoundFunction, key: unknown, query: GistQuery, isLeaf: boolean): unknown =>
    call(key, query.operand, strategyOf(listed, query), isLeaf);
  return {
    ...outline,
    ...hooks,
    storage,
    lossyDistance: true,
    consistent:
      consistent &&
      ((key, query, isLeaf) => ask(consistent, key, query, isLeaf) === true && 'maybe'),
    distance: distance && ((key, query, isLeaf) => ask(distance, key, query, isLeaf)),
    pickSplit:
      pickSplit && ((keys) => (pickSplit(keys) as number[]).map((position) => position - 1)),
  } as GistClass;
}

function strategyOf(
  listed: readonly ClassOperator[],
  { operator, operandType }: GistQuery,
): number | undefined {
  const named = listed
    .filter((each) => typeof each !== 'string')
    .filter(({ name }) => name === operator);
  return (named.find(({ operand }) => operand.name === operandType.name) ?? named[0]).strategy;
}
