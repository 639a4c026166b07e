import {
  anyarray,
  arrayElements,
  CoppiceError,
  SqlState,
  type ArrayOf,
  type Type,
} from '@coppice/core';
import type { GinClass, GinCondition, GinQuery } from './opclass';

/** An array's keys are its elements. */
export const arrayOps: GinClass<ArrayOf<unknown>> = {
  name: 'array_ops',
  description: 'The elements of an array.',
  method: 'gin',
  type: anyarray,
  default: true,
  operators: [
    { name: '&&', operand: anyarray, strategy: 1 },
    { name: '@>', operand: anyarray, strategy: 2 },
    { name: '<@', operand: anyarray, strategy: 3 },
    { name: '=', operand: anyarray, strategy: 4 },
  ],
  supportFunctions: { 2: 'ginarrayextract', 3: 'ginqueryarrayextract', 4: 'ginarrayconsistent' },
  bind: ({ type }) => ({
    storage: orderedElementOf(type),
    extractValue: arrayElements,
    extractQuery,
    // The keys say nothing of a value's other elements, nor of their order.
    consistent: (_, __, { operator }) => operator === '&&' || operator === '@>' || 'maybe',
  }),
};

/** A NULL element equals another under `=`, and nothing under the other operators. */
function extractQuery({ operator, operand }: GinCondition): GinQuery {
  const elements = arrayElements(operand as ArrayOf<unknown>);
  const includesEmpty = operator === '<@' || (operator === '=' && elements.length === 0);
  if (operator === '=') return { keys: elements, atLeast: elements.length || 1, includesEmpty };
  const keys = elements.filter((element) => element !== null);
  return { keys, atLeast: operator === '@>' ? elements.length : 1, includesEmpty };
}

function orderedElementOf(type: Type): Type {
  const element = type.element as Type;
  if (element.compare) return element;
  const message = `could not identify a comparison function for type ${element.name}`;
  throw new CoppiceError(SqlState.undefinedFunction, message);
}
