// The methods that turn one scalar into another.
import { bool, float8, int4, int8, type Type } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { numeric, type Decimal } from '@coppice/core/decimal';
import { arithmetic, castBetween } from '../borrowed';
import type { Jsonb } from '../value/jsonb-value';
import { booleanValue, numberValue, stringValue } from '../value/writer';
import {
  convertDatetime,
  formatDatetime,
  roundDatetime,
  type DatetimeKind,
  type Zone,
} from './datetime';
import { readDatetime, readIsoDatetime } from './datetime-template';
import { failingSoftly, PathFailure, PathState } from './failure';
import { decimalOf, isJson, isKind, type Item } from './items';
import type { MethodCall } from './syntax';

/** A method gives `undefined` for an item of a kind that it does not take. */
type Method = (item: Item, args: readonly Jsonb[]) => Item | undefined;

const METHODS: Readonly<Record<string, Method | undefined>> = {
  abs: (item) => calculate('abs', item),
  floor: (item) => calculate('floor', item),
  ceiling: (item) => calculate('ceiling', item),
  integer: (item) => toInteger(item, int4),
  bigint: (item) => toInteger(item, int8),
  number: toDecimal,
  decimal: toDecimal,
  double(item) {
    if (!isNumeral(item)) return undefined;
    const float = converting(() => float8.parse(item.text()));
    return item.kind === 'number' ? item : finite(castBetween(float8, numeric)(float));
  },
  boolean(item) {
    if (isKind(item, 'number'))
      return booleanValue(converting(() => int4.parse(item.text())) !== 0);
    if (!isKind(item, 'string')) return item.kind === 'boolean' ? item : undefined;
    return /^\s|\s$/.test(item.text())
      ? undefined
      : booleanValue(converting(() => bool.parse(item.text())));
  },
  string(item) {
    if (!isJson(item)) return stringValue(formatDatetime(item));
    return item.isContainer || item.kind === 'null' ? undefined : stringValue(item.text());
  },
};

export function callMethod(call: MethodCall, item: Item, zone: Zone): Item {
  const method = METHODS[call.name];
  const result = method ? method(item, call.args) : toDatetime(call, item, zone);
  if (result) return result;
  const given = isJson(item) ? `the ${item.kind} ${show(item.text())}` : `a ${item.kind}`;
  const code = method ? PathState.notNumeric : PathState.invalidDatetime;
  throw new PathFailure(code, `the method .${call.name}() cannot be applied to ${given}`);
}

function isNumeral(item: Item): item is Jsonb {
  return item.kind === 'number' || item.kind === 'string';
}

function converting<Result>(convert: () => Result): Result {
  return failingSoftly(convert, PathState.notNumeric);
}

function finite(value: Decimal): Jsonb {
  if (value.isFinite) return numberValue(value);
  throw new PathFailure(PathState.notNumeric, `JSON has no number ${value}`);
}

function calculate(name: string, item: Item): Jsonb | undefined {
  const value = decimalOf(item);
  return value && numberValue(arithmetic(name)(value));
}

/** A number is rounded, but a string must be an integer already. */
function toInteger(item: Item, type: Type<number | bigint>): Jsonb | undefined {
  if (!isNumeral(item)) return undefined;
  const value = decimalOf(item);
  return numberValue(
    converting(() => (value ? castBetween(numeric, type)(value) : type.parse(item.text()))),
  );
}

function toDecimal(item: Item, args: readonly Jsonb[]): Jsonb | undefined {
  if (!isNumeral(item)) return undefined;
  const value = converting(() => numeric.parse(item.text()));
  const { modifier } = numeric;
  if (args.length === 0 || !value.isFinite || !modifier) return finite(value);
  const given = args.map((arg) => converting(() => int4.parse(arg.text())));
  const numbers = failingSoftly(() => modifier.validate(given));
  return finite(converting(() => modifier.apply(value, numbers, true)));
}

function toDatetime({ name, args: [arg] }: MethodCall, item: Item, zone: Zone): Item | undefined {
  if (!isKind(item, 'string')) return undefined;
  const text = item.text();
  if (name === 'datetime')
    return arg ? readDatetime(text, arg.text()) : readIsoDatetime(text, name);
  const digits = arg ? failingSoftly(() => int4.parse(arg.text()), PathState.invalidDatetime) : 6;
  const value = convertDatetime(readIsoDatetime(text, name), name as DatetimeKind, zone);
  return value && roundDatetime(value, digits);
}
