import type { StoredTable } from '../../tables/stored-table';

/** Removes a table's dead index entries, and then the marks that hid them. */
export function vacuumTable({ marks, indexes }: StoredTable): void {
  if (marks.isEmpty()) return;
  const isDead = (version: number): boolean => !marks.isLive(version);
  for (const index of indexes.filter(({ isStale }) => !isStale))
    index.call('vacuum', (state) => index.method.vacuum(state, isDead));
  marks.clear();
}
