// The database of a history: how the model's changes are made in it, and how it is read.
import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import { int4, nullable, text, type CoppiceError, type Database } from '@coppice/core';
import { int4range, ranges } from '@coppice/types-range';
import { bodyOf, changesOf, SPAN, type Change, type Shape, type Slot } from './serial-model';

export const plugins = [btree, gist, ranges];

/** The row that each commit adds about itself. */
export interface Receipt {
  readonly id: number;
  readonly commit: number;
  readonly author: string;
  /** A number from a sequence. */
  readonly ticket: number;
}

export function createTables(db: Database): void {
  db.createTable(
    'slots',
    { key: int4, start: int4, span: int4range, body: text },
    { primaryKey: { on: 'key', name: 'by_key' }, exclude: [{ using: 'gist', on: { span: '&&' } }] },
  );
  db.createTable(
    'receipts',
    { commit: int4, author: text, ticket: int4 },
    { primaryKey: 'commit' },
  );
  db.createSequence('tickets');
}

export function lastCommit(db: Database): number {
  return (db.table('receipts').orderBy('commit', 'desc').first()?.commit as number) ?? 0;
}

export function shapeOf(db: Database): Shape {
  return {
    hasColumn: db.table('slots').info.columns.some(({ name }) => name === 'note'),
    hasIndex: db.indexes().some(({ name }) => name === 'by_start'),
  };
}

export function slotsOf(db: Database, byIndex = false): Iterable<Slot> {
  const slots = db.table('slots');
  return (byIndex ? slots.where('key', '>=', 0).using('by_key') : slots.using(null)) as never;
}

/** Makes the changes of the next commit. Call it in a transaction. */
export function writeNext(db: Database, seed: number, author: string): Receipt {
  const commit = lastCommit(db) + 1;
  for (const change of changesOf(seed, commit)) apply(db, change, commit);
  const row = { commit, author, ticket: Number(db.sequence('tickets').next()) };
  return { id: db.table('receipts').insert(row), ...row };
}

function apply(db: Database, change: Change, commit: number): void {
  const slots = db.table('slots');
  if (change.kind === 'insert') {
    const { start } = change.slot;
    try {
      slots.insert({ ...change.slot, span: `[${start},${start + SPAN})` });
    } catch (error) {
      if (!['23505', '23P01'].includes((error as CoppiceError).code)) throw error;
    }
  } else if ('from' in change) {
    const hit = slots.where('key', '>=', change.from).where('key', '<', change.to);
    if (change.kind === 'delete') hit.delete();
    else hit.update({ body: bodyOf(commit) });
  } else if (change.kind === 'column') {
    if (shapeOf(db).hasColumn) slots.dropColumn('note');
    else slots.addColumn('note', nullable(text));
  } else if (shapeOf(db).hasIndex) db.dropIndex('by_start');
  else slots.createIndex('by_start', { on: 'start' });
}
