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
