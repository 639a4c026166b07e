import { PAGE_SIZE } from '@coppice/core/am';
import { EntrySorter } from './entry-sorter';
import type { GistIndex } from './gist-index';
import type { Inserter } from './insert';
import type { Node } from './node';
import type { Tree } from './tree';

/** A round buffers this many times the entries that the index holds, and at least so many. */
const ROUND_GROWTH = 3;
const LEAST_ROUND = 1024;

/** The shares of the cache that an unbuffered index may take, and the levels that route entries. */
const UNBUFFERED_SHARE = 0.75;
const ROUTING_SHARE = 0.5;

/** The buffers' share of the work memory. */
const MEMORY_SHARE = 0.25;

/**
 * Builds by inserting, in rounds. Each entry of a round is sent down the levels that fit in the
 * cache, into the buffer of the subtree that it reaches. Then the buffers are emptied in turn, so
 * a round reads each subtree once, and not once for each entry.
 */
export class BufferedBuild {
  private readonly entry: Node;
  /** The buffers of this round, as one stream sorted by subtree. */
  private buffers: EntrySorter | undefined;
  private lowestRoutingLevel = 1;
  private inserted = 0;

  constructor(
    private readonly index: GistIndex,
    private readonly inserter: Inserter,
  ) {
    this.entry = index.schema.createNode(0, 1);
    this.entry.count = 1;
  }

  /** Adds the entry for a key. */
  add(tree: Tree, key: readonly unknown[], version: number): void {
    const { entry, inserter } = this;
    tree.store(key, version, entry, 0);
    // With no key to route by, every entry goes to the same leaf anyway.
    if (tree.root === 0 || tree.columns.length === 0 || !this.isBuffering()) {
      return this.insert(tree, entry);
    }
    const buffers = this.buffers ?? this.startRound();
    buffers.add(inserter.route(tree, entry, this.lowestRoutingLevel), tree, entry, 0);
    if (buffers.count >= Math.max(LEAST_ROUND, this.inserted * ROUND_GROWTH)) this.finish();
  }

  /** Empties the buffers. */
  finish(): void {
    this.buffers?.drain((tree, entry) => this.insert(tree, entry));
    this.buffers = undefined;
  }

  private insert(tree: Tree, entry: Node): void {
    this.inserter.insertEntry(tree, entry);
    this.inserted++;
  }

  private isBuffering(): boolean {
    const { options, pages, cacheSize } = this.index.context;
    if (options.buffering !== 'auto') return options.buffering === 'on';
    return pages.count() * PAGE_SIZE > cacheSize * UNBUFFERED_SHARE;
  }

  private startRound(): EntrySorter {
    const { pages, cacheSize } = this.index.context;
    // A node is at least about half full, and its page may hold nodes of other levels.
    const fanOut = Math.max(2, this.inserter.capacity(1) / 2);
    const excess = (pages.count() * PAGE_SIZE) / (cacheSize * ROUTING_SHARE);
    this.lowestRoutingLevel = Math.max(1, Math.ceil(Math.log(excess) / Math.log(fanOut)));
    return (this.buffers = new EntrySorter(this.index, MEMORY_SHARE));
  }
}
