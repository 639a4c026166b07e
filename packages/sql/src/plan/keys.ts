import { type Registry } from '@coppice/core';
import { baseOf } from '@coppice/core/authoring';
import { allowedConversion } from '../bind/conversions';
import { isVolatile } from '../bind/expressions';
import { slotsRead } from '../bind/items';
import type { Expr } from '../bind/tree';
import type { KeyPair } from './steps';

/** An expression in a wider type of its category, as comparing the two types would make it. */
export function widened(registry: Registry, expr: Expr, { type }: Expr): Expr | undefined {
  const [from, to] = [baseOf(expr.type), baseOf(type)];
  if (from.name === to.name) return expr;
  const callable =
    from.category === to.category && allowedConversion(registry, from, to, 'implicit');
  return callable ? { kind: 'cast', type: to, args: [expr], callable, explicit: false } : undefined;
}

/** The conditions that equate something of the rows in `slots` with something from outside. */
export function equalityKeys(
  registry: Registry,
  conditions: readonly Expr[],
  slots: readonly number[],
): KeyPair[] {
  const isInside = (slot: number): boolean => slots.includes(slot);
  const isInner = (expr: Expr): boolean =>
    slotsRead([expr]).length > 0 && slotsRead([expr]).every(isInside);
  return conditions.flatMap((condition) => {
    if (condition.kind !== 'operator' || condition.name !== '=' || isVolatile(condition)) return [];
    // A user's own `=` need not agree with the type's order.
    const { object } = registry.originOf(condition.callable) ?? {};
    if (object?.kind === 'operator') return [];
    const [a, b] = isInner(condition.args[0]) ? condition.args : condition.args.toReversed();
    if (!b || !isInner(a) || slotsRead([b]).some(isInside)) return [];
    const outer = widened(registry, b, a);
    const inner = outer ? a : widened(registry, a, b);
    return inner?.type.compare
      ? { inner, outer: outer ?? b, collation: condition.inputCollation }
      : [];
  });
}
