import type { Spill } from '../../storage/file';

/** How many floats of a run are read or written at once. */
export const BLOCK_WORDS = 8192;

/** A buffer of records, as floats and as bytes. A record takes a whole number of floats. */
export class Block {
  readonly words: Float64Array;
  readonly bytes: Uint8Array;
  readonly view: DataView;

  constructor(length: number) {
    this.words = new Float64Array(length);
    this.bytes = new Uint8Array(this.words.buffer);
    this.view = new DataView(this.words.buffer);
  }
}

/** What sorting needs to know of a kind of record. Positions and sizes count floats. */
export interface RecordFormat {
  sizeOf(block: Block, at: number): number;
  /** Orders two records with equal keys. */
  readonly compare: ((a: Block, aAt: number, b: Block, bAt: number) => number) | undefined;
}

/** Records in order. The current one is valid until the next call of `next`. */
export interface RecordSource {
  readonly key: number;
  readonly block: Block;
  readonly at: number;
  next(): boolean;
}

/** Sorted records in the spill: the position and length of each block, in turn. */
export type Run = readonly number[];

/** Writes all of a source to the spill, each record after its key. */
export function writeRun(source: RecordSource, format: RecordFormat, spill: Spill): Run {
  const run: number[] = [];
  let out = new Block(BLOCK_WORDS);
  let used = 0;
  const flush = (): void => {
    if (used > 0) run.push(spill.append(out.bytes.subarray(0, used * 8)), used);
    used = 0;
  };
  while (source.next()) {
    const { block, at } = source;
    const size = format.sizeOf(block, at);
    if (used + 1 + size > out.words.length) flush();
    if (1 + size > out.words.length) out = new Block(1 + size);
    out.words[used++] = source.key;
    // As integers, since a copy through a float may change the bits of what looks like a NaN.
    for (let byte = 0; byte < size * 8; byte += 4) {
      out.view.setInt32(used * 8 + byte, block.view.getInt32(at * 8 + byte, true), true);
    }
    used += size;
  }
  flush();
  return run;
}

class RunReader implements RecordSource {
  key = NaN;
  block = new Block(BLOCK_WORDS);
  at = 0;
  private following = 0;
  private filled = 0;
  private nextBlock = 0;

  constructor(
    private readonly run: Run,
    /** Its place among the runs, which settles ties. */
    readonly rank: number,
    private readonly format: RecordFormat,
    private readonly spill: Spill,
  ) {}

  next(): boolean {
    if (this.following === this.filled) {
      if (this.nextBlock === this.run.length) return false;
      const position = this.run[this.nextBlock++];
      this.filled = this.run[this.nextBlock++];
      this.following = 0;
      if (this.filled > this.block.words.length) this.block = new Block(this.filled);
      this.spill.read(this.block.bytes.subarray(0, this.filled * 8), position);
    }
    this.key = this.block.words[this.following];
    this.at = this.following + 1;
    this.following = this.at + this.format.sizeOf(this.block, this.at);
    return true;
  }
}

/** Several runs read as one, through a heap of their readers. */
export class RunMerger implements RecordSource {
  key = NaN;
  block = new Block(0);
  at = 0;
  private readonly heap: RunReader[];
  private started = false;

  constructor(
    runs: readonly Run[],
    private readonly format: RecordFormat,
    spill: Spill,
  ) {
    this.heap = runs
      .map((run, rank) => new RunReader(run, rank, format, spill))
      .filter((reader) => reader.next())
      .sort((a, b) => (this.precedes(a, b) ? -1 : 1));
  }

  next(): boolean {
    const { heap } = this;
    if (this.started && heap.length > 0) {
      const moved = heap[0].next() ? heap[0] : (heap.pop() as RunReader);
      if (heap.length > 0) this.sink(moved);
    }
    this.started = true;
    if (heap.length === 0) return false;
    ({ key: this.key, block: this.block, at: this.at } = heap[0]);
    return true;
  }

  private sink(reader: RunReader): void {
    const { heap } = this;
    let at = 0;
    for (let child = 1; child < heap.length; child = at * 2 + 1) {
      if (child + 1 < heap.length && this.precedes(heap[child + 1], heap[child])) child++;
      if (this.precedes(reader, heap[child])) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = reader;
  }

  private precedes(a: RunReader, b: RunReader): boolean {
    if (a.key < b.key) return true;
    if (a.key > b.key) return false;
    const order =
      +(a.key !== a.key) - +(b.key !== b.key) ||
      this.format.compare?.(a.block, a.at, b.block, b.at) ||
      a.rank - b.rank;
    return order < 0;
  }
}
