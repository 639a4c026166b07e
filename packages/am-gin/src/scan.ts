import { UNSURE, type Hits, type Scanner, type ScanShape } from '@coppice/core/am';
import { Clause } from './clause';
import type { KeyColumn } from './keys';
import { Category } from './layout';
import { Lookup } from './lookup';
import type { GinCondition } from './opclass';
import type { PendingList } from './pending';
import type { PostingCursor } from './posting-cursor';
import type { Tree } from './tree';

/** Before every version. */
const START = Number.MIN_VALUE;

/** Finds the versions that all the clauses of a search accept, in rising order. */
export class GinScanner implements Scanner {
  /** The shortest comes first. */
  private clauses: Clause[] = [];
  /** Set if one list is the whole answer. */
  private plainList: PostingCursor | undefined = undefined;

  constructor(
    private readonly tree: Tree,
    private readonly pending: PendingList,
    private readonly shape: ScanShape,
  ) {}

  start(operands: readonly unknown[]): void {
    const { tree, shape } = this;
    const { columns } = tree.keys;
    const lookup = new Lookup(tree, this.pending.batches(), shape.visit);
    const anyOf = (column: number, ...categories: number[]): Clause => {
      const lists = categories.map((category) => lookup.list(columns[column].marker(category)));
      return new Clause(lists, 1, undefined, () => true);
    };
    const clauses = shape.conditions.map(({ column, operator, operandType }, at) =>
      clauseOf(lookup, columns[column], { operator, operand: operands[at], operandType }),
    );
    for (const { column, isNull } of shape.nullTests) {
      clauses.push(anyOf(column, isNull ? Category.nullValue : Category.anyValue));
    }
    if (clauses.length === 0) clauses.push(anyOf(0, Category.nullValue, Category.anyValue));
    this.clauses = clauses.sort((a, b) => a.length - b.length);
    this.plainList = clauses.length === 1 ? clauses[0].plainList() : undefined;
    (this.plainList ?? clauses[0]).seek(START);
  }

  next(hits: Hits, wanted: number): boolean {
    const { clauses, plainList } = this;
    if (plainList) {
      while (plainList.version < Infinity && hits.count < wanted) plainList.pour(hits);
      return plainList.version < Infinity;
    }
    const first = clauses[0];
    while (first.version < Infinity && hits.count < wanted) {
      const { version } = first;
      let { isUnsure } = first;
      let furthest = version;
      for (let at = 1; at < clauses.length && furthest === version; at++) {
        furthest = clauses[at].seek(version);
        isUnsure ||= clauses[at].isUnsure;
      }
      if (furthest > version) {
        first.seek(furthest);
        continue;
      }
      hits.add(version);
      if (isUnsure) hits.mark(UNSURE);
      first.advance();
    }
    return first.version < Infinity;
  }
}

function clauseOf(lookup: Lookup, column: KeyColumn, condition: GinCondition): Clause {
  const query = column.extractQuery(condition);
  const atLeast = Math.ceil(query.atLeast ?? 1);
  const lists = query.keys.map((key) => lookup.list(column.keyOf(key, 'extractQuery')));
  for (const range of query.ranges ?? []) lists.push(lookup.range(column, range));
  const extra =
    atLeast <= 0 || query.includesEmpty
      ? lookup.list(column.marker(atLeast <= 0 ? Category.anyValue : Category.empty))
      : undefined;
  return new Clause(lists, atLeast, extra, (present) =>
    column.consistent(present, query, condition),
  );
}
