import { itemCount, type Hits, type Page, type Scanner, type ScanShape } from '@coppice/core/am';
import { Bounds } from './bounds';
import { versionAt } from './layout';
import { Path } from './path';
import type { Tree } from './tree';

/** Reads the stretch of entries between two probes, a leaf at a time, in either direction. */
export class BtreeScanner implements Scanner {
  private readonly bounds: Bounds;
  private readonly path: Path;
  /** 1 forwards, and -1 backwards. */
  private readonly step: number;
  private readonly returnKeys: boolean;
  /** `undefined` once the scan is over. */
  private leaf: Page | undefined = undefined;
  /** The next slot to read. */
  private slot = 0;
  /** How many slots of this leaf are still to be read. */
  private left = 0;
  /** Whether the stretch ends in this leaf. */
  private endsHere = false;

  constructor(
    private readonly tree: Tree,
    shape: ScanShape,
  ) {
    this.bounds = new Bounds(tree, shape);
    this.path = new Path(tree, shape.visit);
    this.step = shape.direction === 'backward' ? -1 : 1;
    this.returnKeys = shape.returnKeys;
  }

  start(operands: readonly unknown[]): void {
    const { bounds } = this;
    this.leaf = undefined;
    if (!bounds.set(operands)) return;
    const probe = this.step > 0 ? bounds.first : bounds.last;
    const leaf = this.path.descend(probe);
    this.enter(leaf, this.tree.search(leaf, probe));
  }

  next(hits: Hits, wanted: number): boolean {
    while (this.leaf) {
      if (this.left === 0) {
        const leaf = (this.leaf = this.endsHere ? undefined : this.path.advance(this.step));
        if (leaf) this.enter(leaf, this.step > 0 ? 0 : itemCount(leaf));
      } else if (hits.count >= wanted) {
        return true;
      } else {
        const count = Math.min(this.left, wanted - hits.count);
        if (this.bounds.filters || this.returnKeys) this.readKeys(this.leaf, count, hits);
        else this.readVersions(this.leaf, count, hits);
        this.slot += count * this.step;
        this.left -= count;
      }
    }
    return false;
  }

  /** Starts on a leaf at the gap before `from`, and finds how far the stretch goes on it. */
  private enter(leaf: Page, from: number): void {
    this.leaf = leaf;
    if (this.step > 0) {
      const end = this.findEnd(leaf, from);
      this.slot = from;
      this.left = end - from;
      this.endsHere = end < itemCount(leaf);
    } else {
      const start = this.tree.search(leaf, this.bounds.first, 0, from);
      this.slot = from - 1;
      this.left = from - start;
      this.endsHere = start > 0;
    }
  }

  /** Most searches end within an entry or two of their start, so it looks there first. */
  private findEnd(leaf: Page, from: number): number {
    const { tree } = this;
    const { last } = this.bounds;
    const near = Math.min(from + 2, itemCount(leaf));
    const end = tree.search(leaf, last, from, near);
    return end < near ? end : tree.search(leaf, last, near);
  }

  private readVersions(leaf: Page, count: number, hits: Hits): void {
    const { step } = this;
    const versions = hits.reserve(count);
    const end = hits.count + count;
    for (let at = hits.count, slot = this.slot; at < end; at++, slot += step) {
      versions[at] = versionAt(leaf, slot);
    }
    hits.count = end;
  }

  private readKeys(leaf: Page, count: number, hits: Hits): void {
    const { tree, bounds, step } = this;
    for (let slot = this.slot; count > 0; count--, slot += step) {
      if (bounds.filters && !bounds.admits(tree.fieldsAt(leaf, slot))) continue;
      if (this.returnKeys) hits.keys[hits.count] = tree.keyAt(leaf, slot);
      hits.add(versionAt(leaf, slot));
    }
  }
}
