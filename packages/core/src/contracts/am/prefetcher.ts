/** The 32-bit words in a line of the processor's cache. */
const LINE = 16;
/** More stretches than this are not fetched side by side anyway. */
const MOST_STRETCHES = 64;

/**
 * Brings stretches of pages into the processor's cache, by reading a little of each line.
 *
 * A search of a large index mostly waits for memory. Reads are waited for together only if few
 * instructions lie between them, so they are first listed, and then made in tight loops.
 */
export class Prefetcher {
  /** Of what was read, kept only so that the reads are not optimised away. */
  private kept = 0;
  private readonly buffers: Uint32Array[] = [];
  /** The first and the last 32-bit word of each stretch. */
  private readonly ends = new Int32Array(2 * MOST_STRETCHES);
  private count = 0;

  /** Lists the bytes of a buffer from `start` up to `end`. */
  add(buffer: Uint32Array, start: number, end: number): void {
    if (this.count === MOST_STRETCHES) this.fetch();
    const { count, ends } = this;
    this.buffers[count] = buffer;
    ends[2 * count] = start >> 2;
    ends[2 * count + 1] = Math.min(end >> 2, buffer.length) - 1;
    this.count = count + 1;
  }

  /** Fetches all that was listed. */
  fetch(): void {
    const { buffers, ends, count } = this;
    let read = this.kept;
    for (let stretch = 0; stretch < count; stretch++) {
      const buffer = buffers[stretch];
      read ^= buffer[ends[2 * stretch]] ^ buffer[ends[2 * stretch + 1]];
    }
    for (let stretch = 0; stretch < count; stretch++) {
      const buffer = buffers[stretch];
      const last = ends[2 * stretch + 1];
      let at = ends[2 * stretch] + LINE;
      for (; at + 3 * LINE < last; at += 4 * LINE)
        read ^= buffer[at] ^ buffer[at + LINE] ^ buffer[at + 2 * LINE] ^ buffer[at + 3 * LINE];
      for (; at < last; at += LINE) read ^= buffer[at];
    }
    this.kept = read & 1;
    this.count = 0;
  }
}
