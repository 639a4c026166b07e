import {
  CoppiceError,
  defineType,
  int8,
  isCoppiceError,
  SqlState,
  type Comparisons,
  type Type,
  type TypeDefinition,
} from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { LARGEST_OID } from '../schema/catalog-schema';

/** A type whose values are unsigned 32-bit numbers. */
export type OidType = Type<number, number | string, Comparisons<number | string>>;

/** The number that identifies an object in the catalog. */
export const oid: OidType = /* @__PURE__ */ defineUnsigned({
  name: 'oid',
  description: 'The number of an object in the catalog.',
  oid: 26,
  arrayOid: 1028,
  preferred: true,
});

/** A transaction number, which PostgreSQL's catalogs hold. */
export const xid: OidType = /* @__PURE__ */ defineUnsigned({
  name: 'xid',
  description: 'The number of a PostgreSQL transaction.',
  oid: 28,
  arrayOid: 1011,
  category: 'U',
});

/** The OID of a function. Its own text form is the number; SQL reads and writes the name. */
export const regproc: OidType = /* @__PURE__ */ defineAlias('regproc', 'function', 24, 1008);

/** The OID of a table or index. Its own text form is the number; SQL reads and writes the name. */
export const regclass: OidType = /* @__PURE__ */ defineAlias('regclass', 'relation', 2205, 2210);

/** The OID of a type. Its own text form is the number; SQL reads and writes the name. */
export const regtype: OidType = /* @__PURE__ */ defineAlias('regtype', 'type', 2206, 2211);

/** A signed number as an OID: negative ones wrap around, as in PostgreSQL. */
export function toOid(value: number | bigint, least = -(2 ** 31)): number {
  if (value >= least && value <= LARGEST_OID) return Number(value) >>> 0;
  const message = `value ${show(value)} is out of range for type oid`;
  throw new CoppiceError(SqlState.numericOutOfRange, message);
}

function parseOid(text: string): number {
  try {
    // A leading zero means octal here, unlike in the integer types.
    if (!text.includes('_')) return toOid(int8.parse(text.replace(/^(\s*[+-]?0)(?=\d)/, '$1o')));
  } catch (error) {
    if (!isCoppiceError(error) || error.code !== SqlState.invalidText) throw error;
  }
  throw new CoppiceError(SqlState.invalidText, `invalid input syntax for type oid: ${show(text)}`);
}

function defineAlias(name: string, of: string, oid: number, arrayOid: number): OidType {
  return defineUnsigned({
    name,
    description: `The OID of a ${of}.`,
    oid,
    arrayOid,
    parse: (text) => (text === '-' ? 0 : parseOid(text)),
    format: (value) => (value === 0 ? '-' : String(value)),
  });
}

function defineUnsigned(own: { name: string } & Partial<TypeDefinition<number>>): OidType {
  return defineType<number, number | string>({
    category: 'N',
    parse: parseOid,
    format: (value) => String(value),
    accepts: Number.isInteger,
    from: (input: number) => toOid(input, 0),
    width: 4,
    encode: (value, out) => out.u32(value),
    decode: (from) => from.u32(),
    compare: (a, b) => a - b,
    hash: (value) => value | 0,
    difference: (a, b) => a - b,
    ordinal: { of: (value) => value, isExact: () => true, restore: (ordinal) => ordinal },
    ...own,
  });
}
