import { ByteReader } from '../../base/byte-reader';
import { ByteWriter } from '../../base/byte-writer';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { OwnedPages } from '../../storage/owned-pages';
import { PAGE_SIZE, type Page } from '../../storage/page';
import type { Pager } from '../../storage/pager';
import type { Pages } from '../../storage/pages';
import {
  appendItem,
  freeSpace,
  itemCount,
  itemLength,
  itemOffset,
  removeItems,
  SLOT_SIZE,
  SLOTTED_CAPACITY,
} from '../../storage/slotted-page';
import { Anchor, KEY_SIZE, LARGEST_ITEM, LEVEL, LONGEST_ROW } from './layout';
import { chainPages, readChain, writeChain } from './overflow';
import { rowRedoer, RowRecord } from './redo';
import { childAt, keyAt, slotAtOrBefore } from './tree-page';

/** A page on the way down to a leaf, and the slot that was followed. */
interface Turn {
  readonly number: number;
  readonly slot: number;
}

const INNER_ITEM = KEY_SIZE + 4;

/**
 * A table's rows as bytes, in a B+tree keyed by row id. Rows change in place.
 *
 * An inner page's first key equals the key that points at the page, so pages only ever merge
 * leftwards, and need no sibling links.
 */
export class RowTree {
  readonly pages: OwnedPages;
  /** After {@link find}: the row's version, and a reader at its first byte. */
  version = 0;
  readonly reader = new ByteReader();
  /** After {@link find}: the row's length. */
  length = 0;
  /** The ids that the leaf last used may hold: from `lower` up to `upper`. */
  lower = 0;
  upper = 0;
  /** Told of each row that is replaced or removed, and with no id when any may have been. */
  onChange: ((id?: number) => void) | undefined = undefined;
  private leaf = 0;
  private readonly item = new ByteWriter();

  /**
   * @param anchor - The number of its first page.
   * @param reserve - The bytes of each leaf that appends leave free, for rows to grow into.
   */
  constructor(
    pages: Pages,
    readonly anchor: number,
    name: string,
    private readonly reserve = 0,
  ) {
    this.pages = new OwnedPages(pages, anchor, rowRedoer, ({ code, message, hint }) => {
      return new CoppiceError(code, `table "${name}": ${message}`, { table: name, hint });
    });
  }

  /** Makes an empty tree, and returns the number of its anchor. */
  static create(pager: Pager, nextId: number): number {
    const tree = new RowTree(pager, pager.space.allocate().number, '');
    tree.set(Anchor.root, tree.pages.allocate().number);
    tree.set(Anchor.nextId, nextId);
    return tree.anchor;
  }

  /** A field of the {@link Anchor}. */
  get(field: number): number {
    return this.pages.read(this.anchor).f64[field / 8];
  }

  set(field: number, value: number): void {
    this.pages.record(this.anchor, RowRecord.setField).u16(field).f64(value);
    this.pages.apply();
  }

  /** Counts a write: `added` is 0 for an update, -1 for a delete, or the inserts up to `id`. */
  count(added: number, leavesDeadVersion: boolean, id: number): void {
    const record = this.pages
      .record(this.anchor, RowRecord.count)
      .u16(added)
      .u8(+leavesDeadVersion);
    if (added > 0) record.f64(id + 1);
    const { f64 } = this.pages.apply();
    const ticks = added + 2 * +leavesDeadVersion;
    if (f64[Anchor.passDead / 8] > 0) this.set(Anchor.passClock, f64[Anchor.passClock / 8] + ticks);
  }

  /** Until a vacuum ends, this rises with each insert and delete, and by two with a change of key. */
  clock(): number {
    return this.get(Anchor.rows) + 2 * this.get(Anchor.deadVersions);
  }

  /** Call when the pages have changed behind its back. */
  forget(): void {
    this.upper = 0;
    this.onChange?.();
  }

  /** The leaf where this id belongs. Sets {@link lower} and {@link upper}. */
  leafFor(id: number): Page {
    return this.pages.read(this.leafNumberFor(id));
  }

  /** As {@link leafFor}, without reading the leaf. */
  leafNumberFor(id: number): number {
    if (!(id >= this.lower && id < this.upper)) this.descend(id);
    return this.leaf;
  }

  /** Looks for a row. If it is there, {@link reader} is valid until the tree is next used. */
  find(id: number): boolean {
    const leaf = this.leafFor(id);
    const slot = this.slotOf(leaf, id);
    if (slot >= 0) this.open(leaf, slot);
    return slot >= 0;
  }

  /** The version of a row that is there. */
  versionOf(id: number): number {
    const leaf = this.leafFor(id);
    return keyAt(leaf, this.slotOf(leaf, id));
  }

  /** As {@link find}, for a slot of a leaf. */
  open(leaf: Page, slot: number): void {
    const offset = itemOffset(leaf, slot);
    if (!(offset <= PAGE_SIZE - KEY_SIZE)) throw this.pages.malformed(leaf.number);
    const reader = this.reader.seek(leaf, offset);
    const key = reader.f64();
    this.version = Math.abs(key);
    if (key > 0) {
      this.length = itemLength(leaf, slot) - KEY_SIZE;
    } else {
      if (offset > PAGE_SIZE - KEY_SIZE - 8) throw this.pages.malformed(leaf.number);
      const first = reader.u32();
      if ((this.length = reader.u32()) > LONGEST_ROW) throw this.pages.malformed(leaf.number);
      const bytes = readChain(this.pages, first, this.length);
      reader.seek({ bytes, view: new DataView(bytes.buffer) }, 0);
    }
  }

  /**
   * As {@link open}, for the rows from a slot on that {@link reader} can hold at once: at least one.
   * Writes their versions and where each starts in the reader, and returns how many there are.
   */
  openRun(leaf: Page, slot: number, versions: Float64Array, starts: Uint16Array): number {
    const most = Math.min(itemCount(leaf) - slot, starts.length);
    const { view } = leaf;
    let count = 0;
    for (; count < most; count++) {
      const offset = itemOffset(leaf, slot + count);
      if (!(offset <= PAGE_SIZE - KEY_SIZE)) break;
      if (!((versions[count] = view.getFloat64(offset, true)) > 0)) break;
      starts[count] = offset + KEY_SIZE;
    }
    this.open(leaf, slot);
    versions[0] = this.version;
    starts[0] = this.reader.position;
    return Math.max(count, 1);
  }

  /** A copy of the row that was found last. */
  copyRow(): Uint8Array {
    const { bytes, position } = this.reader;
    return bytes.slice(position, position + this.length);
  }

  /** The version and a copy of every row. The tree must not change meanwhile. */
  *rows(): Generator<[number, Uint8Array]> {
    for (let id = 0; id < Infinity;) {
      const leaf = this.leafFor(id);
      id = this.upper;
      for (let slot = 0; slot < itemCount(leaf); slot++) {
        this.open(leaf, slot);
        yield [this.version, this.copyRow()];
      }
    }
  }

  /** Starts a row. Write its bytes, then call {@link put}. */
  draft(version: number): ByteWriter {
    this.item.length = 0;
    return this.item.f64(version);
  }

  /** As {@link put}, for an id above all that were ever used. */
  append(id: number): void {
    const { item } = this;
    if (item.length + SLOT_SIZE > this.roomAfter(id)) this.put(id);
    else this.pages.applyPayload(this.leaf, RowRecord.append, item);
  }

  /** The bytes that appends may take in the leaf where this id belongs. */
  roomAfter(id: number): number {
    return freeSpace(this.leafFor(id)) - this.reserve;
  }

  /** Stores the draft, in place of any row with this id. */
  put(id: number): void {
    const { item } = this;
    this.onChange?.(id);
    if (item.length > LARGEST_ITEM) this.moveDraftToChain();
    for (;;) {
      const leaf = this.leafFor(id);
      const count = itemCount(leaf);
      const isAppend = count === 0 || keyAt(leaf, count - 1) < id;
      const slot = isAppend ? -1 : this.slotOf(leaf, id);
      let room = freeSpace(leaf) + (slot < 0 ? -SLOT_SIZE : itemLength(leaf, slot));
      if (isAppend && count > 0) room -= this.reserve;
      if (item.length <= room) {
        if (slot >= 0) this.freeChain(leaf, slot);
        this.pages.applyPayload(leaf.number, RowRecord.put, item);
        break;
      }
      this.split(id, 0);
    }
    // One long row should not keep its buffer for good.
    if (item.bytes.length > 16 * LARGEST_ITEM) Object.assign(item, new ByteWriter());
  }

  /** Removes a row, and returns whether there was one. */
  remove(id: number): boolean {
    this.onChange?.(id);
    const leaf = this.leafFor(id);
    const slot = this.slotOf(leaf, id);
    if (slot < 0) return false;
    this.freeChain(leaf, slot);
    if (isSparse(this.removeSlot(leaf.number, slot))) this.mergeAround(id);
    return true;
  }

  private slotOf(leaf: Page, id: number): number {
    try {
      const slot = slotAtOrBefore(leaf, id, id - this.lower);
      return slot >= 0 && keyAt(leaf, slot) >= id ? slot : -1;
    } catch (cause) {
      throw this.pages.malformed(leaf.number, cause);
    }
  }

  private descend(id: number, path?: Turn[]): void {
    let number = this.get(Anchor.root) >>> 0;
    let lower = 0;
    let upper = Infinity;
    try {
      for (let level = this.pages.read(number).bytes[LEVEL]; level > 0; level--) {
        const page = this.pages.read(number);
        const last = itemCount(page) - 1;
        const slot = slotAtOrBefore(
          page,
          id,
          ((id - lower) * last) / (keyAt(page, last) - lower + 1),
        );
        path?.push({ number, slot });
        lower = keyAt(page, slot);
        if (slot < last) upper = keyAt(page, slot + 1);
        // A scan goes on from `upper`, and would never end if that lay behind it.
        if (!(upper > id || upper === Infinity)) throw this.pages.malformed(number);
        number = childAt(page, slot);
      }
    } catch (cause) {
      throw this.pages.malformed(number, cause);
    }
    path?.push({ number, slot: 0 });
    this.leaf = number;
    this.lower = lower;
    this.upper = upper;
  }

  /** Splits the page at this level above an id; or, if that has no room, its parent instead. */
  private split(id: number, level: number): void {
    const { pages } = this;
    const path: Turn[] = [];
    this.descend(id, path);
    const isAtEnd = this.upper === Infinity;
    this.forget();
    const { number } = path[path.length - 1 - level];
    const parent = path[path.length - 2 - level]?.number ?? this.addRoot(number, level + 1);
    if (freeSpace(pages.read(parent)) < INNER_ITEM + SLOT_SIZE) return this.split(id, level + 1);

    // Ids mostly rise, so a page at the end stays full and the new one starts (nearly) empty.
    const left = pages.read(number);
    const count = itemCount(left);
    const isAppend = keyAt(left, count - 1) < id;
    let kept = count >> 1;
    if (level > 0 && isAtEnd) kept = count - 1;
    else if (level === 0 && isAppend) kept = count;
    const separator = kept < count ? Math.floor(keyAt(left, kept)) : id;

    const right = pages.allocate().number;
    if (kept < count) {
      pages.rewrite(right, (page) => moveItems(left, kept, page));
      pages.rewrite(number, (page) => removeItems(page, kept, count - kept));
    }
    this.link(parent, separator, right);
  }

  private addRoot(child: number, level: number): number {
    const { number } = this.pages.allocate();
    this.pages.rewrite(number, (page) => void (page.bytes[LEVEL] = level));
    this.link(number, 0, child);
    this.set(Anchor.root, number);
    return number;
  }

  private link(parent: number, lowestId: number, child: number): void {
    this.pages.record(parent, RowRecord.put).f64(lowestId).u32(child);
    this.pages.apply();
  }

  /** Merges the sparse pages on the way to an id with their neighbours, from the leaf up. */
  private mergeAround(id: number): void {
    const { pages } = this;
    const path: Turn[] = [];
    this.descend(id, path);
    for (let depth = path.length - 2; depth >= 0; depth--) {
      const { number, slot } = path[depth];
      if (!isSparse(pages.read(path[depth + 1].number))) break;
      if (!this.merge(number, slot - 1)) this.merge(number, slot);
    }
    for (let root = pages.read(path[0].number); root.bytes[LEVEL] > 0 && itemCount(root) === 1;) {
      const child = childAt(root, 0);
      this.set(Anchor.root, child);
      pages.free(root.number);
      root = pages.read(child);
    }
  }

  /** Moves the child after `slot` into the child at `slot`, if there is room to spare. */
  private merge(parentNumber: number, slot: number): boolean {
    const { pages } = this;
    const parent = pages.read(parentNumber);
    if (slot < 0 || slot + 1 >= itemCount(parent)) return false;
    const [left, right] = [slot, slot + 1].map((at) => pages.read(childAt(parent, at)));
    const isEitherEmpty = itemCount(left) === 0 || itemCount(right) === 0;
    if (!isEitherEmpty && freeSpace(left) + freeSpace(right) < SLOTTED_CAPACITY * 1.25)
      return false;
    this.forget();
    if (itemCount(right) > 0) pages.rewrite(left.number, (page) => moveItems(right, 0, page));
    pages.free(right.number);
    this.removeSlot(parentNumber, slot + 1);
    return true;
  }

  private removeSlot(number: number, slot: number): Page {
    this.pages.record(number, RowRecord.remove).u16(slot);
    return this.pages.apply();
  }

  private moveDraftToChain(): void {
    const { item } = this;
    const length = item.length - KEY_SIZE;
    if (length > LONGEST_ROW) {
      const message = `a row of ${length} bytes is over the limit of ${LONGEST_ROW}`;
      throw new CoppiceError(SqlState.limitExceeded, message);
    }
    const first = writeChain(this.pages, item.bytes.subarray(KEY_SIZE, item.length));
    this.draft(-item.view.getFloat64(0, true)).u32(first).u32(length);
  }

  private freeChain(leaf: Page, slot: number): void {
    for (const number of this.chainOf(leaf, slot)) this.pages.free(number);
  }

  /** The overflow pages of the row in a slot. */
  chainOf(leaf: Page, slot: number): readonly number[] {
    const reader = this.reader.seek(leaf, itemOffset(leaf, slot));
    return reader.f64() > 0 ? NO_PAGES : chainPages(this.pages, reader.u32(), reader.u32());
  }
}

const NO_PAGES: readonly number[] = [];

function isSparse(page: Page): boolean {
  return freeSpace(page) > SLOTTED_CAPACITY * 0.75;
}

/** Appends the items of `source` from a slot on to `target`, which takes on its level. */
function moveItems(source: Page, from: number, target: Page): void {
  target.bytes[LEVEL] = source.bytes[LEVEL];
  for (let slot = from; slot < itemCount(source); slot++) {
    const offset = itemOffset(source, slot);
    appendItem(target, source.bytes, offset, offset + itemLength(source, slot));
  }
}
