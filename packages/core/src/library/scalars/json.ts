import { CoppiceError, messageOf } from '../../base/error';
import type { Json } from '../../base/json';
import { SqlState } from '../../base/sql-state';
import { defineType } from '../../contracts/types/define-type';
import type { Type } from '../../contracts/types/type';
import { invalidSyntax } from './errors';
import { checkText, decodeUtf8 } from './text';

type JsonInput = string | number | boolean | object;
type NoOperands = Record<never, never>;

/**
 * A JSON document, stored as written, which comes out parsed. It has no order.
 *
 * Objects, arrays, numbers and booleans go in as they are. A string is taken as JSON text, so the
 * JSON string `"a"` goes in as `'"a"'`. To write back whatever was read, use {@link asJson}.
 */
export const json: Type<string, JsonInput, NoOperands, Json> = /* @__PURE__ */ defineType<
  string,
  JsonInput,
  NoOperands,
  Json
>({
  name: 'json',
  description: 'An object, array, number or boolean, or JSON text.',
  oid: 114,
  arrayOid: 199,
  parse: checkJson,
  format: (value) => value,
  accepts: (input) => input !== null && ['object', 'number', 'boolean'].includes(typeof input),
  from: asJson,
  present: (value) => JSON.parse(value) as Json,
  encode: (value, out) => out.utf8(value),
  decode: (from, length) => from.utf8(length),
  receive: (from, length) => checkJson(decodeUtf8(from.raw(length))),
});

/**
 * The JSON text of any value, which a `json` column takes. So `asJson(row.doc)` writes back what was
 * read, even a string or a JSON null, which by themselves are JSON text and NULL.
 */
export function asJson(value: unknown): string {
  try {
    const document = JSON.stringify(value, refuseLoss) as string | undefined;
    if (document === undefined) throw new TypeError('JSON cannot hold undefined');
    return document;
  } catch (cause) {
    const message = `invalid input for type json: ${messageOf(cause).split('\n')[0]}`;
    throw new CoppiceError(SqlState.invalidText, message, { cause });
  }
}

function checkJson(text: string): string {
  try {
    JSON.parse(text);
  } catch (error) {
    const refusal = invalidSyntax(
      'json',
      text,
      `A string is read as JSON text: ${messageOf(error)}`,
    );
    throw Object.assign(refusal, { hint: 'To store the string itself, pass asJson(value).' });
  }
  return checkText(text);
}

/** Stops at what `JSON.stringify` would silently turn into `null` or `{}`, or leave out. */
function refuseLoss(_key: string, value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) {
    throw new TypeError(`JSON cannot hold ${value}`);
  }
  if (value === undefined || value === null || Array.isArray(value)) return value;
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (['Object', 'String', 'Number', 'Boolean'].includes(kind)) return value;
  throw new TypeError(`JSON cannot hold a ${kind}`);
}
