import {
  defineType,
  type ByteReader,
  type ByteWriter,
  type Collation,
  type Comparator,
  type Settings,
  type Type,
  type TypeDefinition,
} from '@coppice/core';
import { baseOf, combineHashes, comparatorOf } from '@coppice/core/authoring';
import { sqlError } from '../errors';
import { joinFields, splitFields } from './record-text';

/** A field of a composite type or of an anonymous row. */
export interface Field {
  readonly name: string;
  /** Its number from 1, which it keeps when other fields come and go. */
  readonly number: number;
  readonly type: Type;
  readonly modifier?: readonly number[];
  readonly collation?: Collation;
}

/** The value of a row: those of its fields, in order. */
export type Row = readonly unknown[];

/** The fields of a row type or of a domain over one, or `undefined` for any other type. */
export function fieldsOf(type: Type): readonly Field[] | undefined {
  return (baseOf(type) as { fields?: readonly Field[] }).fields;
}

/** The type of rows with these columns, which has no name of its own. */
export function anonymousRecord(columns: readonly { name: string; type: Type }[]): Type {
  return definedRecord(columns.map(({ name, type }) => ({ name, type })));
}

/** The same for a column definition list, whose lengths and precisions count. */
export function definedRecord(columns: readonly Omit<Field, 'number'>[]): Type {
  const fields = columns.map((column, at) => ({ ...column, number: at + 1 }));
  return recordType({ name: 'record', kind: 'pseudo', category: 'P', oid: 2249 }, fields, {
    parse() {
      throw sqlError('featureNotSupported', 'input of anonymous composite types is not supported');
    },
  });
}

/** A named row type. A program sees its values as objects with a property for each field. */
export function compositeType(name: string, fields: readonly Field[]): Type {
  return recordType({ name, kind: 'composite', category: 'C' }, fields);
}

function recordType(
  identity: Pick<TypeDefinition<Row>, 'name' | 'kind' | 'category' | 'oid'>,
  fields: readonly Field[],
  overrides: Partial<Pick<TypeDefinition<Row, object>, 'parse'>> = {},
): Type {
  const convert = <To>(values: Row, each: (value: never, field: Field) => To): (To | null)[] =>
    fields.map((field, at) =>
      (values[at] ?? null) === null ? null : each(values[at] as never, field),
    );
  const fit = (value: unknown, { type, modifier }: Field): unknown =>
    modifier && type.modifier ? type.modifier.apply(value, modifier, false) : value;
  const read = (part: string, { type, modifier }: Field, settings: Settings): unknown =>
    (modifier && type.modifier?.readLiteral?.(part, modifier)) ?? type.parse(part, settings);
  const names = new Set(fields.map(({ name }) => name));

  const definition: TypeDefinition<Row, object> & { fields: readonly Field[] } = {
    ...identity,
    description: `A row of ${[...names].join(', ')}.`,
    fields,
    parts: fields.map(({ type }) => type),
    parse: (text, settings) =>
      convert(splitFields(text, fields.length), (part, field) =>
        fit(read(part, field, settings), field),
      ),
    format: (row, settings) =>
      joinFields(convert(row, (value, { type }) => type.format(value, settings))),
    accepts: (input) =>
      typeof input === 'object' &&
      input !== null &&
      Object.prototype.toString.call(input) === '[object Object]' &&
      Object.keys(input).every((name) => names.has(name)),
    from: (input: Record<string, unknown>, settings) =>
      convert(
        fields.map(({ name }) => (Object.hasOwn(input, name) ? input[name] : null)),
        (value, field) => fit(field.type.input(value, settings), field),
      ),
    present(row) {
      const shown = convert(row, (value, { type }) => (type.present ? type.present(value) : value));
      return Object.fromEntries(fields.map(({ name }, at) => [name, shown[at]]));
    },
    encode: (row, out) => encodeRow(fields, row, out),
    decode: (from, length) => decodeRow(fields, from, length),
    send: (row, out) => sendRow(fields, row, out),
    receive: (from) => receiveRow(fields, from),
    compare: rowComparator(fields),
    hash: (row) =>
      convert(row, (value, { type }) => type.hash(value)).reduce<number>(
        (hash, part) => combineHashes(hash, part ?? 0),
        1,
      ),
    ...overrides,
  };
  return defineType(definition);
}

/** Orders rows field by field, NULL last. There is no order if a field has none. */
function rowComparator(fields: readonly Field[]): Comparator<Row> | undefined {
  const orders = fields.map(({ type, collation }) => comparatorOf(type, collation));
  if (!orders.every((compare) => compare !== undefined)) return undefined;
  return (a, b) => {
    for (let at = 0; at < orders.length; at++) {
      const order =
        a[at] === null || b[at] === null
          ? Number(a[at] === null) - Number(b[at] === null)
          : orders[at](a[at], b[at]);
      if (order !== 0) return order;
    }
    return 0;
  };
}

// The stored form has the number, length and bytes of each field that is not NULL. So adding or
// dropping a field rewrites no row.
function encodeRow(fields: readonly Field[], row: Row, out: ByteWriter): void {
  for (const [at, { number, type }] of fields.entries()) {
    if (row[at] === null) continue;
    const start = out.varint(number).beginSized();
    type.encode(row[at], out);
    out.endSized(start);
  }
}

function decodeRow(fields: readonly Field[], from: ByteReader, length: number): Row {
  const row = new Array<unknown>(fields.length).fill(null);
  for (const end = from.position + length; from.position < end;) {
    const number = from.varint();
    const size = from.varint();
    const next = from.position + size;
    const at = fields.findIndex((field) => field.number === number);
    if (at >= 0) row[at] = fields[at].type.decode(from, size);
    from.position = next;
  }
  return row;
}

const NULL_LENGTH = 0xffffffff;

function sendRow(fields: readonly Field[], row: Row, out: ByteWriter): void {
  out.u32(fields.length);
  for (const [at, { type }] of fields.entries()) {
    const bytes = row[at] === null ? undefined : type.toBinary(row[at]);
    out.u32(type.oid ?? 0).u32(bytes?.length ?? NULL_LENGTH);
    if (bytes) out.raw(bytes);
  }
}

function receiveRow(fields: readonly Field[], from: ByteReader): Row {
  const count = from.u32();
  if (count !== fields.length) {
    throw sqlError('datatypeMismatch', `wrong number of fields: ${count}, not ${fields.length}`);
  }
  return fields.map(({ type }) => {
    from.u32();
    const length = from.u32();
    return length === NULL_LENGTH ? null : type.fromBinary(from.raw(length));
  });
}
