import { hookError, missingHooks, UNSURE, type Hits, type ScanCondition } from '@coppice/core/am';
import { Selection, type ColumnSearch } from './column';
import { checkedMatches, gatherMatches } from './hook-results';
import { MOST_ENTRIES } from './layout';
import type { Node } from './node';
import type { GistBatchHooks, GistSearch } from './opclass';

/** What to search for, and in which lanes. */
export interface BatchSearchShape {
  readonly leafLane: number;
  readonly innerLane: number;
  readonly conditions: readonly ScanCondition[];
  readonly nearest: ScanCondition | undefined;
}

const REJECTED = -1;

/** The search of a batch-form column: one call of the class for each node. */
export class BatchSearch implements ColumnSearch {
  private readonly search: GistSearch;
  private readonly leafLane: number;
  private readonly innerLane: number;
  private readonly covered = new Uint8Array(MOST_ENTRIES);
  private readonly settledLanes = new Int32Array(MOST_ENTRIES);
  private readonly matches = new Uint16Array(MOST_ENTRIES);
  /** Its own choice, when another column has chosen first, and the same by position. */
  private own: Selection | undefined;
  private readonly verdicts: number[] = [];

  constructor(
    hooks: GistBatchHooks,
    private readonly owner: string,
    shape: BatchSearchShape,
  ) {
    this.leafLane = shape.leafLane;
    this.innerLane = shape.innerLane;
    try {
      this.search = hooks.search(shape.conditions, shape.nearest);
      const measures = shape.nearest ? ['measure', 'measureInner'] : [];
      const [lack] = missingHooks(this.search, ['start', 'filter', 'filterInner', ...measures]);
      if (lack) throw new TypeError(`its result ${lack}`);
    } catch (cause) {
      throw hookError(owner, 'search', cause);
    }
  }

  start(operands: readonly unknown[], origin: unknown): boolean {
    try {
      return this.search.start(operands, origin) !== false;
    } catch (cause) {
      throw hookError(this.owner, 'start', cause);
    }
  }

  select(node: Node, selection: Selection, bit: number): void {
    if (node.level === 0) this.selectLeaves(node, selection);
    else this.selectChildren(node, selection, bit);
  }

  collect({ lanes, start, stride, count }: Node, settledLanes: number, hits: Hits): void {
    const { search, matches } = this;
    const first = hits.count;
    try {
      const keys = start + this.leafLane * stride;
      const found = search.filter(lanes, keys, stride, count, matches, settledLanes);
      if (!gatherMatches(found, matches, count, lanes, start, hits.reserve(count), first))
        checkedMatches(found, matches, count);
      hits.count = first + found;
      if (!search.lossy) return;
      for (let n = 0; n < found; n++) if (!search.isSure?.(n)) hits.mark(UNSURE, first + n);
    } catch (cause) {
      throw hookError(this.owner, 'filter', cause);
    }
  }

  narrow(node: Node, selection: Selection, bit: number): void {
    const { verdicts } = this;
    const own = (this.own ??= new Selection());
    own.lossy = false;
    this.select(node, own, 1);
    for (let position = 0; position < node.count; position++) verdicts[position] = REJECTED;
    for (let at = 0; at < own.count; at++) verdicts[own.positions[at]] = own.settled[at];

    const { positions, settled } = selection;
    let kept = 0;
    for (let at = 0; at < selection.count; at++) {
      const verdict = verdicts[positions[at]];
      if (verdict === REJECTED) continue;
      settled[kept] = verdict ? settled[at] | bit : settled[at];
      positions[kept++] = positions[at];
    }
    selection.count = kept;
    selection.lossy ||= own.lossy;
  }

  measure(node: Node, selection: Selection, distances: Float64Array): void {
    const { search } = this;
    const { lanes, start, stride, count } = node;
    try {
      if (node.level > 0) {
        search.measureInner?.(lanes, start + this.innerLane * stride, stride, count, distances);
      } else {
        search.measure?.(lanes, start + this.leafLane * stride, stride, count, distances);
        if (search.lossy) selection.lossy = true;
      }
    } catch (cause) {
      throw hookError(this.owner, node.level > 0 ? 'measureInner' : 'measure', cause);
    }
    // Positions ascend, so none is overwritten before it is read.
    if (selection.count === count) return;
    for (let at = 0; at < selection.count; at++) distances[at] = distances[selection.positions[at]];
  }

  private selectLeaves({ lanes, start, stride, count }: Node, selection: Selection): void {
    const { search } = this;
    const { positions } = selection;
    try {
      const found = search.filter(
        lanes,
        start + this.leafLane * stride,
        stride,
        count,
        positions,
        0,
      );
      selection.count = checkedMatches(found, positions, count);
    } catch (cause) {
      throw hookError(this.owner, 'filter', cause);
    }
    if (search.lossy) selection.lossy = true;
  }

  private selectChildren(node: Node, selection: Selection, bit: number): void {
    const { covered, settledLanes } = this;
    const { lanes, stride, count } = node;
    const { positions, settled } = selection;
    try {
      const start = node.start + this.innerLane * stride;
      const found = this.search.filterInner(
        lanes,
        start,
        stride,
        count,
        positions,
        covered,
        settledLanes,
      );
      selection.count = checkedMatches(found, positions, count);
    } catch (cause) {
      covered.fill(0);
      settledLanes.fill(0);
      throw hookError(this.owner, 'filterInner', cause);
    }
    for (let at = 0; at < selection.count; at++) {
      settled[at] = covered[at] ? bit : 0;
      selection.settledLanes[at] = settledLanes[at];
      covered[at] = settledLanes[at] = 0;
    }
  }
}
