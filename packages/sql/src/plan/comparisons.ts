// Reading an expression as `target operator operand`, the form that core can search by.
import { SqlState, isCoppiceError } from '@coppice/core';
import { baseOf, bindFunction } from '@coppice/core/authoring';
import type {
  CallSite,
  ClassOperator,
  Database,
  Expression,
  FunctionDefinition,
  IndexInfo,
  OperatorDefinition,
  Type,
} from '@coppice/core';
import { callOf, isVolatile } from '../bind/expressions';
import { slotsRead } from '../bind/items';
import { isSameStored, tryToStore } from '../bind/stored';
import type { Call, Expr, TableItem } from '../bind/tree';
import { widened } from './keys';

/** A comparison of something of a table's rows with a value that is known before the search. */
export interface Searchable {
  readonly target: Expression;
  readonly targetType: Type;
  readonly operator: string;
  readonly operand: Expr;
  /** The type of the operand, or with `any`, of its elements. */
  readonly operandType: Type;
  readonly collation?: string;
  /** Whether it lets more rows through than the expression does. */
  readonly isLoose?: boolean;
}

const ORDERING = /^(=|<=?|>=?)$/;
const INTEGERS: Readonly<Record<string, number | undefined>> = { int2: 16, int4: 32, int8: 64 };

/** An expression as core knows it, if it is a column of the table or a key of one of its indexes. */
export function asTarget(
  database: Database,
  { slot, table }: TableItem,
  expr: Expr,
): Expression | undefined {
  const read = slotsRead([expr]);
  if (read.length !== 1 || read[0] !== slot) return undefined;
  if (expr.kind === 'column')
    return expr.index < 0 ? undefined : { kind: 'column', name: expr.name };
  const stored = tryToStore(database, expr);
  const keys = table.indexes.flatMap((index) => index.keys);
  return stored && keys.find(({ expression }) => isSameStored(expression, stored))?.expression;
}

/** Reads an operator, one under ANY, or what a function implies, as a comparison that a search of the table can take. */
export function asSearchable(
  database: Database,
  item: TableItem,
  expr: Expr,
): Searchable | undefined {
  if (expr.kind === 'function')
    return isVolatile(expr) ? undefined : readImplied(database, item, expr);
  if ((expr.kind !== 'operator' && expr.kind !== 'any') || expr.args.length !== 2) return undefined;
  if (expr.callable.strict === false || isVolatile(expr)) return undefined;
  const [left, right] = expr.args;
  const { commutator } = expr.callable as OperatorDefinition;
  const swaps = commutator !== undefined && expr.kind === 'operator';
  return (
    readSides(database, item, expr, [left, expr.name, right]) ??
    (swaps ? readSides(database, item, expr, [right, commutator, left]) : undefined)
  );
}

function readImplied(database: Database, item: TableItem, call: Call): Searchable | undefined {
  const { implies = [] } = call.callable as FunctionDefinition;
  for (const { argument, operator, operandType, operand: make } of implies) {
    const others = call.args.filter((_, at) => at !== argument);
    const operand = callOf({ name: `${call.name}_operand`, call: make }, operandType, others);
    const searchable = readSides(database, item, call, [call.args[argument], operator, operand]);
    if (searchable) return { ...searchable, isLoose: true };
  }
  return undefined;
}

function readSides(
  database: Database,
  item: TableItem,
  call: Call,
  [left, operator, operand]: readonly [Expr, string, Expr],
): Searchable | undefined {
  const { registry } = database;
  const [uncast = left] = isIntegerCast(left) ? left.args : [];
  const target = asTarget(database, item, uncast);
  if (!target || slotsRead([operand]).includes(item.slot)) return undefined;
  const targetType = baseOf(uncast.type);
  const shared = { target, targetType, collation: call.inputCollation };

  if (call.kind === 'operator' && ORDERING.test(operator)) {
    const isWider = (INTEGERS[baseOf(operand.type).name] ?? 0) > (INTEGERS[targetType.name] ?? 64);
    const fitted = isWider ? clamped(operand, targetType) : widened(registry, operand, uncast);
    const loosened = isWider ? operator.replace(/^[<>]$/, '$&=') : operator;
    if (fitted)
      return {
        ...shared,
        operator: loosened,
        operand: fitted === operand ? operand : withinRange(fitted, operator),
        operandType: targetType,
        isLoose: isWider,
      };
  }
  const operandType = call.kind === 'any' ? (baseOf(operand.type).element as Type) : operand.type;
  const isKnown =
    uncast === left &&
    registry.findType(operandType.name) &&
    registry.resolveOperator(operator, [targetType, operandType]);
  return isKnown ? { ...shared, operator, operand, operandType } : undefined;
}

function isIntegerCast({ kind, type, args }: Expr): boolean {
  return (
    kind === 'cast' && (INTEGERS[type.name] ?? 0) > (INTEGERS[baseOf(args[0].type).name] ?? 64)
  );
}

/** An integer as the nearest value of a narrower type. */
function clamped(operand: Expr, type: Type): Expr {
  const limit = 2 ** ((INTEGERS[type.name] ?? 0) - 1);
  const call = (value: number | bigint): number =>
    Math.max(-limit, Math.min(limit - 1, Number(value)));
  return callOf({ name: 'clamp', call }, type, [operand]);
}

/** The indexes whose classes list a comparison, or what it implies, among their `operators` or their `distances`. */
export function indexesFor(
  { registry, settings }: Database,
  { table }: TableItem,
  { target, targetType, operator, operandType }: Searchable,
  role: 'operators' | 'distances' = 'operators',
): IndexInfo[] {
  const { implies = [] } =
    registry.resolveOperator(operator, [targetType, operandType])?.definition ?? {};
  const served = [operator, ...implies.map((implied) => implied.operator)];
  const isListed = (listed: ClassOperator): boolean =>
    served.includes(typeof listed === 'string' ? listed : listed.name);
  return table.indexes.filter(({ method, keys }) => {
    const usable = registry.method(method).capabilities.ordered ? keys.slice(0, 1) : keys;
    const key =
      settings.enableIndexScan && usable.find(({ expression }) => isSameStored(expression, target));
    return key && registry.operatorClass(method, targetType, key.opclass)[role]?.some(isListed);
  });
}

/**
 * Has a widened time never overflow. One beyond the range of timestamps lies between the last of
 * them and infinity, so it becomes whichever of these two the comparison cannot tell from it.
 */
function withinRange(widening: Expr, operator: string): Expr {
  if (widening.kind !== 'cast' || !widening.callable || widening.type.category !== 'D')
    return widening;
  const { callable, type } = widening;
  const bind = (site: CallSite) => {
    const convert = bindFunction(callable, site);
    const [from] = site.argumentTypes;
    return (value: unknown): unknown => {
      try {
        return convert(value);
      } catch (error) {
        if (!isCoppiceError(error) || error.code !== SqlState.datetimeOverflow) throw error;
        if (operator === '=') return null;
        const [below, above] = from.format(value).endsWith('BC')
          ? ['-infinity', '4714-11-24 00:00:00+00 BC']
          : ['294276-12-31 23:59:59.999999+00', 'infinity'];
        return type.parse(operator === '<' || operator === '>=' ? above : below);
      }
    };
  };
  return { ...widening, callable: { volatility: callable.volatility, bind } };
}
