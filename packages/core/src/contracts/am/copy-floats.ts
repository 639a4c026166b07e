const LONGEST_LOOP = 128;

/**
 * Copies `count` numbers from `source[from]` on to `target[to]` on.
 *
 * For a run of keys this beats `set`, which needs a `subarray`, and a plain loop, whose checks
 * cost more than its work.
 */
export function copyFloats(
  source: Float64Array | Uint32Array,
  from: number,
  count: number,
  target: Float64Array,
  to: number,
): void {
  const end = from + count;
  if (count > LONGEST_LOOP) return target.set(source.subarray(from, end), to);
  for (; from + 3 < end; from += 4, to += 4) {
    const first = source[from];
    const second = source[from + 1];
    const third = source[from + 2];
    const fourth = source[from + 3];
    target[to] = first;
    target[to + 1] = second;
    target[to + 2] = third;
    target[to + 3] = fourth;
  }
  while (from < end) target[to++] = source[from++];
}

/** Copies `source[from + n]` to `target[to + places[n]]`, for each `n` below `count`. */
export function scatterFloats(
  source: Float64Array,
  from: number,
  count: number,
  target: Float64Array,
  to: number,
  places: Uint32Array,
): void {
  let at = 0;
  for (; at + 3 < count; at += 4, from += 4) {
    target[to + places[at]] = source[from];
    target[to + places[at + 1]] = source[from + 1];
    target[to + places[at + 2]] = source[from + 2];
    target[to + places[at + 3]] = source[from + 3];
  }
  while (at < count) target[to + places[at++]] = source[from++];
}
