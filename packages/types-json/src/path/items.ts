import { numeric, type Decimal } from '@coppice/core/decimal';
import type { JsonKind } from '../value/json-part';
import type { Jsonb } from '../value/jsonb-value';
import { compareParts } from '../value/order';
import { stringValue } from '../value/writer';
import { compareDatetimes, formatDatetime, type Datetime, type Zone } from './datetime';
import type { Comparison } from './syntax';

/** What a path gives, one after another. */
export type Item = Jsonb | Datetime;

/** True, false, or `null` for unknown. */
export type Truth = boolean | null;

export function isJson(item: Item): item is Jsonb {
  return 'bytes' in item;
}

export function isKind<Kind extends JsonKind>(
  item: Item,
  kind: Kind,
): item is Jsonb & { kind: Kind } {
  return item.kind === kind;
}

/** A date or a time leaves a path as a string. */
export function toJsonb(item: Item): Jsonb {
  return isJson(item) ? item : stringValue(formatDatetime(item));
}

/** The value of an item that is a number. */
export function decimalOf(item: Item): Decimal | undefined {
  return isKind(item, 'number') ? numeric.parse(item.text()) : undefined;
}

const VERDICTS: Readonly<Record<Comparison, (order: number) => boolean>> = {
  '==': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

/** Only scalars of one kind have an order. A null differs from everything else. */
export function compareItems(
  operator: Comparison | 'starts with',
  a: Item,
  b: Item,
  zone: Zone,
): Truth {
  if (operator === 'starts with')
    return isKind(a, 'string') && isKind(b, 'string') ? a.text().startsWith(b.text()) : null;
  if ((a.kind === 'null') !== (b.kind === 'null')) return operator === '!=';
  let order: number | undefined;
  if (!isJson(a)) order = isJson(b) ? undefined : compareDatetimes(a, b, zone);
  else if (isKind(b, a.kind) && !a.isContainer) order = compareParts(a, b);
  return order === undefined ? null : VERDICTS[operator](order);
}
