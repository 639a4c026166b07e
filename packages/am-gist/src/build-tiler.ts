import { Dealer, DEALING_BYTES } from './build-dealer';
import type { Packer } from './build-packer';
import type { Column } from './column';
import { WORD_SIZE } from './layout';
import type { Node } from './node';
import type { KeySchema } from './schema';

/** A stretch of a batch that is yet to be cut, and which of the two copies holds it. */
interface Stretch {
  readonly start: number;
  readonly count: number;
  readonly holder: Node;
}

/** The column that cuts an index's entries into tiles, if it has just one and that can. */
export function slicerOf({ columns }: KeySchema): Column | undefined {
  return columns.length === 1 && columns[0].slice ? columns[0] : undefined;
}

/** The memory that tiling takes for each entry: two copies, a sort key, and its dealing. */
export function tilingBytes(schema: KeySchema): number {
  return (2 * schema.leaf.width + 1) * WORD_SIZE + DEALING_BYTES;
}

/**
 * Cuts batches of entries into leaves.
 *
 * Nodes cut from a curve overlap. So if the index has a slicer, a batch is cut into tiles that each
 * fill a subtree, and each tile likewise, down to the leaves. Otherwise it is taken in its order.
 */
export class Tiler {
  /** Room for the next batch. */
  readonly batch: Node;
  private readonly slicer: Column | undefined;
  private readonly spare: Node;
  private readonly sortKeys: Float64Array;
  private readonly dealer: Dealer;
  /** Windows on the two copies. */
  private readonly from: Node;
  private readonly to: Node;
  private readonly leaf: Node;

  constructor(
    schema: KeySchema,
    private readonly packer: Packer,
    batchSize: number,
  ) {
    this.slicer = slicerOf(schema);
    const room = this.slicer ? batchSize : 0;
    this.batch = schema.createNode(0, batchSize);
    this.spare = schema.createNode(0, room);
    this.sortKeys = new Float64Array(room);
    this.dealer = new Dealer(room);
    [this.from, this.to] = [0, 0].map((size) => schema.createNode(0, size));
    this.leaf = schema.createNode(0, packer.leafSize);
  }

  /** Writes the entries of {@link batch}, and empties it. */
  flush(): void {
    const { batch, leaf, packer, slicer } = this;
    const pending: Stretch[] = [{ start: 0, count: batch.count, holder: batch }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { start, count, holder } = next;
      if (slicer && count > leaf.stride) {
        pending.push(...this.cut(slicer, next).reverse());
        continue;
      }
      for (let at = 0; at < count; at += leaf.stride) {
        leaf.copyFrom(holder, start + at, Math.min(leaf.stride, count - at));
        packer.add(leaf);
      }
    }
    batch.count = 0;
  }

  /** Cuts a stretch into slices, each of whole tiles: the largest subtrees that it has several of. */
  private cut(slicer: Column, { start, count, holder }: Stretch): Stretch[] {
    const { from, to, sortKeys } = this;
    const other = holder === this.batch ? this.spare : this.batch;
    from.look(holder, start, count);
    to.look(other, start, count);
    const size = this.packer.subtreeSize(count - 1);
    const tiles = Math.ceil(count / size);
    const slices = slicer.slice?.(from, tiles, sortKeys) as number;
    const ends = Array.from({ length: slices }, (_, slice) =>
      Math.min(count, Math.round(((slice + 1) * tiles) / slices) * size),
    );
    this.dealer.deal(from, sortKeys, ends, to);
    return ends.map((end, slice) => {
      const first = slice === 0 ? 0 : ends[slice - 1];
      return { start: start + first, count: end - first, holder: other };
    });
  }
}
