// The splits that a class gets if it brings no `pickSplit`. Each returns one group's positions.

/** The least share of the keys that either side of a split by penalties gets. */
const LEAST_SHARE = 0.35;

/** How many pairs of keys a split by penalties starts from. */
const SEED_PAIRS = 4;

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

/** What a split by penalties needs of a class. */
export interface KeyAlgebra<Key> {
  penalty(inner: Key, added: Key): number;
  union(a: Key, b: Key): Key;
}

/**
 * Grows two groups from two keys that are far apart, as Guttman's R-tree does. It tries a few such
 * pairs, and takes the one whose groups grew least.
 */
export function splitByPenalty<Key>(keys: readonly Key[], algebra: KeyAlgebra<Key>): number[] {
  const harmsUnder = (seed: number): number[] =>
    keys.map((key) => algebra.penalty(keys[seed], key));
  let best: number[] = [];
  let leastGrowth = Infinity;
  for (let attempt = 0; attempt < SEED_PAIRS; attempt++) {
    const first = Math.floor((attempt * keys.length) / SEED_PAIRS);
    const fromFirst = harmsUnder(first);
    const second = fromFirst.reduce((far, harm, at) => (harm > fromFirst[far] ? at : far), first);
    if (second === first) continue;
    const fromSecond = harmsUnder(second);
    const leaning = fromFirst.map((harm, at) => harm - fromSecond[at] || 0);
    const order = positionsUpTo(keys.length).sort((a, b) => leaning[a] - leaning[b] || 0);
    const { group, growth } = growFromEnds(order, keys, algebra);
    if (growth < leastGrowth || best.length === 0) [best, leastGrowth] = [group, growth];
  }
  return best;
}

/** Gives the keys of an order, from its ends inwards, to whichever of two groups they harm less. */
function growFromEnds<Key>(
  order: readonly number[],
  keys: readonly Key[],
  algebra: KeyAlgebra<Key>,
): { group: number[]; growth: number } {
  const last = order.length - 1;
  const most = order.length - Math.ceil(order.length * LEAST_SHARE);
  const groups = [[order[0]], [order[last]]];
  const unions = [keys[order[0]], keys[order[last]]];
  let growth = 0;
  for (let step = 2; step <= last; step++) {
    const position = order[step & 1 ? last - (step >> 1) : step >> 1];
    const harms = unions.map((union) => algebra.penalty(union, keys[position]));
    let side = harms[0] === harms[1] ? step & 1 : +(harms[1] < harms[0]);
    if (groups[side].length >= most) side ^= 1;
    groups[side].push(position);
    unions[side] = algebra.union(unions[side], keys[position]);
    growth += harms[side];
  }
  return { group: groups[0], growth };
}
