import { CoppiceError, SqlState } from '@coppice/core';
import { cellsFor, cellWords, MOST_ENTRIES, NODE_LANES, WORD_SIZE } from './layout';
import { Node } from './node';

/** How many entries a node should hold: more in lanes, where each costs little to test. */
const ENTRIES_IN_LANES = { leaf: 48, inner: 20 };
const ENTRIES_WITH_HEAP = { leaf: 32, inner: 16 };

/** With fewer entries to a node, splits could not keep a tree shallow. */
const FEWEST_ENTRIES = 4;
/** An inner node has room for this many of the largest keys. */
const LARGE_INNER_KEYS = 3;
/** In a node with a heap, lanes take at most this many words. */
const LANE_WORDS_WITH_HEAP = 400;
/** The room that a heap gets for keys that are longer than those it has, or that replace them. */
const HEAP_SLACK = 1.15;

/** Nodes in memory are cut from a shared buffer, since a typed array is slow to allocate. */
const SLAB_WORDS = 16384;

/** The measures of an index's leaves, or of its inner nodes. */
export class Geometry {
  /** How many lanes a node has. */
  readonly width: number;
  /** How many entries a node has room for in its lanes. */
  readonly stride: number;
  /** How many bytes the heap has in a node that takes a whole page. */
  readonly largestHeap: number;
  /** In an inner node, the longest key that is stored. */
  readonly longestInnerKey: number;
  private readonly slots: number;
  private slab = new Float64Array(0);
  private slabUsed = 0;

  /** `slots` is the number of plain-form columns. */
  constructor(kind: 'leaf' | 'inner', width: number, slots: number, index: string) {
    this.width = width;
    this.slots = slots;
    if (slots > 0) {
      this.stride = Math.min(ENTRIES_WITH_HEAP[kind], Math.floor(LANE_WORDS_WITH_HEAP / width));
    } else {
      const cells = Math.max(1, cellsFor(NODE_LANES + width * ENTRIES_IN_LANES[kind]));
      this.stride = Math.min(MOST_ENTRIES, Math.floor((cellWords(cells) - NODE_LANES) / width));
    }
    if (this.stride < FEWEST_ENTRIES) {
      const message = `the keys of index "${index}" take ${width - 1} lanes, too many for a page`;
      throw new CoppiceError(SqlState.limitExceeded, message, {
        index,
        hint: 'Index fewer columns.',
      });
    }
    this.largestHeap = (cellWords(1) - NODE_LANES - width * this.stride) * WORD_SIZE;
    this.longestInnerKey = Math.floor(this.largestHeap / LARGE_INNER_KEYS / slots);
  }

  /** How many cells the page of a node should have, for the node to fill up without moving. */
  cellsFor(count: number, heapSize: number): number {
    const fullHeap = heapSize && (heapSize / count) * this.stride * HEAP_SLACK;
    const heapWords = Math.ceil(Math.min(fullHeap, this.largestHeap) / WORD_SIZE);
    return cellsFor(NODE_LANES + this.width * this.stride + heapWords);
  }

  /** An empty node in memory, with room for `capacity` entries. */
  createNode(level: number, capacity: number): Node {
    const node = new Node();
    const words = this.width * capacity;
    if (words > SLAB_WORDS / 4) {
      node.lanes = new Float64Array(words);
    } else {
      if (this.slabUsed + words > this.slab.length) {
        this.slab = new Float64Array(Math.min(SLAB_WORDS, (this.slab.length + words) * 4));
        this.slabUsed = 0;
      }
      node.lanes = this.slab;
      node.start = this.slabUsed;
      this.slabUsed += words;
    }
    node.level = level;
    node.stride = capacity | 0;
    node.width = this.width;
    node.slots = this.slots;
    if (this.slots > 0) node.keys = [];
    return node;
  }
}
