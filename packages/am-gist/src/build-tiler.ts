import { Dealer, DEALING_BYTES } from './build-dealer';
import type { Packer } from './build-packer';
import type { Column } from './column';
import { WORD_SIZE } from './layout';
import type { Node } from './node';
import type { KeySchema } from './schema';

/** A stretch of a batch that is yet to be cut. */
interface Stretch {
  readonly start: number;
  readonly count: number;
}

/** The column that cuts an index's entries into tiles, if it has just one and that can. */
export function slicerOf({ columns }: KeySchema): Column | undefined {
  return columns.length === 1 && columns[0].slice ? columns[0] : undefined;
}

/** The memory that tiling takes for each entry: itself, a sort key, and its dealing. */
export function tilingBytes(schema: KeySchema): number {
  return (schema.leaf.width + 1) * WORD_SIZE + DEALING_BYTES;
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
  private readonly sortKeys: Float64Array;
  private readonly dealer: Dealer;
  /** A window on a stretch of the batch. */
  private readonly window: Node;
  private readonly leaf: Node;

  constructor(
    schema: KeySchema,
    private readonly packer: Packer,
    batchSize: number,
  ) {
    this.slicer = slicerOf(schema);
    const room = this.slicer ? batchSize : 0;
    this.batch = schema.createNode(0, batchSize);
    this.sortKeys = new Float64Array(room);
    this.dealer = new Dealer(room);
    this.window = schema.createNode(0, 0);
    this.leaf = schema.createNode(0, packer.leafSize);
  }

  /** Writes the entries of {@link batch}, and empties it. */
  flush(): void {
    const { batch, leaf, packer, slicer } = this;
    const pending: Stretch[] = [{ start: 0, count: batch.count }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { start, count } = next;
      if (slicer && count > leaf.stride) {
        this.cut(slicer, next, pending);
        continue;
      }
      for (let at = 0; at < count; at += leaf.stride) {
        leaf.copyFrom(batch, start + at, Math.min(leaf.stride, count - at));
        packer.add(leaf);
      }
    }
    batch.count = 0;
  }

  /** Cuts a stretch into slices, each of whole tiles: the largest subtrees that it has several of. */
  private cut(slicer: Column, { start, count }: Stretch, pending: Stretch[]): void {
    const { batch, window, sortKeys, dealer } = this;
    window.look(batch, start, count);
    const size = this.packer.subtreeSize(count - 1);
    const tiles = Math.ceil(count / size);
    const slices = slicer.slice?.(window, tiles, sortKeys) as number;
    const ends: number[] = [];
    for (let slice = 1; slice <= slices; slice++)
      ends.push(Math.min(count, Math.round((slice * tiles) / slices) * size));
    dealer.deal(window, sortKeys, ends);
    window.keys?.forEach((key, at) => ((batch.keys as unknown[])[start + dealer.places[at]] = key));
    for (let slice = slices - 1; slice >= 0; slice--) {
      const first = slice === 0 ? 0 : ends[slice - 1];
      pending.push({ start: start + first, count: ends[slice] - first });
    }
  }
}
