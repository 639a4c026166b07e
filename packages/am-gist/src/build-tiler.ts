import { KeySorter } from '@coppice/core/am';
import type { Packer } from './build-packer';
import type { Column } from './column';
import type { Node } from './node';
import type { Tree } from './tree';

/**
 * Deals sorted entries into leaves, one inner node's worth at a time.
 *
 * Leaves cut from a curve overlap. So if the index's one column can `slice`, each batch is cut into
 * slices, and those into slices, until every slice is one leaf.
 */
export class Tiler {
  /** Room for the next batch. */
  readonly batch: Node;
  private readonly slicer: Column | undefined;
  private readonly part: Node;
  private readonly leaf: Node;
  private readonly order: Uint32Array;
  private readonly sortKeys: Float64Array;
  private readonly sorter = new KeySorter();

  constructor(
    { schema, columns }: Tree,
    private readonly packer: Packer,
    leafSize: number,
    leaves: number,
  ) {
    const size = leafSize * leaves;
    this.slicer = columns.length === 1 ? columns[0] : undefined;
    this.batch = schema.createNode(0, size);
    this.part = schema.createNode(0, size);
    this.leaf = schema.createNode(0, leafSize);
    this.order = new Uint32Array(size);
    this.sortKeys = new Float64Array(size);
  }

  /** Writes the entries of {@link batch}. */
  flush(): void {
    const { batch, leaf, order } = this;
    const { count } = batch;
    for (let at = 0; at < count; at++) order[at] = at;
    const pending = this.slicer?.slice ? [[0, count]] : [];
    for (let range = pending.pop(); range; range = pending.pop()) {
      this.slice(range[0], range[1], pending);
    }
    for (let at = 0; at < count; at += leaf.stride) {
      leaf.gather(batch, order, at, Math.min(leaf.stride, count - at));
      this.packer.add(leaf);
    }
  }

  /** Sorts a range of the order across its slices, and adds those that fill several leaves. */
  private slice(start: number, end: number, pending: number[][]): void {
    const { batch, part, order, sortKeys } = this;
    const size = this.leaf.stride;
    const leaves = Math.ceil((end - start) / size);
    if (leaves < 2) return;
    const isWhole = end - start === batch.count;
    if (!isWhole) part.gather(batch, order, start, end - start);
    const slices = this.slicer?.slice?.(isWhole ? batch : part, leaves, sortKeys) as number;
    this.sorter.sort(sortKeys, order.subarray(start, end), 0, end - start);
    const edge = (slice: number): number => start + Math.round((slice * leaves) / slices) * size;
    for (let slice = 0; slices < leaves && slice < slices; slice++) {
      pending.push([edge(slice), Math.min(end, edge(slice + 1))]);
    }
  }
}
