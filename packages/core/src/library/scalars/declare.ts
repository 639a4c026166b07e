import type {
  AggregateDefinition,
  Callable,
  CallSite,
  CastDefinition,
  FunctionDefinition,
  Implementation,
  ImpliedCondition,
  OperatorDefinition,
} from '../../contracts/plugin/function';
import { declareComparisons } from '../../contracts/plugin/comparisons';
import type { Settings } from '../../contracts/types/settings';
import type { Type } from '../../contracts/types/type';
import type { TypeRef } from '../../contracts/types/type-pattern';
import { bool } from './bool';

// One-line declarations whose code is typed by their signatures. Where a signature has a pattern,
// the code states the value's type itself.

type ValueOf<Ref, Otherwise> = Ref extends { parse(text: string): infer Value } ? Value : Otherwise;
type Arguments<Refs extends readonly TypeRef[]> = { [At in keyof Refs]: ValueOf<Refs[At], never> };
type Body<Refs extends readonly TypeRef[], Result> = (...values: Arguments<Refs>) => Result | null;

/** A function, or a way to make one for each call site. */
type Code<Refs extends readonly TypeRef[], Result> =
  | Body<Refs, Result>
  | (Omit<Callable, 'call' | 'bind'> & { bind(site: CallSite): Body<Refs, Result> });

const COMMUTATIVE = ['+', '*', '&', '|', '#'];

/** Declares a function. */
export function func<const Refs extends readonly TypeRef[], Returns extends TypeRef>(
  name: string,
  parameters: Refs,
  returns: Returns,
  code: NoInfer<Code<Refs, ValueOf<Returns, unknown>>>,
): FunctionDefinition {
  return { name, parameters, returns, ...callable(code) };
}

/** Declares a function that returns a set. */
export function setFunc<const Refs extends readonly TypeRef[], Returns extends TypeRef>(
  name: string,
  parameters: Refs,
  returns: Returns,
  code: NoInfer<Code<Refs, Iterable<ValueOf<Returns, unknown> | null>>>,
): FunctionDefinition {
  return { name, parameters, returns, returnsSet: true, ...callable(code) };
}

/** Marks code whose results the first release got wrong, so that an index of them is stale. */
export function corrected<Definition extends Callable>(definition: Definition): Definition {
  return { ...definition, revision: 1 };
}

/** Marks what the first release lacked. It gives way to one that a program has made for itself. */
export function added<Definition extends Callable>(definition: Definition): Definition {
  return { ...definition, yields: true };
}

/** A function with names for its parameters, such as `'year month day'`. */
export function named(names: string, definition: FunctionDefinition): FunctionDefinition {
  return { ...definition, parameterNames: names.split(' ') };
}

/** A function, and its forms with fewer parameters down to `required`, whose code has defaults. */
export function withOptional(required: number, full: FunctionDefinition): FunctionDefinition[] {
  return Array.from({ length: full.parameters.length - required + 1 }, (_, extra) => ({
    ...full,
    parameters: full.parameters.slice(0, required + extra),
    parameterNames: full.parameterNames?.slice(0, required + extra),
  }));
}

/** Declares an operator, and its function under PostgreSQL's name. */
export function operator<
  const Refs extends readonly [TypeRef] | readonly [TypeRef, TypeRef],
  Returns extends TypeRef,
>(
  name: string,
  functionName: string,
  operands: Refs,
  returns: Returns,
  code: NoInfer<Code<Refs, ValueOf<Returns, unknown>>>,
): OperatorDefinition {
  const left = operands.length === 2 ? operands[0] : undefined;
  const right = operands[operands.length - 1];
  const commutator = left && COMMUTATIVE.includes(name) ? name : undefined;
  return { name, function: functionName, left, right, returns, commutator, ...callable(code) };
}

/** Declares a cast. */
export function cast<From extends Type, To extends Type>(
  from: From,
  to: To,
  context: CastDefinition['context'],
  code: NoInfer<Code<[From], ValueOf<To, unknown>>>,
): CastDefinition {
  return { from, to, context, ...callable(code) };
}

/**
 * Declares the six comparisons between two types. `*` in `naming` stands for `eq`, `lt`, ….
 *
 * For indexes, `bound` gives a value of the left type that no value equal to the right one, or on its
 * other side, goes beyond: downwards if `side` is -1, and upwards if it is 1.
 */
export function crossComparisons<Left extends Type, Right extends Type>(
  left: Left,
  right: Right,
  naming: string,
  order: NoInfer<(site: CallSite) => (...values: Arguments<[Left, Right]>) => number>,
  bound: NoInfer<(right: ValueOf<Right, never>, side: -1 | 1, settings: Settings) => unknown>,
): OperatorDefinition[] {
  const implied = (
    operator: string,
    side: -1 | 1,
  ): Pick<ImpliedCondition, 'operator' | 'operand'> => ({
    operator,
    operand: (value: never, settings: Settings) => bound(value, side, settings),
  });
  return declareComparisons(left, '', bool).map((comparison) => ({
    ...comparison,
    implies: [
      ...(/^(=|>=?)$/.test(comparison.name) ? [implied('>=', -1)] : []),
      ...(/^(=|<=?)$/.test(comparison.name) ? [implied('<=', 1)] : []),
    ],
    right,
    function: naming.replace('*', comparison.function as string),
    bind(site) {
      const ordered = { ...left, collate: undefined, compare: order(site) } as Type;
      return comparison.bind?.({ ...site, argumentTypes: [ordered] }) as Implementation;
    },
  }));
}

/** Declares an aggregate that folds its inputs into a state, and makes its result from that. */
export function aggregate<Input extends Type, Returns extends Type, State>(
  name: string,
  input: Input,
  returns: Returns,
  initial: State,
  step: (state: State, value: ValueOf<Input, never>, count: number) => State,
  finish: (state: State, count: number) => ValueOf<Returns, unknown> | null,
): AggregateDefinition {
  return {
    name,
    parameters: [input],
    returns,
    start() {
      let state = initial;
      let count = 0;
      return {
        add(value: never) {
          state = step(state, value, ++count);
        },
        result: () => finish(state, count),
      };
    },
  };
}

function callable(code: object): Callable {
  return typeof code === 'function' ? { call: code as Implementation } : code;
}
