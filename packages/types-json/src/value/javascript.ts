// The values that programs give and get, and their way into `jsonb`.
import { CoppiceError, SqlState } from '@coppice/core';
import type { Decimal } from '@coppice/core/decimal';
import { checkCharacters } from '../errors';
import type { Jsonb } from './jsonb-value';
import { ARRAY, OBJECT } from './layout';
import { plainDigits } from './text-form';
import { writeJsonb, type JsonbWriter } from './writer';

/** The type of {@link jsonNull}. */
export interface JsonNull {
  /** Tells it from an object, also across two copies of this package. */
  readonly typeName: 'jsonNull';
  /** Makes `JSON.stringify` write it as `null`. */
  toJSON(): null;
}

/** A whole document that is JSON's `null`. There, JavaScript's `null` is SQL's NULL. */
export const jsonNull: JsonNull = /* @__PURE__ */ Object.freeze({
  typeName: 'jsonNull',
  toJSON: () => null,
});

/** What stands in a `jsonb` array or object. A number that a float would change is a `Decimal`. */
export type JsonbPart =
  null | string | number | boolean | Decimal | JsonbPart[] | { [key: string]: JsonbPart };

/** What a `jsonb` column gives. */
export type JsonbDocument = NonNullable<JsonbPart> | JsonNull;

/** What a `jsonb` column takes. A string is a JSON string, never JSON text. */
export type JsonbInput = string | number | bigint | boolean | object;

export function fromJavaScript(input: unknown): Jsonb {
  return writeJsonb((writer) => write(writer, input));
}

function write(writer: JsonbWriter, input: unknown): void {
  switch (typeof input) {
    case 'string':
      return writer.string(checkCharacters(input, 'jsonb'));
    case 'boolean':
      return writer.boolean(input);
    case 'number':
    case 'bigint':
      if (typeof input === 'number' && !Number.isFinite(input)) throw cannotHold(input);
      return writer.number(plainDigits(String(input)));
    case 'object':
      return input === null ? writer.null() : writeObject(writer, input);
    default:
      throw cannotHold(input === undefined ? input : `a ${typeof input}`);
  }
}

function writeObject(writer: JsonbWriter, input: object): void {
  if (Array.isArray(input)) {
    const array = writer.open(ARRAY);
    for (const element of input) write(writer, element);
    return writer.close(array);
  }
  if (Object.getPrototypeOf(input) !== Object.prototype) {
    // Only an instance goes by its `typeName`: a plain object may have such a member.
    const typeName = Object.hasOwn(input, 'typeName')
      ? undefined
      : (input as Jsonb | Decimal).typeName;
    if (typeName === 'jsonb') return writer.value(input as Jsonb);
    if (typeName === 'numeric') {
      if (!(input as Decimal).isFinite) throw cannotHold(input);
      return writer.number(String(input));
    }
    const kind = Object.prototype.toString.call(input).slice('[object '.length, -1);
    if (kind === 'Date' && Number.isNaN(Number(input))) throw cannotHold('an invalid Date');
    if (kind !== 'Object' && kind !== 'Date' && !hasToJson(input)) throw cannotHold(`a ${kind}`);
  }
  const replaced = hasToJson(input) ? input.toJSON() : input;
  if (replaced !== input) return write(writer, replaced);

  const object = writer.open(OBJECT);
  for (const key of Object.keys(input)) {
    const value = (input as Record<string, unknown>)[key];
    if (value === undefined) continue;
    writer.string(checkCharacters(key, 'jsonb'));
    write(writer, value);
  }
  writer.close(object);
}

function hasToJson(input: object): input is { toJSON(): unknown } {
  return typeof (input as { toJSON?: unknown }).toJSON === 'function';
}

function cannotHold(what: unknown): CoppiceError {
  const message = `invalid input for type jsonb: JSON cannot hold ${String(what)}`;
  return new CoppiceError(SqlState.invalidText, message);
}
