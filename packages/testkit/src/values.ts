import { type Type } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import fc from 'fast-check';
import { unlessRefused } from './conformance';
import { coreInputs } from './core-inputs';
import { anyOf } from './laws/groups';

/** Inputs of a type, as a program would pass them: a fast-check arbitrary, or a list. */
export type Inputs = fc.Arbitrary<unknown> | readonly unknown[];

/** Inputs by the name of their type. */
export type InputsByType = Readonly<Record<string, Inputs>>;

const LONGEST_SHOWN = 100;

/** Inputs of a type: those given for it, core's own, or made of those of its parts. */
export function inputsFor(type: Type, given: InputsByType): fc.Arbitrary<unknown> {
  const inputs = inputsOf(type, given);
  if (inputs) return inputs;
  const { name } = lackingIn(type);
  throw new TypeError(
    `There are no test values for type ${name}. Give them as { inputs: { ${name}: … } }.`,
  );
}

export function hasInputs(type: Type, given: InputsByType): boolean {
  return inputsOf(type, given) !== undefined;
}

/** The values of those inputs. */
export function valuesOf(type: Type, given: InputsByType): fc.Arbitrary<unknown> {
  return inputsFor(type, given).map((input) => type.input(input));
}

function inputsOf(type: Type, given: InputsByType): fc.Arbitrary<unknown> | undefined {
  if (Object.hasOwn(given, type.name)) {
    const inputs = given[type.name];
    if (!Array.isArray(inputs)) return inputs as fc.Arbitrary<unknown>;
    return inputs.length > 0 ? anyOf(inputs) : undefined;
  }
  const part = partOf(type);
  if (!part) return coreInputs(type);
  const parts = inputsOf(part, given);
  if (!parts || type.base) return parts;
  if (type.element) return fc.array(fc.option(parts), { maxLength: 4 });
  return type.kind === 'range' ? rangesOver(type, parts) : fc.array(parts, { maxLength: 3 });
}

/** The type whose inputs make those of a domain, an array, a range or a multirange. */
function partOf({ base, element, kind, parts }: Type): Type | undefined {
  return base ?? element ?? (kind === 'range' || kind === 'multirange' ? parts?.[0] : undefined);
}

function lackingIn(type: Type): Type {
  const part = partOf(type);
  return part ? lackingIn(part) : type;
}

/** Ranges with every kind of end. Bounds that make no range either way round give the empty one. */
function rangesOver(type: Type, ends: fc.Arbitrary<unknown>): fc.Arbitrary<unknown> {
  const end = fc.option(ends, { freq: 12 });
  const isRange = (input: unknown): boolean => unlessRefused(() => type.input(input)) !== undefined;
  return fc.tuple(end, end, fc.constantFrom('[)', '[]', '(]', '()')).map(
    ([a, b, bounds]) =>
      [
        { lower: a, upper: b, bounds },
        { lower: b, upper: a, bounds },
      ].find(isRange) ?? 'empty',
  );
}

/** A value's text form, cut short if it is long. */
export function showValue(type: Type, value: unknown): string {
  if (value === null) return 'NULL';
  let text: string;
  try {
    text = type.format(value);
  } catch {
    return show(value);
  }
  const cut = text.length > LONGEST_SHOWN ? `… (${text.length} characters)` : '';
  return `'${text.slice(0, LONGEST_SHOWN)}'${cut}`;
}

/** Whether two values cannot be told apart, field by field. NaN is itself; -0 is not 0. */
export function identical(left: unknown, right: unknown): boolean {
  if (Object.is(left, right)) return true;
  const pending = [[left, right]];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [a, b] = pair;
    if (Object.is(a, b)) continue;
    if (typeof a !== 'object' || typeof b !== 'object' || a === null || b === null) return false;
    if (a instanceof Date && Number(a) !== Number(b)) return false;
    if (isView(a)) {
      if (String(a) !== String(b)) return false;
      continue;
    }
    const fields = Object.entries(a);
    if (fields.length !== Object.keys(b).length) return false;
    for (const [name, value] of fields) pending.push([value, Reflect.get(b, name)]);
  }
  return true;
}

/** Whether a printable value lies in a buffer, which others may share. Its text then tells it apart. */
function isView(value: object): boolean {
  return 'typeName' in value && Object.values(value).some((field) => ArrayBuffer.isView(field));
}

/** A difference may round to 0, or be NaN between infinities, but never point the wrong way. */
export function signAgrees(difference: number, order: number): boolean {
  return !(difference > 0 && order <= 0) && !(difference < 0 && order >= 0);
}

/** Whether two distances differ by no more than rounding. */
export function isSameDistance(a: number, b: number): boolean {
  const margin = Math.min(Math.abs(a), Math.abs(b)) * 1e-12;
  return a === b || Object.is(a, b) || (margin < Infinity && Math.abs(a - b) <= margin);
}
