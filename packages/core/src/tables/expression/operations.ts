// What each operation of an expression computes. Stored expressions and SQL both run this code.
import type { BoundFunction } from '../../contracts/plugin/function';
import { arrayElements } from '../../contracts/types/array/array-shape';

/** Computes a value from a row, or from whatever else holds the state of a computation. */
export type Evaluator<Row = readonly unknown[]> = (row: Row) => unknown;

/** A call of an operator or a function. `any` and `all` apply it to each element of an array. */
export interface CallOperation {
  /** How it is called. */
  readonly kind: 'operator' | 'function' | 'any' | 'all';
  /** Its code. */
  readonly call: BoundFunction;
  /** Whether a NULL argument makes the result NULL without a call; true by default. */
  readonly strict?: boolean;
  /** Whether `any` tests for equality, or `all` for inequality, as a `Set` would. */
  readonly isMembership?: boolean;
}

/** One node of an expression, without its arguments. Kinds are those of `Expression`. */
export type Operation =
  | CallOperation
  | { readonly kind: 'and' | 'or' | 'not' | 'isNull' | 'coalesce' | 'case' | 'array' };

/** The code of an operation, from that of its arguments: for a language over Coppice, such as SQL. */
export function compileOperation<Row>(
  operation: Operation,
  parts: readonly Evaluator<Row>[],
): Evaluator<Row> {
  const [first] = parts;
  switch (operation.kind) {
    case 'operator':
    case 'function':
      return compileCall(operation, parts);
    case 'any':
    case 'all':
      return compileOverElements(operation, parts);
    case 'and':
    case 'or': {
      const decisive = operation.kind === 'or';
      return (row) => {
        let result: boolean | null = !decisive;
        for (const part of parts) {
          const value = part(row);
          if (value === decisive) return decisive;
          if (value === null) result = null;
        }
        return result;
      };
    }
    case 'not':
      return (row) => {
        const value = first(row);
        return value === null ? null : !value;
      };
    case 'isNull':
      return (row) => first(row) === null;
    case 'array':
      return (row) => parts.map((part) => part(row));
    case 'coalesce':
      return (row) => {
        let value: unknown = null;
        for (let at = 0; value === null && at < parts.length; at++) value = parts[at](row);
        return value;
      };
    case 'case':
      return (row) => {
        let at = 0;
        while (at + 1 < parts.length && parts[at](row) !== true) at += 2;
        return parts[Math.min(at + 1, parts.length - 1)](row);
      };
  }
}

function compileCall<Row>(
  { call, strict = true }: CallOperation,
  parts: readonly Evaluator<Row>[],
): Evaluator<Row> {
  const [first, second] = parts;
  if (strict && parts.length === 1) {
    return (row) => {
      const value = first(row);
      return value === null ? null : (call(value) ?? null);
    };
  }
  if (strict && parts.length === 2) {
    return (row) => {
      const left = first(row);
      const right = second(row);
      return left === null || right === null ? null : (call(left, right) ?? null);
    };
  }
  return (row) => {
    const values = parts.map((part) => part(row));
    return strict && values.includes(null) ? null : (call(...values) ?? null);
  };
}

function compileOverElements<Row>(
  { kind, call, strict = true, isMembership }: CallOperation,
  [left, right]: readonly Evaluator<Row>[],
): Evaluator<Row> {
  const decisive = kind === 'any';
  let last: unknown[] | undefined;
  let members: Set<unknown> | undefined;
  return (row) => {
    const value = left(row);
    const array = right(row) as unknown[] | null;
    if (array === null) return null;
    if (isMembership && value !== null) {
      // A set pays once the same array has come twice in a row.
      members = array === last ? (members ?? new Set(arrayElements(array))) : undefined;
      last = array;
      if (members) return members.has(value) ? decisive : members.has(null) ? null : !decisive;
    }
    let result: boolean | null = !decisive;
    for (const element of arrayElements(array)) {
      const outcome = strict && (value === null || element === null) ? null : call(value, element);
      if (outcome === decisive) return decisive;
      if ((outcome ?? null) === null) result = null;
    }
    return result;
  };
}
