// Short ways to write the rows of an operator table, checked against the types that they name.
import {
  bool,
  float8,
  type CastDefinition,
  type FunctionDefinition,
  type OperatorDefinition,
  type Type,
} from '@coppice/core';
import { addPoints, dividePoints, multiplyPoints, point, subtractPoints } from '../point';
import type { Point, PositionOperator } from '../shapes';
import { atLeast, atMost, greater, less } from '../tolerance';

/** A type with these values. */
export type TypeOf<Value> = Type<Value, unknown, unknown, unknown>;

/** An operator's relatives. */
export type Links = Pick<OperatorDefinition, 'commutator' | 'negator'>;

/** An operator's symbol, the name of its function, its code and its relatives. */
export type Row<Left, Right, Result> = readonly [
  symbol: string,
  name: string,
  call: (left: Left, right: Right) => Result | null,
  links?: Links,
];

/** Operators that share their operand and result types. */
export function operators<Left, Right, Result>(
  [left, right, returns]: readonly [TypeOf<Left>, TypeOf<Right>, TypeOf<Result>],
  ...rows: NoInfer<Row<Left, Right, Result>>[]
): OperatorDefinition[] {
  return rows.map(([symbol, name, call, links]) => ({
    name: symbol,
    left,
    right,
    returns,
    function: name,
    call,
    ...links,
  }));
}

/** A prefix operator. */
export function prefix<Right, Result>(
  symbol: string,
  name: string,
  [right, returns]: readonly [TypeOf<Right>, TypeOf<Result>],
  call: NoInfer<(right: Right) => Result>,
): OperatorDefinition {
  return { name: symbol, right, returns, function: name, call };
}

/** `outer @> inner` and `inner <@ outer`, under these function names. */
export function containment<Outer, Inner>(
  [outer, inner]: readonly [TypeOf<Outer>, TypeOf<Inner>],
  [contains, contained]: readonly [string, string],
  holds: NoInfer<(outer: Outer, inner: Inner) => boolean>,
): OperatorDefinition[] {
  return [
    ...operators([outer, inner, bool], ['@>', contains, holds, { commutator: '<@' }]),
    ...operators(
      [inner, outer, bool],
      ['<@', contained, (a, b) => holds(b, a), { commutator: '@>' }],
    ),
  ];
}

/** `left <-> right`, and with a second function name `right <-> left` too. */
export function distances<Left, Right>(
  [left, right]: readonly [TypeOf<Left>, TypeOf<Right>],
  [name, swapped]: readonly [string, string?],
  measure: NoInfer<(left: Left, right: Right) => number | null>,
): OperatorDefinition[] {
  const links = { commutator: '<->' };
  const forward = operators([left, right, float8], ['<->', name, measure, links]);
  if (swapped === undefined) return forward;
  return forward.concat(
    operators([right, left, float8], ['<->', swapped, (a, b) => measure(b, a), links]),
  );
}

const POSITIONS: readonly (readonly [PositionOperator, string, Links?])[] = [
  ['<<', 'left'],
  ['&<', 'overleft'],
  ['&&', 'overlap', { commutator: '&&' }],
  ['&>', 'overright'],
  ['>>', 'right'],
  ['~=', 'same', { commutator: '~=' }],
  ['@>', 'contain', { commutator: '<@' }],
  ['<@', 'contained', { commutator: '@>' }],
  ['&<|', 'overbelow'],
  ['<<|', 'below'],
  ['|>>', 'above'],
  ['|&>', 'overabove'],
];

/** The twelve position operators of a shape, whose functions are `${stem}_left` and so on. */
export function positions<Shape>(
  type: TypeOf<Shape>,
  stem: string,
  tests: Readonly<Record<PositionOperator, (a: Shape, b: Shape) => boolean>>,
): OperatorDefinition[] {
  return POSITIONS.flatMap(([symbol, suffix, links]) =>
    operators([type, type, bool], [symbol, `${stem}_${suffix}`, tests[symbol], links]),
  );
}

/** `<`, `<=`, `>` and `>=` by some measure of size. With a tolerance, they are no ordering. */
export function sizeComparisons<Shape>(
  type: TypeOf<Shape>,
  stem: string,
  size: (shape: Shape) => number,
): OperatorDefinition[] {
  const by = (test: typeof less) => (a: Shape, b: Shape) => test(size(a), size(b));
  return operators(
    [type, type, bool],
    ['<', `${stem}_lt`, by(less), { commutator: '>', negator: '>=' }],
    ['<=', `${stem}_le`, by(atMost), { commutator: '>=', negator: '>' }],
    ['>', `${stem}_gt`, by(greater), { commutator: '<', negator: '<=' }],
    ['>=', `${stem}_ge`, by(atLeast), { commutator: '<=', negator: '<' }],
  );
}

/** What `+`, `-`, `*` or `/` does to one point of a shape. */
export type Move = (vertex: Point, by: Point) => Point;

/** `+`, `-`, `*` and `/` by a point. The `#` in `pattern` stands for `add` and so on. */
export function transforms<Shape>(
  type: TypeOf<Shape>,
  pattern: string,
  apply: (shape: Shape, move: Move, by: Point, symbol: string) => Shape,
): OperatorDefinition[] {
  const row = (symbol: string, verb: string, move: Move): Row<Shape, Point, Shape> => [
    symbol,
    pattern.replace('#', verb),
    (shape, by) => apply(shape, move, by, symbol),
  ];
  return operators(
    [type, point, type],
    row('+', 'add', addPoints),
    row('-', 'sub', subtractPoints),
    row('*', 'mul', multiplyPoints),
    row('/', 'div', dividePoints),
  );
}

/** A function. */
export function routine<const Values extends readonly unknown[], Result>(
  name: string,
  parameters: { readonly [At in keyof Values]: TypeOf<Values[At]> },
  returns: TypeOf<Result>,
  call: NoInfer<(...values: Values) => Result | null>,
): FunctionDefinition {
  return { name, parameters, returns, call: call as FunctionDefinition['call'] };
}

/** A cast. {@link castFunctions} makes it callable by the name of its target too. */
export function cast<From, To>(
  [from, to]: readonly [TypeOf<From>, TypeOf<To>],
  call: NoInfer<(value: From) => To>,
  context: CastDefinition['context'] = 'explicit',
): CastDefinition {
  return { from, to, call, context };
}

/** The function behind each cast, such as `box(circle)`. */
export function castFunctions(casts: readonly CastDefinition[]): FunctionDefinition[] {
  return casts.map(({ from, to, call }) => ({
    name: to.name,
    parameters: [from],
    returns: to,
    call,
  }));
}
