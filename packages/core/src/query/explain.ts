import type { Plan } from '../contracts/api/plan';
import { labelOf } from '../tables/expression/walk';
import type { BoundSearch, Path } from './paths';
import type { Estimate } from './planner';
import { describeComparison, describeTerm, type Operands, type Term } from './terms';

/** A path as data and as text. */
export function describePlan(
  search: BoundSearch,
  path: Path,
  operands: Operands,
  estimate: Estimate,
  actual: Plan['actual'],
): Plan {
  const { source, nearest, sortKeys } = search;
  const describe = (terms: readonly Term[]): string[] =>
    terms.map((term) => describeTerm(term, operands, source));
  const index = path.accesses.at(0)?.index;
  let kind: Plan['kind'] = index ? 'index scan' : 'full scan';
  if (path.accesses.length > 1) kind = path.isUnion ? 'index union' : 'index intersection';
  else if (path.usesKeys) kind = 'index-only scan';

  const rows = Math.ceil(estimate.rows);
  const cost = { startup: Math.round(estimate.startup), total: Math.round(estimate.total) };
  const filters = describe(path.filters);
  const order = [
    ...(nearest ? [describeComparison(nearest, operands, source)] : []),
    ...sortKeys.map((key) => labelOf(key.expression) + (key.descending ? ' desc' : '')),
  ];
  const lines = [
    `${kind[0].toUpperCase()}${kind.slice(1)} of ${source.name} (about ${counted(rows, 'row')}, cost ${cost.startup}..${cost.total})`,
    ...path.accesses.map(({ index: { name, method }, terms }) => {
      const conditions = terms.length > 0 ? `: ${describe(terms).join(' and ')}` : '';
      return `  Index ${name} (${method.name})${conditions}`;
    }),
    ...(filters.length > 0 ? [`  Filter: ${filters.join(' and ')}`] : []),
    ...(order.length > 0
      ? [`  ${path.isOrdered ? 'In index order' : 'Sort'}: ${order.join(', ')}`]
      : []),
    ...(actual
      ? [
          `  Actual: ${counted(actual.rows, 'row')}, ${counted(actual.pages, 'page')}, ${actual.milliseconds.toFixed(3)} ms`,
        ]
      : []),
  ];

  const text = lines.join('\n');
  const plan = {
    kind,
    table: source.name,
    ...(index && { index: index.name, method: index.method.name }),
    conditions: describe([...new Set(path.accesses.flatMap((access) => access.terms))]),
    filters,
    sorts: !path.isOrdered,
    rows,
    cost,
    ...(actual && { actual }),
    text,
  };
  return Object.defineProperty(plan, 'toString', { value: () => text });
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
