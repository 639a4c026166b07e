import { defineType, type Comparisons, type Type } from '@coppice/core';
import { fromJavaScript, type JsonbDocument, type JsonbInput } from './value/javascript';
import { copyJsonb, type Jsonb } from './value/jsonb-value';
import { compareJsonb, hashJsonb } from './value/order';
import { toJavaScript } from './value/present';
import { parseJsonb } from './value/text-form';
import { versionedText } from './versioned-text';

/** The operands of a `jsonb` column's operators. */
export interface JsonbOperands extends Comparisons<JsonbInput> {
  /** Contains: has all that the operand has, in the same places. */
  '@>': JsonbInput;
  /** Is contained in. */
  '<@': JsonbInput;
  /** Has this key, or this string as an element. */
  '?': string;
  /** Has any of these keys. */
  '?|': readonly string[];
  /** Has all of these keys. */
  '?&': readonly string[];
  /** This path finds something, as in `$.tags[*] ? (@ == "new")`. */
  '@?': string;
  /** This path's condition is true, as in `$.price < 10`. */
  '@@': string;
}

/** The type of {@link jsonb}. */
export interface JsonbType extends Type<Jsonb, JsonbInput, JsonbOperands, JsonbDocument> {
  /** The same type, with documents that the compiler holds to a shape. Nothing checks them at run time. */
  of<Document>(): Type<Jsonb, Document, JsonbOperands, Document>;
}

/**
 * A JSON document that can be searched, compared and indexed. It needs the plugin `jsonbs`.
 *
 * It goes in and comes out as a JavaScript value. To store JSON text, give `jsonb.parse(text)`.
 */
export const jsonb: JsonbType = /* @__PURE__ */ declareJsonb();

function declareJsonb(): JsonbType {
  const type = defineType<Jsonb, JsonbInput, JsonbOperands, JsonbDocument>({
    name: 'jsonb',
    description: 'An object, array, string, number or boolean, or jsonNull.',
    oid: 3802,
    arrayOid: 3807,
    parse: parseJsonb,
    format: String,
    formatJson: String,
    accepts: (input) => input !== null && /^(object|number|bigint|boolean)$/.test(typeof input),
    from: fromJavaScript,
    fromString: fromJavaScript,
    present: toJavaScript,
    encode: ({ bytes, start, end }, out) => out.raw(bytes, start, end),
    decode: (from, length) => copyJsonb(from, from.skip(length), from.position),
    ...versionedText(parseJsonb),
    compare: compareJsonb,
    hash: hashJsonb,
  });
  return Object.assign(type, { of: () => type as never });
}
