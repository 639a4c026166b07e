import { show, type Type } from '@coppice/core';
import fc from 'fast-check';

/** Inputs of a type, as a program would pass them: a fast-check arbitrary, or a list. */
export type Inputs = fc.Arbitrary<unknown> | readonly unknown[];

/** Inputs by the name of their type. */
export type InputsByType = Readonly<Record<string, Inputs>>;

const LONGEST_SHOWN = 100;

/** A few small numbers that repeat, among numbers from the whole range. */
function integers(bits: number): fc.Arbitrary<number> {
  const limit = 2 ** (bits - 1);
  return fc.oneof(fc.integer({ min: -20, max: 20 }), fc.integer({ min: -limit, max: limit - 1 }));
}

function floats(any: fc.Arbitrary<number>): fc.Arbitrary<number> {
  const special = fc.constantFrom(0, -0, NaN, Infinity, -Infinity);
  const quarters = fc.integer({ min: -4000, max: 4000 }).map((count) => count / 4);
  return fc.oneof(quarters, quarters, quarters, any, any, special);
}

// U+FF5E and U+1F600 order differently in UTF-8 and UTF-16, and é and è share their first byte.
const CHARACTERS = ['a', 'a', 'b', 'c', 'A', ' ', 'é', 'è', '\uff5e', '\u{1f600}'];

const CORE_INPUTS: Readonly<Record<string, () => fc.Arbitrary<unknown>>> = {
  bool: () => fc.boolean(),
  int2: () => integers(16),
  int4: () => integers(32),
  int8: () =>
    fc.oneof(
      fc.bigInt(-20n, 20n),
      fc.bigInt(2n ** 53n - 9n, 2n ** 53n + 9n),
      fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    ),
  float4: () => floats(fc.float()),
  float8: () => floats(fc.double()),
  text: () =>
    fc
      .tuple(
        fc.constantFrom('', '', 'shared prefix '),
        fc.string({ unit: fc.constantFrom(...CHARACTERS), maxLength: 8 }),
      )
      .map((parts) => parts.join('')),
  bytea: () => fc.array(fc.constantFrom(0, 0, 1, 92, 255)).map((bytes) => Uint8Array.from(bytes)),
  uuid: () =>
    fc.oneof(
      fc.uuid(),
      fc.nat(99).map((last) => `${last}`.padStart(32, '0')),
    ),
  json: () => fc.json({ maxDepth: 2 }),
};

/** Awkward and ordinary inputs for one of core's base types; `undefined` for any other type. */
export function coreInputs(type: Pick<Type, 'name'>): fc.Arbitrary<unknown> | undefined {
  return Object.hasOwn(CORE_INPUTS, type.name) ? CORE_INPUTS[type.name]() : undefined;
}

/** Inputs of a type: those given for it, core's own, or arrays of its elements. */
export function inputsFor(type: Type, given: InputsByType): fc.Arbitrary<unknown> {
  const inputs = inputsOf(type, given);
  if (inputs) return inputs;
  throw new TypeError(
    `There are no test values for type ${type.name}. Give them as { inputs: { ${type.name}: … } }.`,
  );
}

/** The values of those inputs. */
export function valuesOf(type: Type, given: InputsByType): fc.Arbitrary<unknown> {
  return inputsFor(type, given).map((input) => type.input(input));
}

function inputsOf(type: Type, given: InputsByType): fc.Arbitrary<unknown> | undefined {
  if (Object.hasOwn(given, type.name)) {
    const inputs = given[type.name];
    if (!Array.isArray(inputs)) return inputs as fc.Arbitrary<unknown>;
    return inputs.length > 0
      ? fc.noBias(fc.nat(inputs.length - 1)).map((at) => inputs[at])
      : undefined;
  }
  if (type.base) return inputsOf(type.base, given);
  if (!type.element) return coreInputs(type);
  const elements = inputsOf(type.element, given);
  return elements && fc.array(fc.option(elements), { maxLength: 4 });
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
    const fields = Object.entries(a);
    if (fields.length !== Object.keys(b).length) return false;
    for (const [name, value] of fields) pending.push([value, Reflect.get(b, name)]);
  }
  return true;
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
