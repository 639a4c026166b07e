/** How many of the sorted values are less than `value`. */
export function countBelow(
  sorted: readonly unknown[],
  value: unknown,
  compare: (member: unknown, value: unknown) => number,
): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (compare(sorted[middle], value) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
