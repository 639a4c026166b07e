/** A hit that may not match, or whose distance may be too low. Core settles it from the row. */
export const UNSURE = 1;

/** A hit in a nearest-first scan whose key, and so its distance, is NULL. */
export const NULL_DISTANCE = 2;

/**
 * The matches of a scan, in columns that are reused from query to query.
 *
 * A hot loop may call {@link reserve}, write to {@link versions} from {@link count} on, and then
 * raise `count`.
 */
export class Hits {
  /** How many there are. */
  count = 0;
  /** The row version of each. */
  versions = new Float64Array(256);
  /** In a nearest-first scan, the distance of each. */
  distances = new Float64Array(256);
  /** If the scan returns keys, the key of each: a new array, with any value in other columns. */
  keys: (readonly unknown[])[] = [];
  /** {@link UNSURE} or {@link NULL_DISTANCE} for each, or 0. Set them with {@link mark}. */
  flags = new Uint8Array(256);
  /** Whether any flag is set. */
  flagged = false;

  /** Makes room for `extra` more, and returns {@link versions}, which may be a new array. */
  reserve(extra: number): Float64Array {
    if (this.count + extra > this.versions.length) this.grow(this.count + extra);
    return this.versions;
  }

  /** Appends a match. */
  add(version: number): void {
    this.reserve(1)[this.count++] = version;
  }

  /** Appends a match of a nearest-first scan. */
  addNear(version: number, distance: number): void {
    this.reserve(1)[this.count] = version;
    this.distances[this.count++] = distance;
  }

  /** Sets a flag on the hit at `position`; by default, on the last one. */
  mark(flag: number, position = this.count - 1): void {
    this.flags[position] |= flag;
    this.flagged = true;
  }

  /** Forgets all hits. */
  clear(): void {
    if (this.flagged) this.flags.fill(0, 0, this.count);
    if (this.keys.length > 0) this.keys = [];
    this.flagged = false;
    this.count = 0;
  }

  private grow(needed: number): void {
    const capacity = Math.max(needed, this.versions.length * 2);
    const { versions, distances, flags } = this;
    (this.versions = new Float64Array(capacity)).set(versions);
    (this.distances = new Float64Array(capacity)).set(distances);
    (this.flags = new Uint8Array(capacity)).set(flags);
  }
}
