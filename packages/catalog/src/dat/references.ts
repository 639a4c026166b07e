import type { CatalogSchema } from '../schema/catalog-schema';
import { wordsOf } from './complete-rows';

/** The names by which other rows may refer to a row, shortest first. */
export function referenceNames(
  schema: CatalogSchema,
  values: ReadonlyMap<string, string>,
): string[] {
  const field = (key: string): string => values.get(key) ?? '';
  switch (schema.name) {
    case 'pg_opclass':
      return [`${field('opcmethod')}/${field('opcname')}`];
    case 'pg_opfamily':
      return [`${field('opfmethod')}/${field('opfname')}`];
    case 'pg_operator':
      return [`${field('oprname')}(${field('oprleft')},${field('oprright')})`];
    case 'pg_proc':
      return [field('proname'), `${field('proname')}(${wordsOf(field('proargtypes')).join(',')})`];
    default: {
      const column =
        schema.columns.find(({ type }) => type === 'name') ??
        schema.columns.find(({ name }) => name.endsWith('name'));
      return column ? [field(column.name)] : [];
    }
  }
}

/** Whether an optional reference names nothing. */
export function isNoReference(name: string): boolean {
  return name === '0' || name === '-';
}

/** Replaces each reference in a value: the one, or those of an array or an OID vector. */
export function mapReferences(
  type: string,
  value: string,
  replace: (name: string) => string,
): string {
  if (type === 'oidvector') return splitOutsideParentheses(value, /\s/).map(replace).join(' ');
  if (!type.startsWith('_')) return replace(value);
  const items = splitOutsideParentheses(value.trim().replace(/^\{|\}$/g, ''), /,/);
  return `{${items.map(replace).join(',')}}`;
}

/** A signature such as `=(int4,int4)` has separators of its own. */
function splitOutsideParentheses(text: string, separator: RegExp): string[] {
  const items = [''];
  let inside = false;
  for (const character of text) {
    if (character === '(' || character === ')') inside = character === '(';
    if (!inside && separator.test(character)) items.push('');
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim()).filter((item) => item !== '');
}
