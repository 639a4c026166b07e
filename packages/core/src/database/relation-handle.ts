import type { PreparedSearch, Relation, Search } from '../contracts/api/relation';
import { PlannedSearch } from '../query/planned-search';
import { readRow, type Source } from '../tables/source';
import type { TableLink } from './table-link';

/** See {@link Relation}. */
export function relationOf(link: TableLink): Relation {
  // The writer completes rows in place, and the caller's array stays the caller's.
  const copy = (values: readonly unknown[]): unknown[] =>
    link.source().columns.map((_, at) => values[at]);
  const { session } = link;
  const relation: Relation = {
    complete: (values) => link.read(() => link.writer().rules.complete(copy(values))),
    findConflict: (values, indexes) =>
      session.read(() => link.writer().findConflict(values, indexes) || undefined),
    insert: (values) =>
      session.isWriting
        ? link.writer().insert(copy(values))
        : session.inTurn(() => relation.insert(values)),
    update: (id, values) =>
      session.isWriting
        ? link.writer().update(id, copy(values))
        : session.inTurn(() => relation.update(id, values)),
    delete: (id) =>
      session.isWriting ? link.writer(false).delete(id) : session.inTurn(() => relation.delete(id)),
    get: (id) => link.read((source) => readRow(source, id)),
    prepare: (search) => prepare(link, search),
  };
  return relation;
}

function prepare(link: TableLink, search: Search): PreparedSearch {
  const planner = (planned: Search): ((source: Source) => PlannedSearch) => {
    let last: PlannedSearch | undefined;
    return (source) =>
      last?.source === source ? last : (last = new PlannedSearch(source, planned, link.session));
  };
  const forRows = planner(search);
  const forCounts = planner({ where: search.where, using: search.using, columns: [] });
  link.read(forRows);
  return {
    run: (operands, limit = Infinity) =>
      link.read((source) => forRows(source).lazyRows([...operands], limit, 0)),
    count: (operands) => link.read((source) => forCounts(source).count(operands, Infinity, 0)),
    explain: (operands, limit = Infinity, { analyze = false, result } = {}) =>
      link.read((source) =>
        (result === 'ids' ? forCounts : forRows)(source).explain(operands, limit, 0, analyze),
      ),
  };
}
