import { type TypeRef } from '@coppice/core';
import { isPattern } from '@coppice/core/authoring';
import { quoteIdentifier } from '../parse/identifiers';
import { intervalFieldsToSql } from './interval-fields';

/** Types whose names are keywords, and mean the type only without quotes. */
const KEYWORD_TYPES = /^(numeric|interval|json|bit|time|timestamp|varchar)$/;

/** A type as SQL writes it, such as `integer[]` or `numeric(10,2)`. */
export function typeToSql(type: TypeRef, modifier?: readonly number[]): string {
  if (isPattern(type)) return quoteIdentifier(type.name);
  if (type.kind === 'array' && type.element) return `${typeToSql(type.element, modifier)}[]`;
  // Without a length, `character` means one character.
  if (type.name === 'bpchar' && !modifier) return type.name;
  if (type.name === 'interval' && modifier) return `interval${intervalFieldsToSql(modifier)}`;
  const bare = KEYWORD_TYPES.test(type.name) ? type.name : quoteIdentifier(type.name);
  const name = type.aliases?.[0] ?? bare;
  const items = modifier && (type.modifier?.format?.(modifier) ?? modifier);
  return items ? name.replace(/( with(out)? time zone)?$/, `(${items.join(',')})$&`) : name;
}

/** A list of types, as in a signature. */
export function typesToSql(types: readonly TypeRef[]): string {
  return types.map((type) => typeToSql(type)).join(', ');
}
