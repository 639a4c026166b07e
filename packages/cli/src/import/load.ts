import { isCoppiceError, type CoppiceError, type Table } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { warn } from '../terminal/output';
import { counted } from '../terminal/style';
import type { BadRows } from './bad-rows';
import type { MadeColumn, ReadColumn } from './columns';
import type { Conflicts } from './conflicts';
import type { ImportPlan } from './plan';
import {
  placeOf,
  sourceOf,
  textOf,
  type Cell,
  type FileRecord,
  type RecordReader,
} from './read/records';

export interface Load {
  readonly table: Table;
  readonly reader: RecordReader;
  readonly plan: ImportPlan;
  readonly badRows: BadRows;
  readonly conflicts: Conflicts;
  isNull(cell: Cell): boolean;
}

/** Stores every good record, and returns how many there were. Call it in a transaction. */
export function loadRows({ table, reader, plan, badRows, conflicts, isNull }: Load): number {
  const { relation, info } = table;
  const slotOf = ({ name }: { name: string }): number =>
    info.columns.findIndex((one) => one.name === name);
  const read = plan.read.map((column) => ({ column, slot: slotOf(column) }));
  const made = plan.made.map((column) => ({
    column,
    slot: slotOf(column),
    parts: column.parts.map(slotOf),
  }));
  const mayConflict = info.indexes.length > 0;
  const emptyRanges = new Map<MadeColumn, { count: number; first: FileRecord }>();
  let stored = 0;

  function valuesOf(record: FileRecord): unknown[] | undefined {
    const values = new Array<unknown>(info.columns.length);
    let current: ReadColumn | MadeColumn | undefined;
    try {
      for (const { column, slot } of read) {
        const cell = record.cells[(current = column).field] ?? null;
        values[slot] = cell === null || isNull(cell) ? null : column.read(cell);
      }
      for (const { column, slot, parts } of made)
        values[slot] = (current = column).make(values[parts[0]], values[parts[1]]);
      return values;
    } catch (error) {
      const sources = current && 'parts' in current ? current.parts : [current as ReadColumn];
      badRows.add(record, blame(record, sources, aboutRow(error)));
      return undefined;
    }
  }

  function store(record: FileRecord, values: unknown[]): void {
    const earlier = conflicts.withRefused(values);
    try {
      const id = relation.insert(values);
      if (mayConflict) conflicts.noteStored(id, record.line);
      if (earlier.length > 0) badRows.addConflicts(record, earlier);
      stored++;
      for (const { column, slot } of made) {
        if (!column.isEmpty?.(values[slot])) continue;
        const { count = 0, first = record } = emptyRanges.get(column) ?? {};
        emptyRanges.set(column, { count: count + 1, first });
      }
    } catch (thrown) {
      const error = aboutRow(thrown);
      if (error.conflictingId === undefined) {
        const sources = plan.read.filter(({ name }) => name === error.column);
        return badRows.add(record, blame(record, sources, error));
      }
      const found = [...conflicts.withStored(values), ...earlier];
      const other = conflicts.placeOfStored(error.conflictingId);
      badRows.addConflicts(
        record,
        found.length > 0 ? found : [`it conflicts with ${other}: ${explain(error)}`],
      );
      if (badRows.path === undefined) conflicts.noteRefused(values, record.line);
    }
  }

  reader.read((record) => {
    if (record.fault) return badRows.add(record, `: ${record.fault}: ${show(sourceOf(record))}`);
    const values = valuesOf(record);
    if (values) store(record, values);
  });
  for (const [{ name, parts }, { count, first }] of emptyRanges) {
    const closed = `--range '${name}=[${parts.map((part) => part.name).join(',')}]'`;
    warn(
      `column "${name}" has ${counted(count, 'empty range')} (first on ${placeOf(first)}), and an empty range overlaps nothing. ${closed} includes both ends.`,
    );
  }
  return stored;
}

/** Passes an error that is one row's fault. Any other, such as a full disk, ends the import. */
function aboutRow(error: unknown): CoppiceError {
  if (isCoppiceError(error) && /^(22|23|42804|54000)/.test(error.code)) return error;
  throw error;
}

/** What follows a bad row's line number: the cells at fault, and what is wrong with them. */
function blame(record: FileRecord, columns: readonly ReadColumn[], error: CoppiceError): string {
  const cells = columns.map(
    ({ name, field }) => `column "${name}", value ${show(textOf(record.cells[field] ?? ''))}`,
  );
  return `${cells.length > 0 ? ', ' : ''}${cells.join(' and ')}: ${explain(error)}`;
}

function explain({ message, detail, hint }: CoppiceError): string {
  return [message, detail, hint].filter(Boolean).join('. ').replaceAll('.. ', '. ');
}
