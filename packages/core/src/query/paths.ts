import type { Search } from '../contracts/api/relation';
import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { OpenIndex } from '../tables/open-index';
import { maskOf, positionOf, type Source } from '../tables/source';
import { accessOf, type IndexAccess, type Order } from './index-access';
import { bindAll, bindComparison, bindSortKey, withImplied, type Term } from './terms';

/** A {@link Search} of one version of a table, with its names looked up. */
export interface BoundSearch extends Order {
  readonly source: Source;
  readonly terms: readonly Term[];
  /** The positions of the columns that its result holds. */
  readonly results: readonly number[];
  readonly resultMask: Uint8Array;
  /** The columns that its terms and its order read. */
  readonly testMask: Uint8Array;
  readonly using: string | null | undefined;
}

/** One way to run a search. */
export interface Path {
  /** None for a full scan. The results of several are united, or else intersected. */
  readonly accesses: readonly IndexAccess[];
  /** Whether it unites the results of several accesses, or of one with a list. */
  readonly isUnion: boolean;
  /** The terms that are left to test on each row. */
  readonly filters: readonly Term[];
  /** Whether rows come out in the order asked for. */
  readonly isOrdered: boolean;
  /** Whether a limit ends its scan: it is ordered, or nearest-first with only ties to sort. */
  readonly stopsEarly: boolean;
  /** Whether the keys of the index stand in for the rows. */
  readonly usesKeys: boolean;
}

export function bindSearch(source: Source, search: Search): BoundSearch {
  const terms = bindAll(source, search.where ?? []);
  const nearest = search.nearest && bindComparison(source, search.nearest);
  const sortKeys = (search.orderBy ?? []).map((ordering) => bindSortKey(source, ordering));
  const results =
    search.columns?.map((name) => positionOf(source, name)) ?? source.columns.map((_, at) => at);
  const ordered = [...(nearest ? [nearest] : []), ...sortKeys].flatMap(
    (key) => key.program.columns,
  );
  const testMask = maskOf(source, [...terms.flatMap((term) => term.columns), ...ordered]);
  const resultMask = maskOf(source, results);
  return { source, terms, nearest, sortKeys, results, resultMask, testMask, using: search.using };
}

/** Every way to run a search that is worth costing. A full scan, if allowed, comes first. */
export function pathsOf(search: BoundSearch): Path[] {
  const { source, terms, using } = search;
  const full = pathOf(search, []);
  if (using === null) return [full];
  const indexes = source.indexes.filter((index) => using === undefined || index.name === using);
  if (using !== undefined && indexes.length === 0) {
    const message = `table "${source.name}" has no index "${using}"`;
    throw new CoppiceError(SqlState.undefinedObject, message, { table: source.name, index: using });
  }

  if (using !== undefined && indexes[0].isStale) return [full];

  const paths: Path[] = using === undefined ? [full] : [];
  for (const index of indexes) {
    const access = accessOf(source, index, terms, search);
    const path = access && pathOf(search, [access]);
    const keyed = path && withKeys(search, path);
    const helps =
      access &&
      (access.terms.length > 0 || access.proof || access.shape.nearest || access.shape.direction);
    if (keyed && (helps || using !== undefined)) paths.push(keyed);
    if (path && (helps || using !== undefined)) paths.push(path);
    for (const list of terms.filter((term) => term.kind === 'in')) {
      const probes = accessOf(source, index, terms, undefined, list);
      if (probes) paths.push(pathOf(search, [probes]));
    }
  }
  for (const term of terms) {
    const union = term.kind === 'or' && unionOf(search, term, term.parts, indexes);
    if (union) paths.push(union);
  }
  return [...paths, ...intersectionsOf(search, indexes)];
}

/** Of the indexes that answer terms, only so many are tried together. */
const MOST_INTERSECTED = 4;

/** Each set of indexes in which every one answers a term that the others do not. */
function intersectionsOf(search: BoundSearch, indexes: readonly OpenIndex[]): Path[] {
  const { source, terms } = search;
  const helpful = indexes
    .flatMap((index) => accessOf(source, index, terms) ?? [])
    .filter((access) => access.terms.length > 0)
    .slice(0, MOST_INTERSECTED);
  const answers = (access: IndexAccess, term: Term): boolean =>
    withImplied([term]).some((one) => access.terms.includes(one));
  const isNeeded = (access: IndexAccess, _: number, set: IndexAccess[]): boolean =>
    terms.some((term) => set.every((one) => answers(one, term) === (one === access)));
  return helpful
    .reduce<IndexAccess[][]>((sets, one) => sets.flatMap((set) => [set, [...set, one]]), [[]])
    .filter((set) => set.length > 1 && set.every(isNeeded))
    .map((accesses) => {
      const path = pathOf(search, accesses);
      const isLeft = (term: Term): boolean => !accesses.some((one) => one.terms.includes(term));
      return { ...path, isUnion: false, filters: terms.filter(isLeft) };
    });
}

function pathOf(search: BoundSearch, accesses: readonly IndexAccess[], settled?: Term): Path {
  const isAnswered = (term: Term): boolean =>
    term === settled ||
    (accesses.length > 0 && accesses.every((access) => access.terms.includes(term)));
  const isUnion = accesses.length > 1 || accesses.some((access) => access.listAt >= 0);
  const shape = isUnion ? undefined : accesses.at(0)?.shape;
  const isOrdered = search.nearest
    ? shape?.nearest !== undefined && search.sortKeys.length === 0
    : search.sortKeys.length === 0 || shape?.direction !== undefined;
  const filters = search.terms.filter((term) => !isAnswered(term));
  const stopsEarly = isOrdered || shape?.nearest !== undefined;
  return { accesses, isUnion, filters, isOrdered, stopsEarly, usesKeys: false };
}

/** The same path without reading rows, if its index holds all the columns needed. */
function withKeys(search: BoundSearch, path: Path): Path | undefined {
  const [access] = path.accesses;
  const { index, shape } = access;
  const needed = [...search.results, ...path.filters.flatMap((term) => term.columns)];
  const isHeld = (position: number): boolean => {
    const column = index.keyPositions.indexOf(position);
    return column >= 0 && index.canReturn(column);
  };
  if (needed.length === 0 || !path.isOrdered || !needed.every(isHeld)) return undefined;
  return {
    ...path,
    usesKeys: true,
    accesses: [{ ...access, shape: { ...shape, returnKeys: true } }],
  };
}

/** A search for each branch of an OR, if every branch has an index. */
function unionOf(
  search: BoundSearch,
  or: Term,
  branches: readonly Term[],
  indexes: readonly OpenIndex[],
): Path | undefined {
  const others = search.terms.filter((term) => term !== or);
  const accesses: IndexAccess[] = [];
  let isExact = true;
  for (const branch of branches) {
    const own = branch.kind === 'and' ? branch.parts : [branch];
    const list = own.find((term) => term.kind === 'in');
    const answered = (access: IndexAccess): number =>
      own.filter((term) => access.terms.includes(term)).length;
    const helps = (access: IndexAccess): boolean =>
      withImplied(own).some((term) => access.terms.includes(term));
    const [best] = indexes
      .flatMap(
        (index) => accessOf(search.source, index, [...own, ...others], undefined, list) ?? [],
      )
      .filter(helps)
      .sort((a, b) => answered(b) - answered(a) || b.terms.length - a.terms.length);
    if (!best) return undefined;
    accesses.push(best);
    isExact &&= answered(best) === own.length;
  }
  return accesses.length > 0 ? pathOf(search, accesses, isExact ? or : undefined) : undefined;
}
