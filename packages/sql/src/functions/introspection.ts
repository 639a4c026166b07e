// Functions that tell of types and of the schema.
import {
  nameOfOid,
  oid,
  oidvector,
  regclass,
  regproc,
  regtype,
  typeOid,
  typeWithOid,
} from '@coppice/catalog';
import { arrayElements, bool, int4, isCoppiceError, SqlState, text } from '@coppice/core';
import type { CoppiceError, Database, FunctionDefinition, Type } from '@coppice/core';
import { resolveType } from '../bind/type-names';
import { requireConnection, type Connection } from '../connection/connection';
import { expressionToSql } from '../deparse/expression';
import { constraintToSql, describeIndex } from '../deparse/tables';
import type { DomainData } from '../objects/types';
import { quoteIdentifier } from '../parse/identifiers';
import { intervalFieldsToSql } from '../types/interval-fields';
import { parseTypeName, withNames } from '../types/object-names';
import { any, anyRecord } from '../types/patterns';
import { connected } from './state';

/** `pg_typeof`. */
export const typeOf: FunctionDefinition = {
  name: 'pg_typeof',
  parameters: [any],
  returns: regtype,
  strict: false,
  volatility: 'stable',
  bind:
    ({ argumentTypes, settings }) =>
    () =>
      typeOid(requireConnection(settings).database, argumentTypes[0]),
};

/** What `work` gives, or the error of Coppice's that it throws. */
function attempt<Result>(work: () => Result): { value?: Result; error?: CoppiceError } {
  try {
    return { value: work() };
  } catch (error) {
    if (isCoppiceError(error)) return { error };
    throw error;
  }
}

function inputError(
  { database }: Connection,
  input: string,
  typeName: string,
): CoppiceError | undefined {
  const { type, modifier } = resolveType(database, parseTypeName(typeName));
  const { error } = attempt(() => {
    const value =
      (modifier && type.modifier?.readLiteral?.(input, modifier)) ??
      withNames(database, type).parse(input, database.settings);
    if (modifier) type.modifier?.apply(value, modifier, false);
  });
  // A label that is not committed yet is no fault of the text.
  if (error?.code === SqlState.unsafeNewEnumValue) throw error;
  return error;
}

function errorInfo(connection: Connection, input: string, typeName: string): unknown[] {
  const error = inputError(connection, input, typeName);
  return [error?.message, error?.detail, error?.hint, error?.code].map((part) => part ?? null);
}

function formatType(
  { database }: Connection,
  type: number | null,
  modifier: number | null,
): string | null {
  if (type === null) return null;
  const name = withNames(database, regtype).format(type);
  if (modifier === null) return name;
  // Without a length, `character` would mean one character.
  if (modifier < 0) return name.replace(/^character(?! varying)/, 'bpchar');
  if (name.startsWith('interval'))
    return name.replace(
      'interval',
      `$&${intervalFieldsToSql([modifier >> 16, modifier & 0xffff])}`,
    );
  // PostgreSQL packs a modifier into one number, most of them with 4 added.
  const packed = /^(character|numeric)/.test(name) ? modifier - 4 : modifier;
  const numbers = name.startsWith('numeric') ? [packed >> 16, (packed << 21) >> 21] : [packed];
  const items = typeWithOid(database, type)?.modifier?.format?.(numbers) ?? numbers;
  return name.replace(/( with(out)? time zone)?(\[\])?$/, `(${items.join(',')})$&`);
}

function commentOn({ schema }: Database, wanted: number, column = 0): string | null {
  const parts = schema.tables.flatMap((table) => [table, ...table.indexes, ...table.constraints]);
  const found = [...parts, ...schema.sequences, ...schema.objects].find(
    (each) => each.oid === wanted,
  );
  const columns = schema.tables.find((table) => table.oid === wanted)?.columns;
  return (column === 0 ? found : columns?.find(({ number }) => number === column))?.comment ?? null;
}

/** Only the catalog knows the OIDs of a NOT NULL constraint, and of those of domains. */
function derivedDefinition(database: Database, wanted: number): string | null {
  const row = database.table('pg_constraint').where('oid', '=', wanted).first();
  if (row?.contypid) {
    if (row.contype === 'n') return 'NOT NULL';
    const domain = database.schema.objects.find((each) => each.oid === row.contypid);
    const { base, checks } = domain?.data as DomainData;
    const { check } = checks.find(({ name }) => name === row.conname) ?? checks[0];
    const columns = [{ name: 'value', type: database.registry.type(base) }];
    return `CHECK (${expressionToSql(database, check, columns)})`;
  }
  if (row?.contype !== 'n') return null;
  const [number] = row.conkey as number[];
  const table = database.tables().find((each) => each.oid === row.conrelid);
  const column = table?.columns.find((each) => each.number === number);
  return column ? `NOT NULL ${quoteIdentifier(column.name)}` : null;
}

/** Each `name=value` of a list such as `reloptions`, as a row. */
function splitOptions(_: Connection, options: readonly (string | null)[]): (string | null)[][] {
  return arrayElements(options).flatMap((option) => {
    if (option === null) return [];
    const [name, ...rest] = option.split('=');
    return [[name, rest.length > 0 ? rest.join('=') : null]];
  });
}

function definitionFunctions(): FunctionDefinition[] {
  const indexDefinition = (
    { database }: Connection,
    wanted: number,
    isPretty = false,
  ): string | null => {
    const index = database.indexes().find((each) => each.oid === wanted);
    return index ? describeIndex(database, index, !isPretty) : null;
  };
  const keyDefinition = ({ database }: Connection, wanted: number, key: number): string | null => {
    const index = database.indexes().find((each) => each.oid === wanted);
    if (!index) return null;
    const { columns } = database.table(index.table).info;
    const keys = index.keys.map(({ expression }) => expressionToSql(database, expression, columns));
    return [...keys, ...index.include.map(quoteIdentifier)][key - 1] ?? '';
  };
  const constraintDefinition = ({ database }: Connection, wanted: number): string | null => {
    const [definition] = database.tables().flatMap((table) => {
      return table.constraints
        .filter((each) => each.oid === wanted)
        .map((each) => constraintToSql(database, table, each));
    });
    return definition ?? derivedDefinition(database, wanted);
  };
  const comment = ({ database }: Connection, wanted: number): string | null =>
    commentOn(database, wanted);
  return [
    connected('pg_get_indexdef', [oid], text, indexDefinition),
    connected('pg_get_constraintdef', [oid], text, constraintDefinition),
    connected(
      'pg_get_indexdef',
      [oid, int4, bool],
      text,
      (connection, wanted: number, key: number, isPretty: boolean) =>
        key === 0
          ? indexDefinition(connection, wanted, isPretty)
          : keyDefinition(connection, wanted, key),
    ),
    connected('pg_get_constraintdef', [oid, bool], text, constraintDefinition),
    connected('obj_description', [oid], text, comment),
    connected('obj_description', [oid, text], text, comment),
    connected('col_description', [oid, int4], text, ({ database }, table: number, column: number) =>
      commentOn(database, table, column),
    ),
  ];
}

/** `pg_input_is_valid`, `format_type`, `pg_get_indexdef` and their like. */
export function introspectionFunctions(): FunctionDefinition[] {
  const outputs = ['message', 'detail', 'hint', 'sql_error_code'].map((name) => ({
    name,
    type: text,
  }));
  const lookUp = (type: Type): FunctionDefinition =>
    connected(
      `to_${type.name}`,
      [text],
      type,
      ({ database }, name: string) => attempt(() => withNames(database, type).parse(name)).value,
    );
  return [
    typeOf,
    connected(
      'pg_input_is_valid',
      [text, text],
      bool,
      (connection, input: string, type: string) => !inputError(connection, input, type),
    ),
    connected('pg_input_error_info', [text, text], anyRecord, errorInfo, {
      outputs,
      parameterNames: ['value', 'type_name'],
    }),
    connected('format_type', [oid, int4], text, formatType, { strict: false }),
    connected('oidvectortypes', [oidvector], text, (connection, types: readonly number[]) =>
      types.map((type) => formatType(connection, type, null)).join(', '),
    ),
    connected('pg_options_to_table', [text.array], anyRecord, splitOptions, {
      returnsSet: true,
      parameterNames: ['options_array'],
      outputs: ['option_name', 'option_value'].map((name) => ({ name, type: text })),
    }),
    lookUp(regtype),
    lookUp(regclass),
    lookUp(regproc),
    // Every namespace is on the search path.
    ...Object.entries({ table: 'pg_class', type: 'pg_type', function: 'pg_proc' } as const).map(
      ([kind, catalog]) =>
        connected(`pg_${kind}_is_visible`, [oid], bool, ({ database }, wanted: number) =>
          nameOfOid(database, catalog, wanted) === undefined ? null : true,
        ),
    ),
    ...definitionFunctions(),
  ];
}
