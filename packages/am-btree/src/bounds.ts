import { ByteWriter, type ByteReader } from '@coppice/core';
import type { ScanShape } from '@coppice/core/am';
import { Field, type KeyColumn } from './key-column';
import { comparisonOf, type BtreeComparison } from './opclass';
import { Probe, type Tree } from './tree';

/** The two ends of an interval, in the order of the index. */
const LOW = -1;
const HIGH = 1;

/** One end of the values that a column may have. */
class Limit {
  /** `undefined` while this end is open. */
  field: Field | undefined = undefined;
  inclusive = true;

  constructor(
    private readonly column: KeyColumn,
    readonly side: number,
  ) {}

  /** Moves inwards to a field, unless it is further in already. */
  tighten(field: Field, inclusive: boolean): void {
    if (!this.admits(field)) return;
    this.field = field;
    this.inclusive = inclusive;
  }

  admits(field: Field): boolean {
    if (!this.field) return true;
    const beyond = this.column.compare(field, this.field) * this.side;
    return beyond < 0 || (beyond === 0 && this.inclusive);
  }
}

interface Condition {
  readonly column: number;
  readonly comparison: BtreeComparison;
  readonly operand: Field;
  readonly pastPrefix: Field;
}

/**
 * How many leading columns narrow the stretch of entries that a search reads: those that it holds
 * to one value, and the one after them. Conditions on later columns only filter.
 */
export function narrowingColumns(tree: Tree, { conditions, nullTests }: ScanShape): number {
  const isFixed = (at: number): boolean =>
    nullTests.some(({ column, isNull }) => column === at && isNull) ||
    conditions.some(
      ({ column, operator }) =>
        column === at && comparisonOf(tree.columns[at].opclass, operator) === '=',
    );
  let count = 1;
  while (count < tree.columns.length && isFixed(count - 1)) count++;
  return count;
}

/** Turns the conditions of a search into an interval for each column, and a stretch of entries. */
export class Bounds {
  /** The place just before the first entry that may match. */
  readonly first = new Probe([]);
  /** The place just after the last. */
  readonly last = new Probe([]);
  /** Whether entries between the two may still fail to match. */
  readonly filters: boolean;
  private readonly lows: Limit[];
  private readonly highs: Limit[];
  private readonly conditions: Condition[];
  private readonly narrowing: number;
  private readonly operands = new ByteWriter();
  private readonly nullField = new Field();
  private readonly stored = new Field();

  constructor(
    private readonly tree: Tree,
    private readonly shape: ScanShape,
  ) {
    const { columns } = tree;
    this.lows = columns.map((column) => new Limit(column, LOW));
    this.highs = columns.map((column) => new Limit(column, HIGH));
    this.conditions = shape.conditions.map(({ column, operator }) => ({
      column,
      comparison: comparisonOf(columns[column].opclass, operator) as BtreeComparison,
      operand: new Field(),
      pastPrefix: new Field(),
    }));
    this.narrowing = narrowingColumns(tree, shape);
    const tests = [...shape.conditions, ...shape.nullTests];
    this.filters = tests.some(({ column }) => column >= this.narrowing);
  }

  /** Takes the operands of a query. Returns false if the conditions contradict each other. */
  set(operands: readonly unknown[]): boolean {
    const { lows, highs, conditions, nullField } = this;
    this.operands.length = 0;
    for (let at = 0; at < lows.length; at++) lows[at].field = highs[at].field = undefined;
    for (let at = 0; at < conditions.length; at++) this.apply(conditions[at], operands[at]);
    for (const { column, isNull } of this.shape.nullTests) {
      if (isNull) this.fix(column, nullField);
      else this.excludeNull(column);
    }
    for (let at = 0; at < lows.length; at++) {
      const { field: low } = lows[at];
      const { field: high } = highs[at];
      if (low === high && lows[at].inclusive && highs[at].inclusive) continue;
      if (low && high && !(highs[at].admits(low) && lows[at].admits(high))) return false;
    }
    this.place(this.first, lows);
    this.place(this.last, highs);
    return true;
  }

  /** Whether the fields under a reader, of an entry between `first` and `last`, all match. */
  admits(from: ByteReader): boolean {
    const { lows, highs, stored } = this;
    for (let at = 0; at < lows.length; at++) {
      stored.read(from);
      if (at >= this.narrowing && !(lows[at].admits(stored) && highs[at].admits(stored))) {
        return false;
      }
    }
    return true;
  }

  private apply({ column, comparison, operand, pastPrefix }: Condition, value: unknown): void {
    const keyColumn = this.tree.columns[column];
    const { direction } = keyColumn;
    keyColumn.write(value, this.operands, operand);
    if (comparison === '=') return this.fix(column, operand);
    if (comparison === '^@') {
      keyColumn.writePastPrefix(value, this.operands, pastPrefix);
      this.limit(column, LOW * direction).tighten(operand, true);
      this.limit(column, HIGH * direction).tighten(pastPrefix, false);
      return;
    }
    const side = comparison === '<' || comparison === '<=' ? HIGH : LOW;
    this.limit(column, side * direction).tighten(operand, comparison.endsWith('='));
    this.excludeNull(column);
  }

  private fix(column: number, field: Field): void {
    this.lows[column].tighten(field, true);
    this.highs[column].tighten(field, true);
  }

  private excludeNull(column: number): void {
    this.limit(column, this.tree.columns[column].nullSide).tighten(this.nullField, false);
  }

  private limit(column: number, side: number): Limit {
    return (side === LOW ? this.lows : this.highs)[column];
  }

  /** Puts a probe at one end of the stretch. Every narrowing column but the last has one value. */
  private place(probe: Probe, limits: readonly Limit[]): void {
    let { side } = limits[0];
    for (probe.count = 0; probe.count < this.narrowing; probe.count++) {
      const { field, inclusive } = limits[probe.count];
      if (!field) break;
      probe.fields[probe.count] = field;
      if (!inclusive) side = -side;
    }
    probe.version = side * Infinity;
  }
}
