// Ways to make and to examine bound expressions.
import {
  bool,
  type Registry,
  type FunctionDefinition,
  type Type,
  type Comparator,
} from '@coppice/core';
import { baseOf } from '@coppice/core/authoring';
import { sqlError, type Location } from '../errors';
import { orderOf } from '../types/order';
import { typeToSql } from '../types/type-text';
import type { Call, Collated, ColumnRef, Constant, Expr, Form, OutputColumn } from './tree';

/** A value, or NULL. */
export function constantOf(type: Type, value: unknown, location?: Location): Constant {
  return { kind: 'constant', type, value, args: [], location };
}

/** References to the columns of the row in a slot. */
export function columnsOf(slot: number, columns: readonly OutputColumn[]): ColumnRef[] {
  return columns.map(({ name, type, modifier, collation }, index) => {
    return { kind: 'column', slot, index, name, type, modifier, collation, args: [] };
  });
}

/** AND, OR, NOT or IS NULL. */
export function logical(kind: 'and' | 'or' | 'not' | 'isNull', ...args: Expr[]): Expr {
  const isList = kind === 'and' || kind === 'or';
  return isList && args.length === 1 ? args[0] : { kind, type: bool, args };
}

/** A form whose result is of this type. */
export function formOf(kind: Form['kind'], type: Type, args: readonly Expr[]): Expr {
  return { kind, type, args, collation: resultCollation(type, args) };
}

/** A call of a function whose arguments already have the right types. */
export function callOf(
  callable: Pick<FunctionDefinition, 'name'> & Call['callable'],
  type: Type,
  args: readonly Expr[],
  kind: Call['kind'] = 'function',
): Call {
  const collation = resultCollation(type, args);
  const inputCollation = mergeCollations(args)?.name;
  return { kind, name: callable.name, callable, type, args, collation, inputCollation };
}

/** The collation that several expressions agree on. An explicit one overrules the others. */
export function mergeCollations(
  exprs: readonly Pick<Expr, 'collation' | 'location'>[],
): Collated | undefined {
  let merged: Collated | undefined;
  for (const { collation, location } of exprs) {
    if (!collation) continue;
    if (!merged || (collation.explicit && !merged.explicit)) merged = collation;
    else if (collation.name === merged.name) continue;
    else if (collation.explicit) {
      const message = `collation mismatch between "${merged.name}" and "${collation.name}"`;
      throw sqlError('collationMismatch', message, location);
    } else if (!merged.explicit) merged = {};
  }
  return merged;
}

/** The collation that a result of this type inherits from its arguments. */
export function resultCollation(type: Type, args: readonly Expr[]): Collated | undefined {
  return type.collate ? mergeCollations(args) : undefined;
}

/** Refuses to compare text whose columns disagree on a collation. */
export function checkCollation(exprs: readonly Expr[], location: Location): void {
  const merged = mergeCollations(exprs);
  if (!merged || merged.name !== undefined) return;
  const message = 'could not determine which collation to use';
  throw sqlError('indeterminateCollation', message, location, { hint: 'Add a COLLATE clause.' });
}

/** The order of a type. Having none is error 42883. */
export function requireOrder(
  registry: Registry,
  type: Type,
  purpose = 'equality',
  location?: Location,
): Comparator {
  const compare = orderOf(registry, type);
  if (compare) return compare;
  const message = `could not identify an ${purpose} operator for type ${typeToSql(type)}`;
  throw sqlError('undefinedFunction', message, location);
}

/** The parts of a condition that must all hold. */
export function conjunctsOf(condition: Expr | undefined): Expr[] {
  if (!condition) return [];
  return condition.kind === 'and' ? condition.args.flatMap(conjunctsOf) : [condition];
}

/** Whether an expression or any part of it passes a test. Subqueries are not entered. */
export function contains(expr: Expr, test: (part: Expr) => boolean): boolean {
  return test(expr) || expr.args.some((part) => contains(part, test));
}

/** The columns that an expression reads, also through its subqueries. */
export function referencesOf(expr: Expr): ColumnRef[] {
  if (expr.kind === 'column') return [expr];
  const references = expr.args.flatMap(referencesOf);
  if (expr.kind !== 'subquery') return references;
  return [...references.filter(({ slot }) => slot !== expr.slot), ...expr.query.outer];
}

/** How much the result of the call at the root of an expression may vary. */
export function volatilityOf(expr: Expr): 'immutable' | 'stable' | 'volatile' {
  return ('callable' in expr && expr.callable?.volatility) || 'immutable';
}

/** Whether an expression may give another value each time that it is computed. */
export function isVolatile(expr: Expr): boolean {
  return contains(expr, (part) => volatilityOf(part) === 'volatile');
}

/** Whether two expressions are written alike. */
export function isSame(a: Expr, b: Expr): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind || a.args.length !== b.args.length) return false;
  if (baseOf(a.type).name !== baseOf(b.type).name) {
    return false;
  }
  return identityOf(a) === identityOf(b) && a.args.every((part, at) => isSame(part, b.args[at]));
}

/** What tells a node from others of its kind and type. */
function identityOf(expr: Expr): unknown {
  const collation = expr.collation?.explicit ? expr.collation.name : '';
  switch (expr.kind) {
    case 'constant':
      return (expr.value ?? null) === null ? null : `${collation} ${expr.type.format(expr.value)}`;
    case 'column':
      return `${collation} ${expr.slot} ${expr.index}`;
    case 'parameter':
      return expr.number;
    case 'subquery':
      return expr.query;
    default:
      return `${collation} ${'name' in expr ? expr.name : expr.modifier}`;
  }
}
