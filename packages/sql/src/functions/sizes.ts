// How much room tables and indexes take.
import { regclass } from '@coppice/catalog';
import {
  int8,
  numeric,
  text,
  type Database,
  type Decimal,
  type FunctionDefinition,
  type TableInfo,
} from '@coppice/core';
import { unsupported } from '../errors';
import { connected } from './state';

const UNITS = ['bytes', 'kB', 'MB', 'GB', 'TB', 'PB'];

/** The bytes that a table's rows take: none, if it has none. */
function tableBytes(database: Database, { name, options }: TableInfo): number {
  const { rows, bytes } = database.table(name).size();
  if (rows > 0) return bytes;
  if (options.vacuum_truncate !== false) return 0;
  throw unsupported('the size of the empty pages that vacuum_truncate = off keeps');
}

function indexBytes(database: Database, { indexes }: TableInfo): number {
  return indexes.reduce((sum, { name }) => sum + database.index(name).size().bytes, 0);
}

/** A size in the smallest unit that keeps it under five digits or so. */
function inUnits(bytes: bigint | Decimal): string {
  const [, sign, digits] = /^(-?)(\d*)/.exec(String(bytes)) as string[];
  if (digits === '') return `${bytes} PB`;
  const inUnit = (unit: number): bigint => (((BigInt(digits) * 2n) >> BigInt(unit * 10)) + 1n) / 2n;
  let unit = 0;
  while (unit < UNITS.length - 1 && inUnit(unit) >= 10 * 1024) unit++;
  return `${unit === 0 ? bytes : sign + inUnit(unit)} ${UNITS[unit]}`;
}

/** `pg_relation_size` and its like. */
export function sizeFunctions(): FunctionDefinition[] {
  const measuring = (name: string, parts: readonly (typeof tableBytes)[]): FunctionDefinition =>
    connected(
      name,
      [regclass],
      int8,
      ({ database }, wanted: number) => {
        const table = database.tables().find(({ oid }) => oid === wanted);
        if (table) return BigInt(parts.reduce((sum, part) => sum + part(database, table), 0));
        const index = database.indexes().find(({ oid }) => oid === wanted);
        return BigInt(
          index && parts.includes(tableBytes) ? database.index(index.name).size().bytes : 0,
        );
      },
      { volatility: 'volatile' },
    );
  return [
    measuring('pg_relation_size', [tableBytes]),
    measuring('pg_table_size', [tableBytes]),
    measuring('pg_indexes_size', [indexBytes]),
    measuring('pg_total_relation_size', [tableBytes, indexBytes]),
    ...[int8, numeric].map((type) => ({
      name: 'pg_size_pretty',
      parameters: [type],
      returns: text,
      call: inUnits,
      revision: 1,
    })),
  ];
}
