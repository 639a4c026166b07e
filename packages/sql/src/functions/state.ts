// Functions of the connection's state: its clock, its sequences and its variables.
import { regclass } from '@coppice/catalog';
import { bool, int8, text, timestamptz } from '@coppice/core';
import { bindFunction } from '@coppice/core/authoring';
import type { FunctionDefinition, Implementation, Settings, TypeRef } from '@coppice/core';
import { findConnection, requireConnection, type Connection } from '../connection/connection';
import { sqlError } from '../errors';
import { quoteIdentifier, readName } from '../parse/identifiers';
import { withNames } from '../types/object-names';
import type { SqlFunction } from '../types/signature';

/** A function that is given the connection before its arguments. */
export function connected(
  name: string,
  parameters: readonly TypeRef[],
  returns: TypeRef,
  call: (connection: Connection, ...values: never[]) => unknown,
  more: Partial<SqlFunction> = {},
): SqlFunction {
  const bind =
    ({ settings }: { settings: Settings }): Implementation =>
    (...values) =>
      call(requireConnection(settings), ...values);
  return { name, parameters, returns, bind, volatility: 'stable', ...more };
}

const WRITES = { volatility: 'volatile', writes: true } as const;

/** A clock. Outside a statement, as in a default that the typed API fills in, it shows the present. */
function clock(
  name: string,
  read: (connection: Connection) => number | undefined,
): FunctionDefinition {
  const bind =
    ({ settings }: { settings: Settings }): Implementation =>
    () => {
      const connection = findConnection(settings);
      return timestamptz.input(new Date((connection && read(connection)) ?? Date.now()));
    };
  return {
    name,
    parameters: [],
    returns: timestamptz,
    bind,
    volatility: name === 'clock_timestamp' ? 'volatile' : 'stable',
  };
}

function statementStart(connection: Connection): number | undefined {
  return connection.depth > 0 ? (connection.startedAt ??= Date.now()) : undefined;
}

/** When the transactions that typed calls began were first asked for the time. */
const typedStarts = /* @__PURE__ */ new WeakMap<object, number>();

function transactionStart(connection: Connection): number | undefined {
  const { block } = connection;
  const outermost = block ? undefined : connection.levels().at(-1);
  if (!outermost) return block?.startedAt ?? statementStart(connection);
  if (!typedStarts.has(outermost))
    typedStarts.set(outermost, statementStart(connection) ?? Date.now());
  return typedStarts.get(outermost);
}

function setValue(connection: Connection, name: string, value: bigint, isTaken = true): bigint {
  const sequence = connection.database.sequence(readName(name));
  const { min, max } = sequence.info;
  if (value < min || value > max) {
    throw sqlError(
      'numericOutOfRange',
      `value ${value} is out of bounds for sequence "${name}" (${min}..${max})`,
    );
  }
  sequence.restart(value);
  return isTaken ? sequence.next() : value;
}

function sequenceFunctions(): FunctionDefinition[] {
  const nextValue = ({ database }: Connection, name: string): bigint =>
    database.sequence(readName(name)).next();
  const currentValue = ({ database }: Connection, name: string): bigint => {
    const value = database.sequence(readName(name)).current();
    if (value !== undefined) return value;
    const message = `sequence "${name}" has not given this session a value yet`;
    throw sqlError('notInPrerequisiteState', message);
  };
  const ownedSequence = (
    { database }: Connection,
    tableName: string,
    column: string,
  ): string | null => {
    const { name: table, columns } = database.table(readName(tableName)).info;
    if (!columns.some(({ name }) => name === column))
      throw sqlError('undefinedColumn', `column "${column}" of relation "${table}" does not exist`);
    const owned = database.schema.sequences.find(
      ({ ownedBy }) => ownedBy?.table === table && ownedBy.column === column,
    );
    return owned ? `public.${quoteIdentifier(owned.name)}` : null;
  };
  const byName = [
    connected('nextval', [text], int8, nextValue, WRITES),
    connected('currval', [text], int8, currentValue, { volatility: 'volatile' }),
    connected('setval', [text, int8], int8, setValue, WRITES),
    connected('setval', [text, int8, bool], int8, setValue, WRITES),
  ];
  return [
    ...byName,
    ...byName.map(takingRegclass),
    connected('pg_get_serial_sequence', [text, text], text, ownedSequence),
  ];
}

/** A function of a sequence's name as one of its OID. */
function takingRegclass(byName: SqlFunction): SqlFunction {
  return {
    ...byName,
    yields: true,
    parameters: [regclass, ...byName.parameters.slice(1)],
    bind(site) {
      const call = bindFunction(byName, site);
      return (oid: number, ...rest: unknown[]) =>
        call(withNames(requireConnection(site.settings).database, regclass).format(oid), ...rest);
    },
  };
}

/** `now`, `nextval`, `current_setting` and their like. */
export function stateFunctions(): FunctionDefinition[] {
  const setting = ({ variables }: Connection, name: string, isOptional = false): string | null =>
    isOptional && !variables.has(name) ? null : variables.get(name);
  const configure = (
    connection: Connection,
    name: string,
    value: string,
    isLocal: boolean,
  ): string => {
    connection.setVariable(name, value, isLocal);
    return isLocal && !connection.database.currentTransaction
      ? value
      : connection.variables.get(name);
  };
  return [
    clock('now', transactionStart),
    clock('transaction_timestamp', transactionStart),
    clock('statement_timestamp', statementStart),
    clock('clock_timestamp', () => undefined),
    ...sequenceFunctions(),
    connected('current_setting', [text], text, setting),
    connected('current_setting', [text, bool], text, setting),
    connected('set_config', [text, text, bool], text, configure, { volatility: 'volatile' }),
    { name: 'current_schema', parameters: [], returns: text, call: () => 'public' },
    {
      name: 'version',
      parameters: [],
      returns: text,
      call: () => 'Coppice, with the dialect of PostgreSQL 18',
    },
  ];
}
