import type { Database } from '@coppice/core';
import type { Scope } from '../bind/scope';
import type { Query } from '../bind/tree';
import { dependenciesOn } from '../objects/references';

/** The members of a bound tree that hold a declaration, rather than more of the tree. */
const DECLARATIONS = ['type', 'callable', 'definition'];

function declarationsIn(query: Query): object[] {
  const declarations: object[] = [];
  // A set visits what is added to it, and each part of a recursive query only once.
  const parts = new Set<object>([query]);
  for (const part of parts) {
    for (const [key, member] of Object.entries(part)) {
      if (typeof member !== 'object' || member === null || 'persistence' in member) continue;
      if (DECLARATIONS.includes(key)) declarations.push(member);
      else parts.add(member);
    }
  }
  return declarations;
}

/** The OIDs of the tables, types, functions and operators that a bound statement uses. */
export function dependenciesOfStatement(
  database: Database,
  { context }: Scope,
  query: Query,
): number[] {
  const tables = [...context.tables.values()].flatMap(({ table }) =>
    table.persistence === 'virtual' ? [] : table.oid,
  );
  return [...tables, ...dependenciesOn(database.registry, declarationsIn(query))];
}
