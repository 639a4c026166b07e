import type { Scanner } from '../contracts/am/scan';
import type { Expression } from '../contracts/api/expression';
import { invalidArgument } from '../base/arguments';
import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { Scope } from './expression/compile';
import type { VersionMarks } from './rows/version-marks';
import type { Type } from '../contracts/types/type';
import type { ColumnStatistics } from './column-statistics';
import type { Host } from './host';
import type { OpenIndex } from './open-index';

/** Rows that can be queried: a stored table, or one that a plugin computes. */
export interface Source extends Scope {
  readonly host: Host;
  /** Its OID; 0 if it is computed. */
  readonly oid: number;
  readonly name: string;
  readonly columns: readonly {
    readonly name: string;
    readonly type: Type;
    readonly nullable: boolean;
    readonly collation?: string;
  }[];
  readonly indexes: readonly OpenIndex[];
  /** Which of its index entries are dead. */
  readonly marks: VersionMarks | undefined;
  /** A 1 for every column. */
  readonly allColumns: Uint8Array;
  rowCount(): number;
  /** Every row's id is below this. */
  idLimit(): number;
  pageCount(): number;
  /** A scan of the rows that there are when it starts, by rising id. Writes do not disturb it. */
  fullScan(): Scanner;
  /** Reads the wanted columns of a row into `values`. Returns false if there is no such row. */
  read(id: number, wanted: Uint8Array, values: unknown[]): boolean;
  statisticsOf(target: Expression, type: Type): ColumnStatistics | undefined;
}

/** Where a column's value is in a row. An unknown name is error 42703. */
export function positionOf(source: Pick<Source, 'name' | 'columns'>, name: string): number {
  const position = source.columns.findIndex((column) => column.name === name);
  if (position >= 0) return position;
  if (typeof name !== 'string') throw invalidArgument('a column', 'its name', name);
  const message = `column "${name}" of table "${source.name}" does not exist`;
  throw new CoppiceError(SqlState.undefinedColumn, message, {
    detail: `Its columns are ${source.columns.map((column) => `"${column.name}"`).join(', ')}.`,
    table: source.name,
    column: name,
  });
}

/** A 1 for each of these positions among the columns. */
export function maskOf(source: Source, positions: Iterable<number>): Uint8Array {
  const mask = new Uint8Array(source.columns.length);
  for (const position of positions) mask[position] = 1;
  return mask;
}

/** An array for the values of a row. */
export function emptyRow(source: Source): unknown[] {
  return new Array<unknown>(source.columns.length);
}

/** All the values of a row, or `undefined` if there is none with this id. */
export function readRow(source: Source, id: number): unknown[] | undefined {
  const values = emptyRow(source);
  return Number.isInteger(id) && id > 0 && source.read(id, source.allColumns, values)
    ? values
    : undefined;
}
