// The splits that a class gets if it brings no `pickSplit`. Each returns one group's positions.

/** The least share of the keys that either side of a split by penalties gets. */
const LEAST_SHARE = 0.35;

/** The numbers from 0 up to `count`. */
export function positionsUpTo(count: number): number[] {
  const positions: number[] = [];
  for (let position = 0; position < count; position++) positions.push(position);
  return positions;
}

/**
 * Sorts the keys and cuts them near the middle, but never between equal ones: those stay together
 * for the index's next column to divide.
 */
export function splitByOrder(count: number, compare: (a: number, b: number) => number): number[] {
  const order = positionsUpTo(count).sort(compare);
  const middle = count >> 1;
  for (let away = 0; middle + away < count; away++) {
    for (const cut of [middle - away, middle + away]) {
      if (cut > 0 && compare(order[cut - 1], order[cut]) !== 0) return order.slice(0, cut);
    }
  }
  return [];
}

/**
 * Finds two keys that are far apart, and gives each the keys that prefer it, within limits.
 *
 * @param penalty - The harm of adding the key at `added` under that at `inner`.
 */
export function splitByPenalty(
  count: number,
  penalty: (inner: number, added: number) => number,
): number[] {
  const positions = positionsUpTo(count);
  const harmsUnder = (seed: number): number[] => positions.map((added) => penalty(seed, added));
  const furthest = (harms: readonly number[]): number =>
    positions.reduce((far, position) => (harms[position] > harms[far] ? position : far));

  const first = harmsUnder(furthest(harmsUnder(0)));
  const second = harmsUnder(furthest(first));
  const leaning = positions.map((position) => first[position] - second[position] || 0);
  if (leaning.every((lean) => lean === leaning[0])) return [];

  const least = Math.ceil(count * LEAST_SHARE);
  const preferFirst = leaning.filter((lean) => lean < 0).length;
  const cut = Math.min(Math.max(preferFirst, least), count - least);
  return positions.sort((a, b) => leaning[a] - leaning[b] || 0).slice(0, cut);
}
