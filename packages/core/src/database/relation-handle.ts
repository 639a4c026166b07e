import type { PreparedSearch, Relation, Search } from '../contracts/api/relation';
import { PlannedSearch } from '../query/planned-search';
import { readRow } from '../tables/source';
import type { TableLink } from './table-link';

/** See {@link Relation}. */
export function relationOf(link: TableLink): Relation {
  // The writer completes rows in place, and the caller's array stays the caller's.
  const copy = (values: readonly unknown[]): unknown[] =>
    link.source().columns.map((_, at) => values[at]);
  return {
    complete: (values) => link.writer().rules.complete(copy(values)),
    findConflict: (values, indexes) => link.writer().findConflict(values, indexes) || undefined,
    insert: (values) => link.writer().insert(copy(values)),
    update: (id, values) => link.writer().update(id, copy(values)),
    delete: (id) => link.writer(false).delete(id),
    get: (id) => readRow(link.source(), id),
    prepare: (search) => prepare(link, search),
  };
}

function prepare(link: TableLink, search: Search): PreparedSearch {
  const planner = (planned: Search): (() => PlannedSearch) => {
    let last: PlannedSearch | undefined;
    return () => {
      const source = link.source();
      return last?.source === source
        ? last
        : (last = new PlannedSearch(source, planned, link.engine));
    };
  };
  const forRows = planner(search);
  const forCounts = planner({ where: search.where, using: search.using, columns: [] });
  forRows();
  return {
    run: (operands, limit = Infinity) => forRows().lazyRows([...operands], limit, 0),
    count: (operands) => forCounts().count(operands, Infinity, 0),
    explain: (operands, limit = Infinity, { analyze = false, result } = {}) =>
      (result === 'ids' ? forCounts : forRows)().explain(operands, limit, 0, analyze),
  };
}
