import { constantValue, type Database, type Expression, type Type } from '@coppice/core';
import { unsupported } from '../errors';
import { quoteIdentifier, quoteLiteral } from '../parse/identifiers';
import { fieldsOf } from '../types/record';
import { typeToSql } from '../types/type-text';

/** The columns that an expression may mention. */
type Columns = Parameters<Database['compile']>[1];

/** The bounds that stand for those left out of a slice. */
const OPEN_BOUND = /^('-2147483648'::integer|2147483647)$/;

/**
 * A stored expression as SQL that means the same, here and in PostgreSQL. Give the columns of
 * its table, if it reads any.
 */
export function expressionToSql(
  database: Database,
  expression: Expression,
  columns: Columns = [],
): string {
  const write = (part: Expression): string => expressionToSql(database, part, columns);
  const typeOf = (name: string, modifier?: readonly number[]): string =>
    typeToSql(database.registry.type(name), modifier);
  if (expression.kind === 'column') return quoteIdentifier(expression.name);
  if (expression.kind === 'constant') return constantToSql(database, expression);
  if (expression.kind === 'nextval')
    return `nextval(${quoteLiteral(quoteIdentifier(expression.sequence))}::regclass)`;

  if (expression.kind === 'variable') throw unwritable();
  if (expression.kind === 'let') return bindingToSql(expression, write);

  const parts = expression.arguments.map(write);
  if ('collation' in expression && expression.collation !== undefined) {
    const at = expression.arguments.findIndex(
      (part) => database.registry.type(database.compile(part, columns).type).collate,
    );
    if (at >= 0) parts[at] = `(${parts[at]} COLLATE ${quoteIdentifier(expression.collation)})`;
  }
  const [first, second] = parts;
  switch (expression.kind) {
    case 'operator':
      return second === undefined
        ? `(${expression.name} ${first})`
        : `(${first} ${expression.name} ${second})`;
    case 'any':
    case 'all':
      return `(${first} ${expression.name} ${expression.kind.toUpperCase()} (${second}))`;
    case 'function':
      return callToSql(database, expression, parts, columns);
    case 'cast': {
      const { type, modifier } = expression;
      if (!modifier || database.registry.type(type).modifier)
        return `(${first})::${typeOf(type, modifier)}`;
      const own = database.compile(expression.arguments[0], columns).type;
      return `((${first})::${typeOf(own, modifier)})::${typeOf(type)}`;
    }
    case 'and':
    case 'or':
      return `(${parts.join(` ${expression.kind.toUpperCase()} `)})`;
    case 'not':
      return expression.arguments[0].kind === 'isNull'
        ? first.replace(/NULL\)$/, 'NOT NULL)')
        : `(NOT ${first})`;
    case 'isNull':
      return `(${first} IS NULL)`;
    case 'coalesce':
      return `COALESCE(${parts.join(', ')})`;
    case 'array':
      return `ARRAY[${parts.join(', ')}]`;
    case 'case': {
      const branches = parts.map(
        (part, at) =>
          `${at === parts.length - 1 ? 'ELSE' : at % 2 === 0 ? 'WHEN' : 'THEN'} ${part}`,
      );
      return `CASE ${branches.join(' ')} END`;
    }
  }
}

function unwritable(): Error {
  return unsupported('writing as SQL a "let" that is not a NULLIF, a CASE or an IS DISTINCT FROM');
}

/** The syntax that computes a value once and uses it several times. */
function bindingToSql(binding: Expression, write: (part: Expression) => string): string {
  const values = new Map<string, Expression>();
  let body = binding;
  for (; body.kind === 'let'; body = body.arguments[1]) values.set(body.name, body.arguments[0]);
  const partsOf = (node: Expression): readonly Expression[] =>
    'arguments' in node ? node.arguments : [];
  const valueIn = (node: Expression): Expression | undefined =>
    node.kind === 'variable'
      ? values.get(node.name)
      : node.kind === 'cast'
        ? valueIn(node.arguments[0])
        : undefined;
  const sidesOf = (test: Expression | undefined): string[] => {
    if (test?.kind !== 'operator' || test.name !== '=' || !test.arguments.some(valueIn))
      throw unwritable();
    const [left, right] = test.arguments.map((side) => write(valueIn(side) ?? side));
    const { collation } = test;
    return [left, collation ? `(${right} COLLATE ${quoteIdentifier(collation)})` : right];
  };

  const parts = partsOf(body);
  if (body.kind === 'not') return `(${sidesOf(partsOf(parts[0])[0]).join(' IS DISTINCT FROM ')})`;
  if (body.kind !== 'case') throw unwritable();
  const otherwise = parts[parts.length - 1];
  const [subject, other] = sidesOf(parts[0]);
  if (valueIn(otherwise)) return `NULLIF(${subject}, ${other})`;
  const branches = parts
    .slice(0, -1)
    .map((part, at) => (at % 2 === 0 ? `WHEN ${sidesOf(part)[1]}` : `THEN ${write(part)}`));
  return `CASE ${subject} ${branches.join(' ')} ELSE ${write(otherwise)} END`;
}

function constantToSql(
  { registry, settings }: Database,
  { type: name, data }: Expression & { kind: 'constant' },
): string {
  const type = registry.type(name);
  const value = constantValue(type, data);
  if (value === null) return `NULL::${typeToSql(type)}`;
  const form = type.format(value, { ...settings, extraFloatDigits: 1 });
  if (name === 'bool') return String(value);
  const isBare =
    (name === 'int4' && /^\d+$/.test(form)) || (name === 'numeric' && /^\d+\.\d+$/.test(form));
  return isBare ? form : `${quoteLiteral(form)}::${typeToSql(type)}`;
}

/** A call, or the syntax that it stands for. */
function callToSql(
  database: Database,
  call: { name: string; arguments: readonly Expression[] },
  parts: readonly string[],
  columns: Columns,
): string {
  const [first, second, ...others] = parts;
  const typeAt = (at: number): Type =>
    database.registry.type(database.compile(call.arguments[at], columns).type);
  switch (call.name) {
    case 'sql_domain':
      return `(${second})::${typeToSql(typeAt(0))}`;
    case 'sql_row':
      return `ROW(${parts.slice(1).join(', ')})::${typeToSql(typeAt(0))}`;
    case 'sql_field':
      return `(${second}).${quoteIdentifier(fieldsOf(typeAt(1))?.find(({ number }) => String(number) === others[0])?.name ?? '')}`;
    case 'sql_row_is_null':
      return `(${first} IS ${second === 'true' ? '' : 'NOT '}NULL)`;
    case 'sql_is_json': {
      const kind = /SCALAR|ARRAY|OBJECT/.exec(second)?.[0];
      const words = ['IS JSON', kind, others[0] === 'true' && 'WITH UNIQUE KEYS'];
      return `(${first} ${words.filter(Boolean).join(' ')})`;
    }
    case 'sql_stack':
      return `ARRAY[${parts.join(', ')}]`;
    case 'subscript':
    case 'sql_subscript':
      return `(${first})[${parts.slice(1).join('][')}]`;
    case 'sql_slice': {
      const bounds = parts
        .slice(1)
        .map(
          (bound, at) =>
            `${at % 2 === 0 ? '[' : ':'}${OPEN_BOUND.test(bound) ? '' : bound}${at % 2 === 0 ? '' : ']'}`,
        );
      return `(${first})${bounds.join('')}`;
    }
    case 'greatest':
    case 'least':
      return `${call.name.toUpperCase()}(${parts.join(', ')})`;
    default:
      return `${quoteIdentifier(call.name)}(${parts.join(', ')})`;
  }
}
