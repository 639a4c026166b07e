import { ByteWriter } from '../../base/byte-writer';
import { SLOT_SIZE } from '../../storage/slotted-page';
import { KEY_SIZE } from './layout';
import { RowRecord } from './redo';
import type { RowTree } from './row-tree';

/**
 * Appends rows with one log record for each leaf. Nothing else may use the tree between
 * {@link draft} and {@link flush}.
 */
export class RowAppender {
  private readonly items = new ByteWriter();
  private readonly lengths: number[] = [];
  /** The leaf that the waiting rows go to, and the bytes that it will have left. */
  private leaf = 0;
  private room = 0;
  private start = 0;

  constructor(private readonly tree: RowTree) {}

  /** Starts a row whose id is above all that were ever used. Write it, then call {@link append}. */
  draft(id: number): ByteWriter {
    if (this.lengths.length === 0) {
      this.leaf = this.tree.leafNumberFor(id);
      this.room = this.tree.roomAfter(id);
    }
    this.start = this.items.length;
    return this.items.f64(id);
  }

  append(id: number): void {
    const { items, start, tree } = this;
    const length = items.length - start;
    if ((this.room -= length + SLOT_SIZE) >= 0) return void this.lengths.push(length);
    // The tree itself places the row that starts a leaf, or is too long for any.
    tree.draft(id).raw(items.bytes, start + KEY_SIZE, items.length);
    items.length = start;
    this.flush();
    tree.put(id);
  }

  flush(): void {
    const { items, lengths } = this;
    if (lengths.length === 0) return;
    for (const length of lengths) items.u16(length);
    this.tree.pages.applyPayload(this.leaf, RowRecord.appendMany, items.u16(lengths.length));
    items.length = lengths.length = 0;
  }
}
