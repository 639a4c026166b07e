import type { Expression } from '../contracts/api/expression';
import { isSameData } from '../base/same-data';
import { compile } from '../tables/expression/compile';
import { constantValue, toStoredHex } from '../tables/expression/constant';
import { columnsOf, nodesOf } from '../tables/expression/walk';
import { emptyRow, type Source } from '../tables/source';
import { baseOf, comparatorOf } from '../contracts/types/type';
import type { Operands, Term } from './terms';

/** Whether, with these operands, every row that the query wants passes the filter. */
export type Proof = (operands: Operands) => boolean;

/** How terms can show that a partial index holds all the rows that they want; if they ever can. */
export function prove(
  source: Source,
  filter: Expression,
  terms: readonly Term[],
): Proof | undefined {
  if (terms.some((term) => term.kind === 'filter' && isSameData(term.expression, filter)))
    return () => true;
  if (filter.kind === 'and') {
    const proofs = filter.arguments.map((part) => prove(source, part, terms));
    return proofs.includes(undefined)
      ? undefined
      : (operands) => proofs.every((proof) => proof?.(operands));
  }
  const byPart =
    filter.kind === 'or' ? filter.arguments.map((part) => prove(source, part, terms)) : [];
  const proofs = [...byPart, ...terms.map((term) => proveBy(source, filter, term))].filter(
    (proof) => proof !== undefined,
  );
  return proofs.length === 0 ? undefined : (operands) => proofs.some((proof) => proof(operands));
}

function proveBy(source: Source, filter: Expression, term: Term): Proof | undefined {
  if (term.kind !== 'compare' && term.kind !== 'in' && term.kind !== 'null') return undefined;
  const isNull: Expression = { kind: 'isNull', arguments: [term.expression] };
  const shown: Expression =
    term.kind === 'null' && term.isNull ? isNull : { kind: 'not', arguments: [isNull] };
  if (isSameData(filter, shown)) return () => true;
  if (term.kind === 'null') return undefined;

  const holdsFor = byValue(source, filter, term) ?? byBound(source, filter, term);
  if (!holdsFor) return undefined;
  return (operands) => {
    const operand = operands[term.operand];
    const values = term.kind === 'in' ? ((operand ?? []) as unknown[]) : [operand];
    return values.every((value) => value === null || holdsFor(value));
  };
}

type Compare = Extract<Term, { kind: 'compare' | 'in' }>;

const COMPARISONS = ['=', '<>', '<', '<=', '>', '>='];

/** `column = value` proves a filter that only compares that column, if the value passes it. */
function byValue(
  source: Source,
  filter: Expression,
  term: Compare,
): ((value: unknown) => boolean) | undefined {
  const { expression, operator, operandType, program } = term;
  // A function could tell equal values apart, as 1.0 from 1.00.
  const onlyCompares = nodesOf(filter).every(
    (node) =>
      node.kind !== 'function' &&
      node.kind !== 'cast' &&
      (!('arguments' in node && 'name' in node) || COMPARISONS.includes(node.name)),
  );
  const isEquality =
    operator === '=' && operandType.compare && operandType.name === baseOf(program.type).name;
  if (!isEquality || !onlyCompares || expression.kind !== 'column') return undefined;
  if (!isSameData(columnsOf(filter), [expression.name])) return undefined;
  const { evaluate } = compile(filter, source);
  const row = emptyRow(source);
  return (value) => {
    row[program.columns[0]] = value;
    return evaluate(row) === true;
  };
}

/** `target operator value` proves the same condition, and an inequality proves a looser one. */
function byBound(
  source: Source,
  filter: Expression,
  term: Compare,
): ((value: unknown) => boolean) | undefined {
  if (filter.kind !== 'operator' || filter.arguments.length !== 2) return undefined;
  const [target, bound] = filter.arguments;
  const { operator, operandType, expression, program } = term;
  if (!isSameData(target, expression) || bound.kind !== 'constant' || bound.data === null)
    return undefined;
  const named =
    filter.collation ?? program.columns.map((at) => source.columns[at].collation).find(Boolean);
  const collation = source.registry.collation(named);
  if (
    bound.type !== operandType.name ||
    // Even among byte orders, a pattern may match differently.
    (named !== term.collationName && !/^(=|<>|<=?|>=?|~~)$/.test(filter.name)) ||
    collation?.name !== source.registry.collation(term.collation)?.name
  )
    return undefined;

  const compare = comparatorOf(operandType, collation);
  const isSameWay =
    [operator, filter.name].every((name) => COMPARISONS.indexOf(name) >= 2) &&
    operator[0] === filter.name[0];
  if (!compare || !isSameWay) {
    return operator === filter.name
      ? (value) => toStoredHex(operandType, value) === bound.data
      : undefined;
  }
  const limit = constantValue(operandType, bound.data);
  const allowsEqual = filter.name.endsWith('=') || !operator.endsWith('=');
  return (value) => {
    const inside = operator[0] === '<' ? compare(limit, value) : compare(value, limit);
    return inside > 0 || (inside === 0 && allowsEqual);
  };
}
