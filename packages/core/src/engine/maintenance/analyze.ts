import type { Expression } from '../../contracts/api/expression';
import type { Session } from '../session';
import { compile } from '../../tables/expression/compile';
import { columnNamed } from '../../tables/expression/walk';
import { Anchor } from '../../tables/rows/layout';
import { PAGE_SIZE } from '../../storage/page';
import { itemCount } from '../../storage/slotted-page';
import { summarize, type StoredStatistics } from '../../tables/column-statistics';
import { emptyRow } from '../../tables/source';
import type { StoredTable } from '../../tables/stored-table';
import { baseOf, comparatorOf } from '../../contracts/types/type';

const SAMPLE_ROWS = 3000;
const SAMPLE_BYTES = 16 * 1024 * 1024;
/** Where sampling stops, however few rows it has. */
const MOST_BYTES = 4 * SAMPLE_BYTES;
/** A step of sampling takes about this many rows or bytes, or passes this many leaves. */
const STEP_ROWS = 500;
const STEP_BYTES = 1024 * 1024;
const STEP_LEAVES = 4096;

/** Samples a table's columns and indexed expressions, and notes what the planner needs of them. */
export function analyzeTable(session: Session, table: StoredTable): void {
  Array.from(analysisOf(session, table));
}

/** As {@link analyzeTable}, in steps. Only the last one writes, and rows may change between them. */
export function* analysisOf(session: Session, table: StoredTable): Generator<void> {
  const rows = yield* sampleRows(table);
  const targets: { expression: Expression; collation?: string }[] = [
    ...table.columns.map(({ name, collation }) => ({ expression: columnNamed(name), collation })),
    // A partial index's expression need not work on the other rows.
    ...table.entry.indexes
      .flatMap(({ keys, where }) => (where ? [] : keys))
      .filter((key) => key.expression.kind !== 'column'),
  ];
  const statistics: Record<string, StoredStatistics> = {};
  for (const { expression, collation } of rows.length > 0 ? targets : []) {
    if (rows.length >= STEP_ROWS) yield;
    const { type, evaluate } = compile(expression, table);
    const owner = `type "${type.name}"`;
    const order = comparatorOf(baseOf(type), table.registry.collation(collation));
    const compare = order && session.guard.wrap(owner, 'compare', order);
    const sumUp = session.guard.wrap(owner, 'summarize', (values: unknown[]) =>
      summarize(values, Math.max(rows.length, table.rowCount()), baseOf(type), compare),
    );
    statistics[table.statisticsKey(expression, type)] = sumUp(rows.map(evaluate));
  }
  session.notes.set(table.oid, statistics);
  table.tree.set(Anchor.changes, 0);
  table.tree.set(Anchor.analyses, table.tree.get(Anchor.analyses) + 1);
  table.forgetStatistics();
  session.planEpoch++;
}

/** Rows spread evenly through the table, read from about as many pages at most. */
function* sampleRows(table: StoredTable): Generator<void, unknown[][]> {
  const { tree, codec } = table;
  const averageBytes = (table.pageCount() * PAGE_SIZE) / (table.rowCount() || 1);
  const wanted = Math.max(30, Math.min(SAMPLE_ROWS, SAMPLE_BYTES / averageBytes));
  const share = Math.min(1, wanted / (table.rowCount() || 1));
  const leafShare = Math.min(1, wanted / Math.min(table.pageCount(), table.rowCount()));

  const rows: unknown[][] = [];
  let bytes = 0;
  let leavesOwed = 1;
  let rowsOwed = 0.5;
  // A fixed sequence, so that the same rows give the same plans. It breaks step with cyclic data.
  let jitter = 0;
  let steps = 1;
  for (let id = 0, leaves = 0; id < Infinity && bytes < MOST_BYTES; leaves++) {
    if (Math.max(rows.length / STEP_ROWS, bytes / STEP_BYTES, leaves / STEP_LEAVES) >= steps) {
      steps++;
      yield;
    }
    const number = tree.leafNumberFor(id);
    id = tree.upper;
    if (share < 1 && (leavesOwed += leafShare) < 1) continue;
    leavesOwed--;
    const leaf = tree.pages.read(number);
    const count = itemCount(leaf);
    const taken =
      share < 1 ? Math.min(count, Math.floor((rowsOwed += (count * share) / leafShare))) : count;
    rowsOwed -= taken;
    for (let part = 0; part < taken && rows.length < 2 * wanted && bytes < MOST_BYTES; part++) {
      jitter = (jitter + 0.6180339887) % 1;
      const first = Math.floor((part * count) / taken);
      const end = Math.floor(((part + 1) * count) / taken);
      const values = emptyRow(table);
      tree.open(leaf, first + Math.floor(jitter * (end - first)));
      codec.decode(tree.reader, table.allColumns, values);
      rows.push(values);
      bytes += tree.length;
    }
  }
  return rows;
}
