import { itemCount, itemOffset, PAGE_SIZE, type Hits, type Page } from '@coppice/core/am';
import type { Key } from './keys';
import { itemEnd, SEGMENT_SIZE, versionAt } from './layout';
import { inOrder, readSegment } from './segment';
import { Path, type Tree } from './tree';

/** Steps through one list of rising versions: a key's in the tree, merged with some in memory. */
export class PostingCursor {
  /** The version that it stands at; `Infinity` at the end, and 0 before the first `seek`. */
  version = 0;
  /** About how long the list is. */
  readonly length: number;
  /** The current segment, with the versions from memory that come before its end. */
  private versions: number[] = [];
  private count = 0;
  private position = 0;
  private looseTaken = 0;
  private readonly path: Path;
  /** `undefined` once the tree has no more. */
  private leaf: Page | undefined = undefined;
  /** The key's segments on this leaf that are yet to be read. */
  private slot = 0;
  private end = 0;

  /** @param loose - Rising versions that are not in the tree under this key. */
  constructor(
    private readonly tree: Tree,
    private readonly key: Key | undefined,
    private readonly loose: number[],
    visit: ((node: number) => void) | undefined,
  ) {
    this.path = new Path(tree, visit);
    this.length = loose.length + (key ? this.enter(key, 0).measure(key) : 0);
  }

  advance(): number {
    if (++this.position < this.count) return (this.version = this.versions[this.position]);
    return this.load(0);
  }

  /** Moves to the first version from `wanted` on, unless it is there or further already. */
  seek(wanted: number): number {
    if (this.version >= wanted) return this.version;
    while (this.count === 0 || this.versions[this.count - 1] < wanted) {
      if (this.load(wanted) === Infinity) return Infinity;
    }
    const { versions } = this;
    let at = this.position;
    while (at + 8 < this.count && versions[at + 8] < wanted) at += 8;
    while (versions[at] < wanted) at++;
    this.position = at;
    return (this.version = versions[at]);
  }

  /** Appends the rest of the current segment to `hits`, and moves past it. */
  pour(hits: Hits): void {
    const { versions, count } = this;
    const target = hits.reserve(count - this.position);
    let filled = hits.count;
    for (let at = this.position; at < count; at++) target[filled++] = versions[at];
    hits.count = filled;
    this.load(0);
  }

  /** Reads the next segment, passing over those that end before `wanted`. */
  private load(wanted: number): number {
    const { loose } = this;
    const leaf = this.findSegment(wanted);
    this.position = 0;
    if (!leaf) {
      this.versions = this.looseTaken === 0 ? loose : loose.slice(this.looseTaken);
      this.count = this.versions.length;
      this.looseTaken = loose.length;
      return (this.version = this.count > 0 ? this.versions[0] : Infinity);
    }
    const slot = this.slot++;
    this.count = readSegment(leaf, itemOffset(leaf, slot), itemEnd(leaf, slot), this.versions, 0);
    const last = this.versions[this.count - 1];
    if (this.looseTaken < loose.length && loose[this.looseTaken] <= last) {
      const merged = this.versions.slice(0, this.count);
      while (loose[this.looseTaken] <= last) merged.push(loose[this.looseTaken++]);
      this.versions = inOrder(merged);
      this.count = this.versions.length;
    }
    return (this.version = this.versions[0]);
  }

  private findSegment(wanted: number): Page | undefined {
    while (this.leaf && this.slot === this.end) {
      const key = this.key as Key;
      const fence = this.end < itemCount(this.leaf) ? Infinity : this.path.fenceOf(key);
      if (fence === Infinity) this.leaf = undefined;
      else this.enter(key, Math.max(fence, wanted));
    }
    const { leaf } = this;
    while (leaf && this.slot + 1 < this.end && versionAt(leaf, this.slot + 1) <= wanted)
      this.slot++;
    return leaf;
  }

  private enter(key: Key, version: number): this {
    const leaf = (this.leaf = this.path.descend(key, version));
    this.slot = this.tree.slotAfter(leaf, key, 0);
    this.end = this.tree.slotAfter(leaf, key, Infinity, this.slot);
    return this;
  }

  /** The bytes of the key's segments on its first leaf, and a page for each further leaf. */
  private measure(key: Key): number {
    const { path, slot, end, tree } = this;
    const leaf = this.leaf as Page;
    const tail = slot < end ? itemEnd(leaf, end - 1) - itemOffset(leaf, end - 1) : 0;
    const size = Math.max(0, end - slot - 1) * SEGMENT_SIZE + tail;
    if (end < itemCount(leaf) || path.height === 0) return size;
    const next = path.slots[1] + 1;
    return size + (tree.slotAfter(path.pages[1], key, Infinity, next) - next) * PAGE_SIZE;
  }
}
