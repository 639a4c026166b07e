import { defineType, text, type Type } from '@coppice/core';
import { sqlError } from '../errors';

/** A type that signatures and expressions have, but no column. Its values are strings. */
export function pseudoType(name: string, oid?: number, kind = 'pseudo'): Type {
  const parse = (input: string): string => {
    if (kind === 'pseudo' && name !== 'internal') return input;
    throw sqlError('featureNotSupported', `cannot accept a value of type ${name}`);
  };
  return defineType<string>({
    name,
    oid,
    kind,
    category: name === 'unknown' ? 'X' : 'P',
    parse,
    format: (value) => value,
    accepts: () => false,
    from: parse,
    encode: text.encode,
    decode: text.decode,
  });
}

/** The type of a quoted literal, a NULL or a parameter, until its context gives it one. */
export const unknown: Type = /* @__PURE__ */ pseudoType('unknown', 705);

/** The result of a function that has none. */
export const voidType: Type = /* @__PURE__ */ pseudoType('void', 2278);

/** What a type's input function takes, and its output function gives. */
export const cstring: Type = /* @__PURE__ */ pseudoType('cstring', 2275);

/** Stands in a signature for a value that SQL cannot make, as in an index's support functions. */
export const internal: Type = /* @__PURE__ */ pseudoType('internal', 2281);

/** The result of a function that returns `record`, until a column definition list says more. */
export const openRecord: Type = /* @__PURE__ */ pseudoType('record', 2249);

/** Whether a type is still to be decided. */
export function isUnknown(type: Type): boolean {
  return type === unknown;
}
