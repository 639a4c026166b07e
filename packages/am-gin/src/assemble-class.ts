import {
  type BoundFunction,
  type ClassOperator,
  type OperatorClass,
  type Type,
} from '@coppice/core';
import { isPattern } from '@coppice/core/authoring';
import type { GinClass, GinCondition } from './opclass';

/** PostgreSQL's support numbers. */
const SUPPORT = { compare: 1, extractValue: 2, extractQuery: 3, consistent: 4 };

/**
 * A class whose hooks are functions that SQL can write.
 *
 * `extractValue(value)` and `extractQuery(operand, strategy)` return arrays of keys; the latter
 * returns NULL to consider every value. `consistent(present, strategy, operand)` takes an array of
 * booleans. It is taken to be lossy, so rows are checked.
 */
export function assembleClass(
  outline: OperatorClass,
  support: ReadonlyMap<number, BoundFunction>,
  storage?: Type,
): GinClass {
  const extractValue = support.get(SUPPORT.extractValue);
  const extractQuery = support.get(SUPPORT.extractQuery);
  const consistent = support.get(SUPPORT.consistent);
  const strategyOf = ({ operator, operandType }: GinCondition): number | undefined => {
    const named = outline.operators.filter(
      (listed): listed is Exclude<ClassOperator, string> =>
        typeof listed !== 'string' && listed.name === operator,
    );
    return (named.find((one) => one.operand.name === operandType.name) ?? named[0]).strategy;
  };
  return {
    ...outline,
    storage: storage ?? (isPattern(outline.type) ? undefined : outline.type),
    compare: support.get(SUPPORT.compare),
    extractValue: extractValue && ((value) => extractValue(value) ?? []),
    extractQuery:
      extractQuery &&
      ((condition) => {
        const keys = extractQuery(condition.operand, strategyOf(condition));
        return keys === null ? { keys: [], atLeast: 0 } : { keys, includesEmpty: true };
      }),
    consistent:
      consistent &&
      ((present, _, condition) =>
        consistent(Array.from(present, Boolean), strategyOf(condition), condition.operand) ===
          true && 'maybe'),
  } as GinClass;
}
