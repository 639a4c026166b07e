// Finding the function that a call means.
import { arrayDimensions, arrayElements } from '@coppice/core';
import { baseOf, bindFunction, isPattern } from '@coppice/core/authoring';
import type { AggregateDefinition, Type, TypeRef } from '@coppice/core';
import type { FuncCall, Node } from 'libpg-query';
import { sqlError, unsupported, type Location } from '../errors';
import { refuseLacking, refuseLackingInPlugin } from '../lacking/refuse-lacking';
import { as, nameOf } from '../parse/nodes';
import { any, arrayPatternOf } from '../types/patterns';
import { isUnknown, openRecord } from '../types/pseudo-types';
import { anonymousRecord, fieldsOf } from '../types/record';
import type { SqlFunction } from '../types/signature';
import { typesToSql } from '../types/type-text';
import { givesWay } from '../types/yielding';
import { castIfDeclared, coerce, fieldValues, tryCoerce } from './coerce';
import { callOf, checkCollation, constantOf } from './expressions';
import {
  bestFits,
  choose,
  exactCandidate,
  fitArguments,
  type Candidate,
  withoutYielding,
} from './overloads';
import type { Scope } from './scope';
import { fromStored } from './stored';
import type { Expr } from './tree';
import { findType } from './type-names';

/** Anything that is called by name. */
export type Routine = SqlFunction &
  Partial<Pick<AggregateDefinition, 'start'>> & { readonly window?: boolean };

/** A call whose routine is known, with its arguments in order and of the right types. */
export interface ResolvedCall {
  readonly routine: Routine;
  readonly args: readonly Expr[];
  readonly type: Type;
}

/** A call as it is written. */
export interface WrittenCall {
  readonly name: string;
  readonly args: readonly Expr[];
  /** The name that each argument is given under, if any. */
  readonly argumentNames?: readonly (string | undefined)[];
  /** Whether the last argument is marked VARIADIC. */
  readonly spreads?: boolean;
  readonly location?: Location;
}

interface Match extends Candidate {
  readonly routine: Routine;
  /** For each argument, the position of its parameter. */
  readonly places: readonly number[];
  /** Whether another stored routine takes just the same arguments, thanks to defaults. */
  readonly hasRival?: boolean;
}

/** The functions that cannot do without knowing their collation. */
const FOLLOWS_COLLATION = /^(lower|upper|initcap|regexp_\w+)$/;

/** Binds the arguments of a call. */
export function readCall(scope: Scope, node: FuncCall): WrittenCall {
  const { location, args: nodes = [] } = node;
  const name = nameOf(node.funcname, location);
  const argumentNames = nodes.map((arg) => as('NamedArgExpr', arg)?.name);
  if (argumentNames.some((each, at) => each === undefined && argumentNames[at - 1] !== undefined)) {
    throw sqlError('syntaxError', 'positional argument cannot follow named argument', location);
  }
  const args = nodes.map((arg) =>
    scope.bind(as('NamedArgExpr', arg)?.arg ?? sequenceName(name, arg)),
  );
  return { name, args, argumentNames, spreads: node.func_variadic, location };
}

/** Sequences go by name here, so `nextval('s'::regclass)` is `nextval('s')`. */
function sequenceName(routine: string, arg: Node): Node {
  const literal = as('TypeCast', arg)?.arg;
  const isName = /^(next|curr|set)val$/.test(routine) && as('A_Const', literal)?.sval;
  return isName ? (literal as Node) : arg;
}

/** Finds the routine for a call. A call that is a cast, such as `text(5)`, gives an expression. */
export function resolveCall(
  scope: Scope,
  call: WrittenCall,
  routines: readonly Routine[],
): ResolvedCall | Expr {
  const { name, args, location } = call;
  const types = args.map(({ type }) => type);
  const fitting = routines.flatMap((routine) => matchArguments(routine, call) ?? []);
  const matches = withoutShadowed(withoutYielding(scope, fitting, args, ({ routine }) => routine));
  const exact = exactCandidate(matches, types);
  const converted = exact ? undefined : asCast(scope, call, matches);
  if (converted) return converted;
  const field = exact ? undefined : asField(call, matches);
  if (field) return field;
  if (routines.length === 0) {
    refuseLacking('function', name, location);
    refuseLackingInPlugin(scope.registry, 'function', name, location);
    refuseHook(scope, name, location);
  }

  const describe = (): string => `function ${name}(${typesToSql(types)})`;
  const { routine, parameters, places, hasRival } =
    exact ?? choose(scope, matches, args, describe, location);
  if (hasRival) throw sqlError('ambiguousFunction', `${describe()} is not unique`, location);
  const isQuoting = /^quote_(literal|nullable)$/.test(name) && givesWay(scope.registry, routine);
  const given = isQuoting ? args.map((arg) => castIfDeclared(scope, arg)) : args;
  const all = withDefaults(scope, routine, given, places);
  const wanted = all.map(
    (_, place) => parameters[places.indexOf(place)] ?? routine.parameters[place],
  );
  const fitted = call.spreads
    ? fitSpread(scope, wanted, all, location)
    : fitArguments(scope, wanted, all, location);

  const { outputs = [] } = routine;
  const isRow = routine.returns.name === 'record';
  const type =
    isRow && outputs.length === 0
      ? openRecord
      : isRow
        ? anonymousRecord(
            outputs.map((output) => ({ name: output.name, type: fitted.resolve(output.type) })),
          )
        : fitted.resolve(routine.returns);
  if (FOLLOWS_COLLATION.test(name)) checkCollation(fitted.args, location);
  scope.context.noteCall(routine);
  return { routine: call.spreads ? spreading(routine) : routine, args: fitted.args, type };
}

/** The catalog lists a type's I/O functions, which are hooks here. */
function refuseHook({ context }: Scope, name: string, location: Location): void {
  if (!/(in|out|recv|send)$/.test(name)) return;
  if (context.database.table('pg_proc').where('proname', '=', name).first())
    throw unsupported(`calling the I/O function ${name}`, location);
}

/** A resolved call of a plain function, as an expression. */
export function toExpression({ routine, args, type }: ResolvedCall, location: Location): Expr {
  return { ...callOf(routine, type, args), location };
}

/** Calls a registered function on bound arguments. */
export function callFunction(
  scope: Scope,
  name: string,
  args: readonly Expr[],
  location?: Location,
): Expr {
  const resolved = resolveCall(
    scope,
    { name, args, location },
    scope.registry.functionsNamed(name),
  );
  return 'routine' in resolved ? toExpression(resolved, location) : resolved;
}

function matchArguments(routine: Routine, call: WrittenCall): Match | undefined {
  const { parameters: declared, parameterNames = [], defaults = [], variadic } = routine;
  const places = call.args.map((_, at) => {
    const name = call.argumentNames?.[at];
    return name === undefined ? at : parameterNames.indexOf(name);
  });
  const isGiven = (_: TypeRef, place: number): boolean =>
    places.includes(place) || place >= declared.length - defaults.length;
  if (places.includes(-1) || new Set(places).size < places.length) return undefined;
  if (!declared.every(isGiven) || (call.spreads && !variadic)) return undefined;
  if (places.length > declared.length && (!variadic || call.spreads)) return undefined;

  const parameters = places.map((place) => declared[Math.min(place, declared.length - 1)]);
  if (call.spreads) {
    const last = parameters[parameters.length - 1];
    parameters[parameters.length - 1] = isPattern(last)
      ? arrayPatternOf(last)
      : (last.array as Type);
  }
  return { routine, parameters, places };
}

/** Of routines that take the same arguments, keeps the first that is not variadic. */
function withoutShadowed(matches: readonly Match[]): Match[] {
  const kept = new Map<string, Match>();
  for (const match of matches) {
    const signature = match.parameters.map(({ name }) => name).join();
    const first = kept.get(signature);
    if (!first || first.routine.variadic) kept.set(signature, match);
    else if (first.routine.defaults && !match.routine.variadic)
      kept.set(signature, { ...first, hasRival: true });
  }
  return [...kept.values()];
}

function withDefaults(
  scope: Scope,
  routine: Routine,
  args: readonly Expr[],
  places: readonly number[],
): Expr[] {
  const { parameters, defaults = [] } = routine;
  return Array.from({ length: Math.max(parameters.length, args.length) }, (_, place) => {
    const given = args[places.indexOf(place)];
    return (
      given ??
      fromStored(scope.context.database, defaults[place - parameters.length + defaults.length])
    );
  });
}

/** `f(row)` is `(row).f`, unless a function of that name could take a row. */
function asField({ name, args }: WrittenCall, matches: readonly Match[]): Expr | undefined {
  const takesRow = ({ parameters: [first] }: Match): boolean =>
    isPattern(first) || fieldsOf(first) !== undefined;
  if (args.length !== 1 || matches.some(takesRow)) return undefined;
  const at = fieldsOf(args[0].type)?.findIndex((field) => field.name === name) ?? -1;
  return at < 0 ? undefined : fieldValues(args[0])[at];
}

function asCast(
  scope: Scope,
  { name, args, argumentNames }: WrittenCall,
  matches: readonly Match[],
): Expr | undefined {
  if (args.length !== 1 || argumentNames?.[0] !== undefined) return undefined;
  const type = scope.registry.findType(name) && findType(scope.context.database, name);
  if (!type || type.kind === 'composite' || type.kind === 'shell') return undefined;
  // A program's own `inet(text)` is called, though the name is now a type's too.
  const firm = matches.filter(({ routine }) => !givesWay(scope.registry, routine));
  if (givesWay(scope.registry, type) && bestFits(scope, firm, args).length > 0) return undefined;
  if (args[0].kind === 'parameter' && isUnknown(args[0].type)) {
    if (!scope.context.parameters.mayBe(args[0], type)) return undefined;
  }
  return tryCoerce(scope, args[0], type, 'explicit');
}

/** Fits `f(…, VARIADIC array)` as if one element of the array were given. */
function fitSpread(
  scope: Scope,
  parameters: readonly TypeRef[],
  args: readonly Expr[],
  location: Location,
): ReturnType<typeof fitArguments> {
  const wanted = parameters[parameters.length - 1];
  if (isPattern(wanted) && wanted !== any) return fitArguments(scope, parameters, args, location);
  const given = args[args.length - 1];
  const array = isPattern(wanted) ? given : coerce(scope, given, wanted);
  const { element } = baseOf(array.type);
  if (!element) throw sqlError('datatypeMismatch', 'VARIADIC argument must be an array', location);
  const fitted = fitArguments(
    scope,
    [...parameters.slice(0, -1), any],
    [...args.slice(0, -1), constantOf(element, null)],
    location,
  );
  return { ...fitted, args: [...fitted.args.slice(0, -1), array] };
}

/** A multirange's constructor asks more of its array than the elements alone can show. */
function checkPieces(array: readonly unknown[]): void {
  if (arrayDimensions(array).length > 1)
    throw sqlError('cardinalityViolation', 'a multirange needs an array of one dimension');
  if (array.includes(null))
    throw sqlError('nullNotAllowed', 'a multirange cannot hold a NULL range');
}

/** A variadic routine as one that takes its last arguments in an array. */
function spreading(routine: Routine): Routine {
  const { name, returns, spread } = routine;
  if (spread) return { ...routine, ...spread, spreads: true };
  const makesMultirange =
    !isPattern(returns) && returns.kind === 'multirange' && returns.name === name;
  return {
    ...routine,
    spreads: true,
    bind(site) {
      const argumentTypes = [...site.argumentTypes];
      argumentTypes.push(baseOf(argumentTypes.pop() as Type).element as Type);
      const call = bindFunction(routine, { ...site, argumentTypes });
      return (...values: unknown[]) => {
        const array =
          (values.pop() as readonly unknown[] | null) ?? (routine.spreadsNull ? [] : null);
        if (array && makesMultirange) checkPieces(array);
        return array && call(...values, ...arrayElements(array));
      };
    },
  };
}
