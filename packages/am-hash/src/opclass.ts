import {
  text,
  type BoundFunction,
  type OperatorClass,
  type Type,
  type TypeRef,
} from '@coppice/core';
import { isPattern } from '@coppice/core/authoring';
import { missingHooks, offerClasses } from '@coppice/core/am';

/**
 * Teaches the hash method an equality. Its one operator is that equality.
 *
 * Every type with a `compare` hook gets a class by itself. Declare one for a type that has equality
 * but no order, or for another equality, such as one that ignores case.
 */
export interface HashClass<Value = unknown> extends OperatorClass {
  /** The name of the access method. */
  readonly method: 'hash';
  /**
   * A 32-bit integer, the same for values that are equal; by default, the type's `hash`. It is
   * stored, so it never changes. It need not look random: the method mixes it.
   */
  hash?(value: Value): number;
  /** Whether values that differ never share a hash, so that no row need be checked. */
  readonly isExact?: boolean;
}

/** What is wrong with a class. */
export function validate(opclass: HashClass): string[] {
  const problems = opclass.hash === undefined ? [] : missingHooks(opclass, ['hash']);
  const [operator, ...others] = opclass.operators;
  const operand = typeof operator === 'object' ? operator.operand : opclass.type;
  if (!operator || others.length > 0 || operand.name !== opclass.type.name) {
    problems.push(`must list one operator: an equality of two values of ${opclass.type.name}`);
  }
  if (opclass.distances?.length) problems.push('lists distances, which a hash cannot order by');
  return problems;
}

/** Types whose values are their own hashes. */
const SMALL = ['bool', 'int2', 'int4'];

const FAMILIES = new Map([
  ...['int2', 'int4', 'int8'].map((name) => [name, 'integer_ops'] as const),
  ...['float4', 'float8'].map((name) => [name, 'float_ops'] as const),
  ['name', 'text_ops'],
]);

function classOf(name: string, type: TypeRef): HashClass {
  return {
    name,
    description: `The equality of ${type.name}.`,
    method: 'hash',
    type,
    default: true,
    family: FAMILIES.get(type.name),
    operators: [{ name: '=', operand: type, strategy: 1 }],
    ...(!isPattern(type) && SMALL.includes(type.name) && { hash: Number, isExact: true }),
  };
}

const offered = /* @__PURE__ */ offerClasses(classOf);

/** A type has `=`, and a hash that agrees with it, if it has an order. */
export function classFor(type: Type): HashClass | undefined {
  return type.compare && offered(type);
}

/** PostgreSQL's scripts name it, though it is no different from `text_ops`. */
export function patternClass(): HashClass {
  return { ...classOf('text_pattern_ops', text), default: false };
}

/** A class whose hash is support function 1. Operators for other operand types are left out. */
export function assembleClass(
  outline: OperatorClass,
  support: ReadonlyMap<number, BoundFunction>,
): HashClass {
  const operators = outline.operators.filter(
    (operator) => typeof operator === 'string' || operator.operand.name === outline.type.name,
  );
  // Without the function, `validate` refuses the class rather than let it take the type's hash.
  return { ...outline, method: 'hash', operators, hash: (support.get(1) ?? null) as never };
}
