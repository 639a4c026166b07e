import type { ScanShape } from '@coppice/core/am';
import { Selection, type Column, type ColumnSearch } from './column';
import type { GistIndex } from './gist-index';
import { MOST_ENTRIES } from './layout';
import type { Node } from './node';
import type { NodeStore } from './node-store';
import { PlainColumn } from './plain-column';
import type { Tree } from './tree';

/** One column's search, and where its operands are among those of the scan. */
interface Part {
  readonly search: ColumnSearch;
  readonly isNearest: boolean;
  readonly sources: readonly number[];
  readonly operands: unknown[];
}

/** The conditions of a scan, applied to one node at a time, whatever form each class has. */
export class TreeSearch {
  private readonly selection = new Selection();
  /** A bit for each column that has conditions. */
  readonly everyTest: number;
  /** The search of the column that a nearest-first scan orders by. */
  readonly ruler: ColumnSearch | undefined;
  /** The search of the index's only column, if it has conditions and can collect. */
  readonly collector: Required<ColumnSearch> | undefined;
  readonly store: NodeStore;
  private readonly parts: Part[] = [];
  private readonly visit: ScanShape['visit'];
  /** The bits of the columns that must be NULL, and of those that must not. */
  private nulls = 0;
  private values = 0;

  constructor(index: GistIndex, { conditions, nullTests, nearest, visit }: ScanShape) {
    this.store = index.store;
    this.visit = visit;
    for (const { column } of conditions) this.values |= 1 << column;
    for (const { column, isNull } of nullTests) this[isNull ? 'nulls' : 'values'] |= 1 << column;

    // Lanes are tested first, so that fewer keys have to be decoded.
    const isPlain = (column: Column): number => Number(column instanceof PlainColumn);
    let everyTest = 0;
    for (const column of index.schema.columns.toSorted((a, b) => isPlain(a) - isPlain(b))) {
      const own = conditions.filter((condition) => condition.column === column.position);
      const isNearest = nearest?.column === column.position;
      if (own.length === 0 && !isNearest) continue;
      const search = column.search(own, isNearest ? nearest : undefined);
      if (isNearest) this.ruler = search;
      if (own.length > 0) everyTest |= 1 << this.parts.length;
      const sources = conditions.flatMap((each, at) => (each.column === column.position ? at : []));
      this.parts.push({ search, isNearest, sources, operands: [] });
    }
    this.everyTest = everyTest;
    const only = index.schema.columns.length === 1 && everyTest !== 0 && this.parts[0].search;
    this.collector = only && only.collect ? (only as Required<ColumnSearch>) : undefined;
    this.selection.selectAll(MOST_ENTRIES);
  }

  /** Takes the operands and origin of the next query. Returns false if nothing can match. */
  start(all: readonly unknown[], origin: unknown): boolean {
    const { parts } = this;
    if (parts.length === 1) return parts[0].search.start(all, origin);
    for (const { search, isNearest, sources, operands } of parts) {
      for (let at = 0; at < sources.length; at++) operands[at] = all[sources[at]];
      if (!search.start(operands, isNearest ? origin : undefined)) return false;
    }
    return true;
  }

  /** Whether a tree may hold a match. */
  admits({ root, nulls }: Tree): boolean {
    return root !== 0 && (nulls & this.values) === 0 && (nulls & this.nulls) === this.nulls;
  }

  /** Turns `node` into a window on the node at an address. */
  open(address: number, node: Node): Node {
    this.visit?.(address);
    return this.store.open(address, node);
  }

  /** Chooses the entries of a node that pass the tests with these bits. */
  select(node: Node, tests: number): Selection {
    const { selection, parts } = this;
    selection.lossy = false;
    // With no conditions at all, nothing ever overwrites the positions.
    if (this.everyTest === 0) selection.count = node.count;
    else if (tests === 0) selection.selectAll(node.count);
    for (let rest = tests; rest !== 0; rest &= rest - 1) {
      const bit = rest & -rest;
      const { search } = parts[31 - Math.clz32(bit)];
      if (rest === tests) search.select(node, selection, bit);
      else if (selection.count > 0) search.narrow(node, selection, bit);
    }
    return selection;
  }
}
