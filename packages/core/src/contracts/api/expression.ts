/**
 * A computation stored as data: a default, a check, a row filter or an indexed expression.
 *
 * Operators and functions are found by name and the exact types of their arguments, so any cast
 * is written out. Logic is three-valued, as in SQL.
 */
export type Expression =
  /** A column of the row. */
  | { readonly kind: 'column'; readonly name: string }
  /** A value in its stored form, as hexadecimal. Make one with {@link constant}. */
  | { readonly kind: 'constant'; readonly type: string; readonly data: string | null }
  /** The next value of a sequence, as an `int8`. */
  | { readonly kind: 'nextval'; readonly sequence: string }
  /** An operator or function. `any` and `all` apply an operator to each element of an array. */
  | {
      readonly kind: 'operator' | 'function' | 'any' | 'all';
      readonly name: string;
      readonly arguments: readonly Expression[];
      readonly collation?: string;
    }
  /** Computes its first argument once, then its second, in which `variable` stands for that value. */
  | { readonly kind: 'let'; readonly name: string; readonly arguments: readonly Expression[] }
  /** The value of the nearest `let` of this name. */
  | { readonly kind: 'variable'; readonly name: string }
  /** Its one argument as another type: by a declared cast, by element, or through the text form. */
  | {
      readonly kind: 'cast';
      readonly type: string;
      readonly arguments: readonly Expression[];
      readonly modifier?: readonly number[];
      readonly explicit?: boolean;
    }
  /** `case` takes conditions and results in turn, then the result for when none holds. */
  | {
      readonly kind: 'and' | 'or' | 'not' | 'isNull' | 'coalesce' | 'case' | 'array';
      readonly arguments: readonly Expression[];
    };

/** A call of a function, for an index or a condition. A string stands for the column of that name. */
export function functionOf(name: string, ...given: readonly (string | Expression)[]): Expression {
  const toExpression = (one: string | Expression): Expression =>
    typeof one === 'string' ? { kind: 'column', name: one } : one;
  return { kind: 'function', name, arguments: given.map(toExpression) };
}

/** An expression that is ready to run. */
export interface CompiledExpression {
  /** The name of its type. */
  readonly type: string;
  /** Computes it from the values of a row. */
  evaluate(row: readonly unknown[]): unknown;
}
