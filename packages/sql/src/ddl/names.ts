import type { Database } from '@coppice/core';
import { findRelation } from '../bind/relations';

const LONGEST_NAME = 63;

/** A name such as `stays_room_idx`, cut to PostgreSQL's length, and numbered if it is taken. */
export function generateName(
  owner: string,
  part: string,
  suffix: string,
  isTaken: (name: string) => boolean,
): string {
  const size = (characters: readonly string[]): number =>
    new TextEncoder().encode(characters.join('')).length;
  for (let attempt = 0; ; attempt++) {
    const end = `${suffix}${attempt || ''}`;
    const [first, second] = [Array.from(owner), Array.from(part)];
    while (size(first) + size(second) + end.length + (part ? 2 : 1) > LONGEST_NAME) {
      (size(first) > size(second) ? first : second).pop();
    }
    const name = [first.join(''), second.join(''), end].filter(Boolean).join('_');
    if (!isTaken(name)) return name;
  }
}

/** A name for an index or a sequence that no relation has. */
export function freeRelationName(
  database: Database,
  table: string,
  part: string,
  suffix: string,
): string {
  return generateName(table, part, suffix, (name) => findRelation(database, name) !== undefined);
}
