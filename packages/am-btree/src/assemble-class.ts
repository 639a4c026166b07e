import { CoppiceError, SqlState, type BoundFunction, type OperatorClass } from '@coppice/core';
import type { BtreeClass, BtreeComparison } from './opclass';

/** What PostgreSQL's strategies ask, from number 1. */
const STRATEGIES: readonly BtreeComparison[] = ['<', '<=', '=', '>=', '>'];

const COMPARE = 1;

/** A class whose order is support function 1. Operators for other operand types are left out. */
export function assembleClass(
  outline: OperatorClass,
  support: ReadonlyMap<number, BoundFunction>,
): BtreeClass {
  const refuse = (problem: string): CoppiceError =>
    new CoppiceError(
      SqlState.invalidObjectDefinition,
      `operator class "${outline.name}" ${problem}`,
    );
  const compare = support.get(COMPARE) as BtreeClass['compare'];
  if (!compare) throw refuse(`lacks support function ${COMPARE}`);
  const operators = outline.operators
    .filter((operator) => typeof operator !== 'string')
    .filter(({ operand }) => operand.name === outline.type.name);
  const comparisons = operators.map(({ name, strategy = 0 }) => {
    if (STRATEGIES[strategy - 1]) return [name, STRATEGIES[strategy - 1]];
    throw refuse(`gives ${name} the number ${strategy}, which must be between 1 and 5`);
  });
  return {
    ...outline,
    method: 'btree',
    operators,
    comparisons: Object.fromEntries(comparisons),
    compare,
  };
}
