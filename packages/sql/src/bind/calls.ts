// Calls by name: of plain, aggregate, window and set-returning functions.
import { typeOid } from '@coppice/catalog';
import { constant, type AggregateDefinition } from '@coppice/core';
import type { FuncCall, WindowDef } from 'libpg-query';
import { refuse, sqlError, unsupported, type Condition, type Location } from '../errors';
import { typeOf } from '../functions/introspection';
import { ORDERED_SET_AGGREGATES } from '../functions/ordered-sets';
import { each, nameOf } from '../parse/nodes';
import { openRecord } from '../types/pseudo-types';
import { toCondition } from './coerce';
import {
  callOf,
  columnsOf,
  contains,
  isSame,
  mergeCollations,
  requireOrder,
  resultCollation,
} from './expressions';
import {
  readCall,
  resolveCall,
  toExpression,
  type ResolvedCall,
  type Routine,
  type WrittenCall,
} from './functions';
import { directArguments } from './grouping';
import { slotsRead } from './items';
import { applyOperator } from './operators';
import type { Clause, Scope } from './scope';
import { bindSortKeys } from './sort-keys';
import type { Embedded } from './stored';
import type { AggregateCall, Expr } from './tree';
import { bindWindow, windowFunctionsNamed } from './windows';

const WITHIN_AGGREGATE: Clause = { name: 'the arguments of an aggregate' };
const WITHIN_WINDOW: Clause = { name: 'the arguments of a window function', aggregates: true };

/** Binds a call. Its result may be read from a slot that a later step of the query fills. */
export function bindCall(scope: Scope, node: FuncCall): Expr {
  const { location, over } = node;
  const levels = scope.levels().map((level) => ({ level, known: level.outer.length }));
  const resolved = resolveNode(scope, withSortedArgument(node));
  if (!('routine' in resolved)) return resolved;

  const { routine } = resolved;
  const wrongKind = (problem: string): Error =>
    sqlError('wrongObjectType', `${routine.name} ${problem}`, location);
  const decorated = node.agg_star ?? node.agg_distinct ?? node.agg_order ?? node.agg_filter;
  if (routine.procedure) throw wrongKind('is a procedure: use CALL');
  if (routine.start && ORDERED_SET_AGGREGATES.includes(routine.name) && !node.agg_within_group)
    throw wrongKind('needs WITHIN GROUP');
  if (routine.window && !over) throw wrongKind('is a window function, and needs OVER');
  if (!routine.start && (decorated || (over && !routine.window))) {
    throw wrongKind('is not an aggregate function');
  }
  if (routine.start && resolved.args.length === 0 && !node.agg_star) {
    throw wrongKind('must be called with (*) or an argument');
  }

  if (over) return addWindow(scope, resolved, node, over);
  if (routine.start) {
    const call = bindAggregate(scope, resolved, node);
    const owner = takeToOwner(levels, call, location);
    return scope.use(addAggregate(owner, call, location), owner);
  }
  if (resolved.type === openRecord)
    throw unsupported('a function that returns record, outside FROM,', location);
  const call = toExpression(resolved, location);
  if (routine === typeOf) return typeOfCall(scope, resolved);
  return routine.returnsSet ? addExpansion(scope, call, routine.name) : call;
}

/** An aggregate of a sorted group takes what it is sorted by as its last argument. */
function withSortedArgument(node: FuncCall): FuncCall {
  const { location, agg_within_group: isWithin } = node;
  const name = nameOf(node.funcname, location);
  if (!isWithin) return node;
  refuse(
    {
      [`WITHIN GROUP for ${name}`]: !ORDERED_SET_AGGREGATES.includes(name),
      'WITHIN GROUP with OVER': node.over,
    },
    location,
  );
  return {
    ...node,
    args: [
      ...(node.args ?? []),
      ...each('SortBy', node.agg_order).flatMap((key) => key.node ?? []),
    ],
  };
}

/** A function is told only the base types of its arguments, so the binder answers `pg_typeof`. */
function typeOfCall(scope: Scope, { routine, args, type }: ResolvedCall): Expr {
  const oid = typeOid(scope.context.database, args[0].type);
  const answer: Embedded = { bind: () => () => oid, expression: constant(type, oid) };
  return callOf({ ...routine, ...answer }, type, args);
}

/** Finds the routine of a call, binding its arguments under the rules for its kind. */
export function resolveNode(scope: Scope, node: FuncCall): ResolvedCall | Expr {
  const name = nameOf(node.funcname, node.location);
  const aggregates = scope.registry.aggregates.filter((each) => each.name === name);
  const routines: Routine[] = [
    ...scope.registry.functionsNamed(name),
    ...aggregates,
    ...windowFunctionsNamed(name),
  ];
  const clause = node.over
    ? WITHIN_WINDOW
    : aggregates.length > 0
      ? WITHIN_AGGREGATE
      : scope.clause;
  return resolveCall(
    scope,
    scope.within(clause, () => withPeriodEnds(scope, readCall(scope, node))),
    routines,
  );
}

/** In OVERLAPS, a start and a length stand for that start and their sum. */
function withPeriodEnds(scope: Scope, call: WrittenCall): WrittenCall {
  const { name, args, location } = call;
  if (name !== 'overlaps' || args.length !== 4) return call;
  const isLength = (at: number): boolean => at % 2 === 1 && args[at].type.name === 'interval';
  return {
    ...call,
    args: args.map((arg, at) =>
      isLength(at) ? applyOperator(scope, '+', [args[at - 1], arg], location) : arg,
    ),
  };
}

function checkAllowed(
  scope: Scope,
  calls: 'aggregates' | 'windows' | 'sets',
  location: Location,
): void {
  if (scope.clause[calls]) return;
  const [condition, kind] = {
    aggregates: ['groupingError', 'aggregate'],
    windows: [scope.clause === WITHIN_AGGREGATE ? 'groupingError' : 'windowingError', 'window'],
    sets: ['featureNotSupported', 'set-returning'],
  }[calls];
  throw sqlError(
    condition as Condition,
    `${kind} functions are not allowed in ${scope.clause.name}`,
    location,
  );
}

function bindAggregate(
  scope: Scope,
  { routine, args, type }: ResolvedCall,
  node: FuncCall,
): AggregateCall {
  const distinct = node.agg_distinct === true;
  return scope.within(WITHIN_AGGREGATE, () => {
    const orderBy = bindSortKeys(scope, node.agg_order);
    if (distinct) {
      for (const arg of args) requireOrder(scope.registry, arg.type, 'equality', arg.location);
      if (!orderBy.every(({ value }) => args.some((arg) => isSame(arg, value)))) {
        const message = 'in an aggregate with DISTINCT, ORDER BY expressions must be arguments';
        throw sqlError('invalidColumnReference', message, node.location);
      }
    }
    const filter = node.agg_filter && toCondition(scope, scope.bind(node.agg_filter), 'FILTER');
    const definition = routine as AggregateDefinition;
    return {
      definition,
      args,
      type,
      collation: mergeCollations(args)?.name,
      distinct,
      orderBy,
      filter,
    };
  });
}

function resultIn(
  slot: number,
  index: number,
  name: string,
  { type, args }: Pick<Expr, 'type' | 'args'>,
): Expr {
  return { ...columnsOf(slot, [{ name, type, collation: resultCollation(type, args) }])[0], index };
}

/** A level of a query, and how many outer columns it read before a call was bound. */
interface Level {
  readonly level: Scope;
  readonly known: number;
}

/**
 * The level that an aggregate belongs to: the nearest whose columns it reads. The levels within
 * that one then read its result, and no longer those columns.
 */
function takeToOwner(levels: readonly Level[], call: AggregateCall, location: Location): Scope {
  const { args, orderBy, filter } = call;
  const parts = [
    ...args.slice(directArguments(call).length),
    ...orderBy.map(({ value }) => value),
    ...(filter ? [filter] : []),
  ];
  const read = slotsRead(parts);
  const isOuter = ({ level, known }: Level): boolean =>
    read.length > 0 && read.every((slot) => slotsRead(level.outer.slice(known)).includes(slot));
  const depth = levels.findIndex((each) => !isOuter(each));
  for (const { level, known } of levels.slice(0, depth)) level.outer.length = known;
  const owner = levels[depth].level;
  if (!read.includes(owner.aggregateSlot)) return owner;
  throw sqlError('groupingError', 'aggregate function calls cannot be nested', location);
}

function addAggregate(scope: Scope, call: AggregateCall, location: Location): Expr {
  checkAllowed(scope, 'aggregates', location);
  const isPlain = ({ orderBy, filter }: AggregateCall): boolean => orderBy.length === 0 && !filter;
  const isRepeat = (other: AggregateCall): boolean =>
    other.definition === call.definition &&
    other.distinct === call.distinct &&
    isPlain(other) &&
    isPlain(call) &&
    other.args.every((arg, at) => isSame(arg, call.args[at]));
  let index = scope.aggregates.findIndex(isRepeat);
  if (index < 0) index = scope.aggregates.push(call) - 1;
  return resultIn(scope.aggregateSlot, index, call.definition.name, call);
}

function addWindow(scope: Scope, resolved: ResolvedCall, node: FuncCall, over: WindowDef): Expr {
  checkAllowed(scope, 'windows', node.location);
  refuse(
    { 'DISTINCT or ORDER BY in a window function': node.agg_distinct ?? node.agg_order },
    node.location,
  );
  const { routine, args } = resolved;
  const slot = scope.context.newSlot();
  const aggregate = routine.start && bindAggregate(scope, resolved, node);
  scope.windows.push({ slot, name: routine.name, args, aggregate, ...bindWindow(scope, over) });
  return resultIn(slot, 0, routine.name, resolved);
}

/** Set-returning calls run side by side, after those that their arguments hold. */
function addExpansion(scope: Scope, call: Expr, name: string): Expr {
  checkAllowed(scope, 'sets', call.location);
  const { expansions } = scope;
  const reads = ({ slot }: { slot: number }): boolean =>
    contains(call, (part) => part.kind === 'column' && part.slot === slot);
  const level = (expansions[expansions.findLastIndex(reads) + 1] ??= {
    kind: 'functions',
    slot: scope.context.newSlot(),
    calls: [],
    ordinality: false,
  });
  let index = level.calls.findIndex((other) => isSame(other.call, call));
  if (index < 0) index = level.calls.push({ call, returnsSet: true }) - 1;
  return resultIn(level.slot, index, name, call);
}
