// PostgreSQL's rules for choosing among the operators or functions of one name.
import { type Type, type TypeBindings, type TypeRef } from '@coppice/core';
import { baseOf, isPattern } from '@coppice/core/authoring';
import { located, sqlError, type Location } from '../errors';
import { isFreePattern } from '../types/patterns';
import { isUnknown } from '../types/pseudo-types';
import { coerce, settle } from './coerce';
import { isImplicit } from './conversions';
import { bindPatterns, substitute } from './polymorphism';
import type { Scope } from './scope';
import type { Expr } from './tree';

const BUILT_IN = ['standardFunctions', 'numerics', 'datetimes', 'sql'];

/** Something that a call may mean, with one parameter for each argument. */
export interface Candidate {
  readonly parameters: readonly TypeRef[];
}

/** The candidate whose parameters are exactly these types. */
export function exactCandidate<Each extends Candidate>(
  candidates: readonly Each[],
  types: readonly Type[],
): Each | undefined {
  return candidates.find(({ parameters }) =>
    parameters.every((ref, at) => !isPattern(ref) && ref.name === types[at].name),
  );
}

/**
 * The candidate that fits the arguments best. `call` describes the call for error 42883, if none
 * fits, or 42725, if several fit equally well.
 */
export function choose<Each extends Candidate>(
  scope: Scope,
  candidates: readonly Each[],
  args: readonly Expr[],
  call: () => string,
  location: Location,
): Each {
  const best = bestFits(scope, candidates, args);
  if (best.length === 1) return best[0];
  const hint = 'You might need to add explicit type casts.';
  if (best.length === 0)
    throw sqlError('undefinedFunction', `${call()} does not exist`, location, { hint });
  throw sqlError('ambiguousFunction', `${call()} is not unique`, location, { hint });
}

/**
 * The candidates, less those that yield if another is the one best fit. So a call of old types keeps
 * its meaning when a plugin brings a closer namesake.
 */
export function withoutYielding<Each extends Candidate>(
  scope: Scope,
  candidates: Each[],
  args: readonly Expr[],
  declarationOf: (candidate: Each) => object,
): Each[] {
  const yields = (declaration: object): boolean =>
    scope.registry.originOf(declaration)?.yields === true;
  const types = args.map(({ type }) => type);
  const firm = candidates.filter((candidate) => !yields(declarationOf(candidate)));
  if (firm.length === candidates.length || types.map(baseOf).some(yields)) return candidates;
  const [best, rival] = bestFits(scope, firm, args);
  // Among the built-in functions, a later form is chosen as PostgreSQL would choose it.
  const isBuiltIn = (candidate: Each): boolean => {
    const origin = scope.registry.originOf(declarationOf(candidate));
    return !origin?.object && BUILT_IN.includes(origin?.plugin ?? '');
  };
  if (!best || rival) return candidates;
  return candidates.filter((each) => firm.includes(each) || (isBuiltIn(best) && isBuiltIn(each)));
}

/** The candidates that fit the arguments best: none, one, or several that tie. */
export function bestFits<Each extends Candidate>(
  scope: Scope,
  candidates: readonly Each[],
  args: readonly Expr[],
): Each[] {
  const types = args.map(({ type }) => type);
  const viable = candidates.filter((candidate) => accepts(scope, candidate, types));
  return viable.length > 1 ? narrow(scope, byValues(scope, viable, args), types) : viable;
}

function accepts({ registry }: Scope, { parameters }: Candidate, types: readonly Type[]): boolean {
  return (
    parameters.every((ref, at) => isPattern(ref) || isImplicit(registry, types[at], ref)) &&
    bindPatterns(registry, parameters, types) !== undefined
  );
}

/** Keeps the candidates that could take the values of a program's parameters, if any could. */
function byValues<Each extends Candidate>(
  scope: Scope,
  candidates: Each[],
  args: readonly Expr[],
): Each[] {
  const types = args.map(({ type }) => type);
  return keepBest(candidates, ({ parameters }) => {
    const bindings = bindPatterns(scope.registry, parameters, types) ?? {};
    const fits = args.every((arg, at) => {
      if (arg.kind !== 'parameter' || !isUnknown(arg.type)) return true;
      const ref = parameters[at];
      const type = isPattern(ref) ? bindings[ref.name] : ref;
      return type ? scope.context.parameters.mayBe(arg, type) : true;
    });
    return Number(fits);
  });
}

function narrow<Each extends Candidate>(
  scope: Scope,
  candidates: Each[],
  given: readonly Type[],
): Each[] {
  const types = given.map(baseOf);
  const count = (test: (ref: TypeRef, type: Type) => boolean) => (candidate: Each) =>
    candidate.parameters.filter((ref, at) => !isUnknown(types[at]) && test(ref, types[at])).length;
  const isExact = (ref: TypeRef, type: Type): boolean => !isPattern(ref) && ref.name === type.name;

  let best = keepBest(candidates, count(isExact));
  best = keepBest(
    best,
    count(
      (ref, type) => isExact(ref, type) || (isPreferred(ref) && categoryOf(ref) === type.category),
    ),
  );
  if (best.length > 1) best = byUnknownCategories(best, types);

  // If all the typed arguments agree, the untyped ones may be of that type too.
  const known = types.filter((type) => !isUnknown(type));
  if (best.length > 1 && known.length > 0 && known.every(({ name }) => name === known[0].name)) {
    const assumed = types.map(() => known[0]);
    const fitting = best.filter((candidate) => accepts(scope, candidate, assumed));
    if (fitting.length === 1) return fitting;
  }
  return best;
}

/** An untyped argument leans to text, or else to the one category that all candidates want. */
function byUnknownCategories<Each extends Candidate>(
  candidates: Each[],
  types: readonly Type[],
): Each[] {
  let kept = candidates;
  for (const [at, type] of types.entries()) {
    if (!isUnknown(type)) continue;
    const wanted = candidates.map(({ parameters }) => parameters[at]);
    const categories = new Set(wanted.map(categoryOf));
    if (!categories.has('S') && categories.size > 1) return candidates;
    const category = categories.has('S') ? 'S' : categoryOf(wanted[0]);
    const prefers = wanted.some((ref) => categoryOf(ref) === category && isPreferred(ref));
    kept = kept.filter(({ parameters }) => {
      return categoryOf(parameters[at]) === category && (!prefers || isPreferred(parameters[at]));
    });
  }
  return kept.length > 0 ? kept : candidates;
}

function keepBest<Each>(candidates: readonly Each[], score: (candidate: Each) => number): Each[] {
  const scores = candidates.map(score);
  const highest = Math.max(...scores);
  return candidates.filter((_, at) => scores[at] === highest);
}

function categoryOf(ref: TypeRef): string {
  return isPattern(ref) ? 'P' : ref.category;
}

function isPreferred(ref: TypeRef): boolean {
  return !isPattern(ref) && ref.preferred === true;
}

/** Arguments in the types of their parameters, and what the patterns stand for. */
export interface Fitted {
  readonly args: Expr[];
  /** The actual type of a result. */
  resolve(ref: TypeRef): Type;
}

/** Converts the arguments of a call for the candidate that was chosen. */
export function fitArguments(
  scope: Scope,
  parameters: readonly TypeRef[],
  given: readonly Expr[],
  location: Location,
): Fitted {
  const bind = (args: readonly Expr[]): TypeBindings | undefined =>
    bindPatterns(
      scope.registry,
      parameters,
      args.map(({ type }) => type),
    );
  // A program's parameter that nothing else gives a type has that of its value.
  const open = bind(given) ?? {};
  const settled = given.map((arg, at) => {
    const ref = parameters[at];
    if (!isPattern(ref) || ref.name in open) return arg;
    return arg.kind === 'parameter' || (isFreePattern(ref) && ref.name !== 'any')
      ? settle(scope, arg)
      : arg;
  });
  const bindings = bind(settled) ?? open;
  return located(location, () => ({
    args: settled.map((arg, at) =>
      coerce(scope, arg, substitute(parameters[at], bindings, arg.type)),
    ),
    resolve: (ref) => located(location, () => substitute(ref, bindings)),
  }));
}
