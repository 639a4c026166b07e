import { hookError, type ScanCondition } from '@coppice/core/am';
import type { ColumnSearch, Selection } from './column';
import { checkedNumber, unexpected } from './hook-results';
import type { Node } from './node';
import type { GistPlainHooks, GistQuery } from './opclass';

/** A plain-form class, and the way to its keys. */
export interface PlainKeys {
  readonly hooks: GistPlainHooks;
  readonly owner: string;
  /** An entry's key, or `null` if it is unbounded. */
  keyAt(node: Node, position: number): unknown;
}

/** The search of a plain-form column: one call of the class for each key and condition. */
export class PlainSearch implements ColumnSearch {
  private readonly queries: GistQuery[] = [];
  private origin: GistQuery | undefined;

  constructor(
    private readonly column: PlainKeys,
    private readonly conditions: readonly ScanCondition[],
    private readonly nearest: ScanCondition | undefined,
  ) {}

  start(operands: readonly unknown[], origin: unknown): boolean {
    const { conditions, nearest } = this;
    for (let at = 0; at < conditions.length; at++) {
      this.queries[at] = this.prepare(conditions[at], operands[at]);
    }
    if (nearest) this.origin = this.prepare(nearest, origin);
    return true;
  }

  select(node: Node, selection: Selection, bit: number): void {
    selection.selectAll(node.count);
    this.narrow(node, selection, bit);
  }

  narrow(node: Node, selection: Selection, bit: number): void {
    const { column, queries } = this;
    const { hooks } = column;
    const { consistent } = hooks;
    const { positions, settled, count } = selection;
    const isLeaf = node.level === 0;
    let kept = 0;
    try {
      entries: for (let at = 0; at < count; at++) {
        const key = column.keyAt(node, positions[at]);
        let passed = key === null ? 0 : bit;
        for (let query = 0; key !== null && query < queries.length; query++) {
          const verdict = consistent.call(hooks, key, queries[query], isLeaf);
          if (verdict === false) continue entries;
          if (verdict === 'all') continue;
          passed = 0;
          if (verdict === true) continue;
          if (verdict !== 'maybe') throw unexpected(verdict, 'a boolean, "maybe" or "all"');
          selection.lossy = true;
        }
        settled[kept] = settled[at] | passed;
        positions[kept++] = positions[at];
      }
    } catch (cause) {
      throw hookError(column.owner, 'consistent', cause);
    }
    selection.count = kept;
  }

  measure(node: Node, selection: Selection, distances: Float64Array): void {
    const { column } = this;
    const hooks = column.hooks as Required<GistPlainHooks>;
    const origin = this.origin as GistQuery;
    const isLeaf = node.level === 0;
    try {
      for (let at = 0; at < selection.count; at++) {
        const key = column.keyAt(node, selection.positions[at]);
        distances[at] =
          key === null ? -Infinity : checkedNumber(hooks.distance(key, origin, isLeaf));
      }
    } catch (cause) {
      throw hookError(column.owner, 'distance', cause);
    }
    if (hooks.lossyDistance) selection.lossy = true;
  }

  private prepare({ operator, operandType }: ScanCondition, operand: unknown): GistQuery {
    const { hooks, owner } = this.column;
    const query = { operator, operand, operandType };
    try {
      return hooks.prepare ? hooks.prepare(query) : query;
    } catch (cause) {
      throw hookError(owner, 'prepare', cause);
    }
  }
}
