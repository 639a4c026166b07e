import { guardHook } from '../contracts/am/hook-error';
import type { Scanner } from '../contracts/am/scan';
import type { Database } from '../contracts/api/database';
import type { VirtualTable } from '../contracts/plugin/plugin';
import type { Registry } from '../contracts/plugin/registry';
import type { Settings } from '../contracts/types/settings';
import type { Source } from './source';
import type { Host } from './host';

/** A plugin's {@link VirtualTable} at work. A row's id is its position from 1. */
export class ComputedTable implements Source {
  readonly oid = 0;
  readonly name: string;
  readonly settings: Settings;
  readonly columns: Source['columns'];
  readonly allColumns: Uint8Array;
  readonly indexes = [];
  readonly marks = undefined;
  private rows: readonly (readonly unknown[])[] | undefined = undefined;
  private readonly compute: () => readonly (readonly unknown[])[];

  constructor(
    table: VirtualTable,
    readonly registry: Registry,
    readonly host: Host,
    database: Database,
  ) {
    this.name = table.name;
    this.settings = host.settings;
    this.columns = table.columns.map(({ name, type, collation }) => {
      return { name, type, nullable: true, collation: collation?.name };
    });
    this.allColumns = new Uint8Array(this.columns.length).fill(1);
    this.compute = guardHook(`table "${table.name}"`, 'rows', () => table.rows(database));
  }

  nextval(sequence: string): bigint {
    return this.host.nextval(sequence);
  }

  rowCount(): number {
    return (this.rows = this.compute()).length;
  }

  idLimit(): number {
    return Infinity;
  }

  pageCount(): number {
    return 0;
  }

  fullScan(): Scanner {
    return {
      start: () => void (this.rows = undefined),
      next: (hits) => {
        for (let id = 1, count = this.rowCount(); id <= count; id++) hits.add(id);
        return false;
      },
    };
  }

  read(id: number, wanted: Uint8Array, values: unknown[]): boolean {
    const row = (this.rows ??= this.compute())[id - 1] as readonly unknown[] | undefined;
    if (row === undefined) return false;
    for (let at = 0; at < wanted.length; at++) if (wanted[at]) values[at] = row[at] ?? null;
    return true;
  }

  statisticsOf(): undefined {
    return undefined;
  }
}
