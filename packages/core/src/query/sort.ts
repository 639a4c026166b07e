import type { Matcher } from './matcher';
import type { BoundSearch } from './paths';
import type { SortKey } from './terms';

/** A row that was found, and is yet to be read. */
export interface Found {
  readonly id: number;
  readonly distance: number | null;
}

interface Sortable extends Found {
  readonly keys: readonly unknown[];
}

const NO_KEYS: readonly unknown[] = [];

/** The first `wanted` of a matcher's rows in the search's order. Ties go by id. */
export function sortMatches(search: BoundSearch, matcher: Matcher, wanted: number): Found[] {
  const { nearest, sortKeys } = search;
  // Of the paths that need a sort, only a nearest-first one stops early.
  const byDistance = matcher.path.stopsEarly;
  const compare = (a: Sortable, b: Sortable): number =>
    (nearest ? compareDistances(a.distance, b.distance) : 0) ||
    compareKeys(sortKeys, a.keys, b.keys) ||
    a.id - b.id;

  // With a limit, only the best so far are kept, and the last of them turns the others away.
  const rows: Sortable[] = [];
  let worst: Sortable | undefined;
  while (matcher.advance()) {
    const { id, distance, values } = matcher;
    const isFurther =
      byDistance &&
      rows.length >= wanted &&
      compareDistances(distance, rows[rows.length - 1].distance) > 0;
    if (isFurther) break;
    const keys =
      sortKeys.length > 0 ? sortKeys.map((key) => key.program.evaluate(values)) : NO_KEYS;
    const row = { id, distance, keys };
    if (worst && compare(row, worst) > 0) continue;
    if (rows.push(row) >= 2 * wanted + 64) {
      rows.sort(compare).length = wanted;
      worst = rows[wanted - 1];
    }
  }
  return rows.sort(compare).slice(0, wanted);
}

/** Finite, then infinite, then NaN, then NULL. */
function compareDistances(a: number | null, b: number | null): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  return a < b ? -1 : a > b ? 1 : Number(a !== a) - Number(b !== b);
}

function compareKeys(
  sortKeys: readonly SortKey[],
  a: readonly unknown[],
  b: readonly unknown[],
): number {
  for (let at = 0; at < sortKeys.length; at++) {
    const { compare, descending, nullsFirst } = sortKeys[at];
    if (a[at] === null || b[at] === null) {
      if (a[at] !== b[at]) return (a[at] === null) === nullsFirst ? -1 : 1;
      continue;
    }
    const order = compare(a[at], b[at]);
    if (order !== 0) return descending ? -order : order;
  }
  return 0;
}
