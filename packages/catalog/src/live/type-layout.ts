import { baseOf } from '@coppice/core/authoring';
import { postgresFact } from './oid-space';
import type { TypeEntry, TypeIndex } from './type-index';

/** How PostgreSQL would lay a type's values out in a row. */
export interface Layout {
  readonly typlen: number;
  readonly typbyval: boolean;
  readonly typalign: string;
  readonly typstorage: string;
}

/** The alignment of each width that is passed by value. */
export const ALIGNMENTS: Readonly<Record<number, string>> = { 1: 'c', 2: 's', 4: 'i', 8: 'd' };

/** PostgreSQL's own layout for a type that it has; otherwise what its rules give. */
export function layoutOf(start: TypeEntry, types: TypeIndex): Layout {
  let entry = start;
  let isWrapped = false;
  for (let inner = innerOf(entry, types); inner; inner = innerOf(entry, types)) {
    isWrapped ||= entry.kind !== 'domain';
    entry = inner;
  }
  const own = ownLayout(entry);
  return isWrapped ? varying(own.typalign === 'd' ? 'd' : 'i') : own;
}

/** What an array, range, multirange or domain is made of, which decides its alignment. */
export function innerOf(
  { element, type, kind }: TypeEntry,
  types: TypeIndex,
): TypeEntry | undefined {
  if (kind === 'domain') return type?.base && types.find(type.base);
  const part = kind === 'range' || kind === 'multirange' ? type?.parts?.[0] : undefined;
  return element ?? (part && types.find(part));
}

/** Whether a type holds text that a collation orders. */
export function isCollatable({ element, type = element?.type }: TypeEntry): boolean {
  if (!type) return false;
  const base = baseOf(type);
  const scalar = baseOf(base.element ?? base);
  return scalar.collate !== undefined && scalar.kind === 'base';
}

function ownLayout({ oid, kind, type }: TypeEntry): Layout {
  const known = postgresFact('layouts', String(oid))?.split(',');
  if (known) {
    const [length, [byValue, typalign, typstorage]] = known;
    return { typlen: Number(length), typbyval: byValue === 't', typalign, typstorage };
  }
  const width = kind === 'pseudo' ? 4 : type?.width;
  if (kind === 'composite') return varying('d');
  if (width === undefined || width < 1 || width > 0x7fff) return varying('i');
  const typalign = ALIGNMENTS[width] ?? (width % 8 === 0 ? 'd' : 'i');
  return { typlen: width, typbyval: width in ALIGNMENTS, typalign, typstorage: 'p' };
}

function varying(typalign: string): Layout {
  return { typlen: -1, typbyval: false, typalign, typstorage: 'x' };
}
