import type { Spill } from '../../storage/file';
import { KeySorter } from './sort-keys';
import {
  Block,
  BLOCK_WORDS,
  RunMerger,
  writeRun,
  type RecordFormat,
  type RecordSource,
  type Run,
} from './sort-runs';

/** What a sort may use. An `IndexContext` is one. */
export interface SortRoom {
  /** How many bytes it may keep in memory. */
  readonly workMemory: number;
  /** Where the rest goes. */
  readonly spill: Spill;
}

/** The floats that a record takes beyond itself: its key and position, twice while sorting. */
const OVERHEAD_WORDS = 3;
const FIRST_CAPACITY = 256;
const GROWTH = 4;

/** Gathers records in memory, and turns them into a sorted run whenever that is full. */
export class SortBuffer implements RecordSource {
  key = NaN;
  block = new Block(FIRST_CAPACITY);
  at = 0;
  private keys = new Float64Array(FIRST_CAPACITY);
  private positions = new Uint32Array(FIRST_CAPACITY);
  private count = 0;
  private used = 0;
  private read = 0;
  private runs: Run[] = [];
  private readonly budget: number;
  private sorter: KeySorter | undefined;

  constructor(
    private readonly room: SortRoom,
    private readonly format: RecordFormat,
  ) {
    this.budget = Math.min(Math.floor(room.workMemory / 8), 2 ** 27);
  }

  /** Makes room for a record of `size` floats, and returns its position in `block`. */
  add(key: number, size: number): number {
    if (this.used + size + this.count * OVERHEAD_WORDS > this.budget) this.spillRun();
    const at = this.used;
    if (at + size > this.block.words.length) this.growBlock(at + size);
    if (this.count === this.keys.length) this.growKeys();
    this.keys[this.count] = key;
    this.positions[this.count++] = at;
    this.used = at + size;
    return at;
  }

  /** Ends the input, and returns all of it in order. */
  finish(): RecordSource {
    if (this.runs.length === 0) {
      this.sort();
      this.sorter = undefined;
      return this;
    }
    this.spillRun();
    this.block = new Block(0);
    this.keys = new Float64Array(0);
    this.positions = new Uint32Array(0);
    this.sorter = undefined;

    const { format } = this;
    const { spill } = this.room;
    const fanIn = Math.max(4, Math.floor(this.budget / BLOCK_WORDS));
    while (this.runs.length > fanIn) {
      const shorter = this.runs;
      this.runs = [];
      for (let first = 0; first < shorter.length; first += fanIn) {
        const merger = new RunMerger(shorter.slice(first, first + fanIn), format, spill);
        this.runs.push(writeRun(merger, format, spill));
      }
    }
    return new RunMerger(this.runs, format, spill);
  }

  next(): boolean {
    if (this.read === this.count) return false;
    this.key = this.keys[this.read];
    this.at = this.positions[this.read++];
    return true;
  }

  private spillRun(): void {
    if (this.count === 0) return;
    this.sort();
    this.runs.push(writeRun(this, this.format, this.room.spill));
    this.count = this.used = this.read = 0;
  }

  private sort(): void {
    const { keys, positions, count, block } = this;
    const { compare } = this.format;
    (this.sorter ??= new KeySorter()).sort(keys, positions, 0, count);
    if (!compare) return;
    const byRecord = (a: number, b: number): number => compare(block, a, block, b);
    for (let start = 0, end = 1; start < count; start = end++) {
      const key = keys[start];
      let inOrder = true;
      for (; end < count && (keys[end] === key || key !== key); end++) {
        inOrder &&= byRecord(positions[end - 1], positions[end]) <= 0;
      }
      if (!inOrder) positions.subarray(start, end).sort(byRecord);
    }
  }

  private growBlock(needed: number): void {
    const { bytes } = this.block;
    this.block = new Block(Math.max(needed, Math.min(needed * GROWTH, this.budget)));
    this.block.bytes.set(bytes);
  }

  private growKeys(): void {
    const { keys, positions, count } = this;
    const capacity = Math.min(count * GROWTH, Math.ceil(this.budget / OVERHEAD_WORDS) + 1);
    (this.keys = new Float64Array(capacity)).set(keys);
    (this.positions = new Uint32Array(capacity)).set(positions);
  }
}
