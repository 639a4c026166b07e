/**
 * Keys as a fixed number of floats, stored in columns: the batch form of a class.
 *
 * In a run of keys, lane `l` of key `k` is `lanes[start + l * stride + k]`.
 */
export interface KeyLanes<Key = unknown> {
  /** How many floats make a key. */
  readonly count: number;
  /** Stores lane `l` of a key at `lanes[at + l * stride]`. */
  write(key: Key, lanes: Float64Array, at: number, stride: number): void;
  /** Restores a key exactly. Leave it out if the lanes lose something. */
  read?(lanes: Float64Array, at: number, stride: number): Key;
}

/** Stores keys as a run that starts at `lanes[start]`. */
export function writeKeys<Key>(
  form: KeyLanes<Key>,
  keys: readonly Key[],
  lanes: Float64Array,
  start: number,
  stride: number,
): void {
  const { write } = form;
  for (let at = 0; at < keys.length; at++) write.call(form, keys[at], lanes, start + at, stride);
}

/** The part of a batch-form search that tests runs of leaf keys, read in place from a page. */
export interface RunSearch {
  /** Whether matches may be wrong, or distances too low, so that core must check their rows. */
  readonly lossy?: boolean;
  /** Takes the operands and origin of the next query. Returns false if nothing can match. */
  start(operands: readonly unknown[], origin: unknown): boolean;
  /**
   * Writes the position in the run of each key that matches, and returns how many do.
   *
   * `settled` has a bit for each lane that the search, at the node above, said it need not read.
   * Those lanes may not have been fetched ahead. It is 0 if nothing was said, and may be ignored.
   */
  filter(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    matches: Uint16Array,
    settled: number,
  ): number;
  /** Writes the distance from the origin to each key. Called only in nearest-first scans. */
  measure?(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    distances: Float64Array,
  ): void;
}
