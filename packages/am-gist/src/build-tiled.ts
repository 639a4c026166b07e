import { copyFloats, type KeyRun } from '@coppice/core/am';
import { Packer } from './build-packer';
import { slicerOf, Tiler, tilingBytes } from './build-tiler';
import type { GistIndex } from './gist-index';
import type { Inserter } from './insert';
import type { Tree } from './tree';

/** Builds the tree of keys without NULLs from the top down, with all its entries in memory. */
export class TiledBuild {
  private work: { readonly packer: Packer; readonly tiler: Tiler } | undefined;

  constructor(
    private readonly index: GistIndex,
    private readonly inserter: Inserter,
    private readonly expected: number,
  ) {}

  /** Whether an index of so many entries can be built in this way. */
  static suits({ schema, context }: GistIndex, expected: number): boolean {
    const fits = expected > 0 && expected * tilingBytes(schema) <= context.workMemory;
    // Only keys in lanes take a known amount of memory.
    return fits && slicerOf(schema)?.storeAll !== undefined;
  }

  /** Adds the entry for a key. */
  add(tree: Tree, key: readonly unknown[], version: number): void {
    const { tiler } = this.work ?? this.begin(tree);
    const { batch } = tiler;
    if (batch.count === batch.stride) tiler.flush();
    tree.store(key, version, batch, batch.count++);
  }

  /** Whether {@link addRun} can take a run. */
  takes({ count, columns }: KeyRun): boolean {
    const held = this.work?.tiler.batch.count ?? 0;
    return held + count <= this.expected && !columns[0].includes(null);
  }

  /** Adds the entries of a run at once. */
  addRun(tree: Tree, { count, versions, columns }: KeyRun): void {
    const { batch } = (this.work ?? this.begin(tree)).tiler;
    copyFloats(versions, 0, count, batch.lanes, batch.start + batch.count);
    tree.columns[0].storeAll?.(columns[0], batch, batch.count);
    batch.count += count;
  }

  /** Writes all entries. */
  finish(): void {
    this.work?.tiler.flush();
    this.work?.packer.finish();
  }

  private begin(tree: Tree): { readonly packer: Packer; readonly tiler: Tiler } {
    const packer = new Packer(this.index, this.inserter, tree);
    return (this.work = { packer, tiler: new Tiler(this.index.schema, packer, this.expected) });
  }
}
