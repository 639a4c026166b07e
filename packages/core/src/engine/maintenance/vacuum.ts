import type { VacuumStep } from '../../contracts/am/vacuum-step';
import type { OpenIndex } from '../../tables/open-index';
import { bookmarkOf } from '../../tables/rows/bookmark';
import { Anchor } from '../../tables/rows/layout';
import type { StoredTable } from '../../tables/stored-table';

// A pass removes the entries that were dead when it began, index by index, and then the marks that
// have not been set since. All that it knows is in the table's anchor. See docs/architecture.md.

/** The work of a step is counted in live entries looked at. These take as long as so many. */
const Work = { deadEntry: 5, page: 8, insert: 60, pageOfMarks: 1000 } as const;

/** Removes a table's dead index entries, and then the marks that hid them. */
export function vacuumTable({ marks, indexes }: StoredTable): void {
  if (marks.isEmpty()) return;
  const isDead = (version: number): boolean => !marks.isLive(version);
  for (const index of indexes.filter(({ isStale }) => !isStale))
    index.call('vacuum', (state) => index.method.vacuum(state, isDead));
  marks.clear();
}

/**
 * Whether a pass can go on. It cannot once the first release has written the table, since that
 * keeps neither bookmarks nor the parity of marks.
 */
export function isPassUnderWay({ tree, marks }: StoredTable): boolean {
  if (tree.get(Anchor.passDead) === 0) return false;
  return tree.get(Anchor.passClock) === tree.clock() && marks.hasPass();
}

/** Does about this much work of a pass, and begins one if need be. */
export function stepVacuum(table: StoredTable, work: number): void {
  const { tree, marks, indexes } = table;
  if (!isPassUnderWay(table)) {
    marks.beginPass();
    tree.set(Anchor.passClock, tree.clock());
    turnTo(table, 0);
  }
  tree.set(Anchor.lastStep, tree.clock());

  for (const index of [...indexes].sort((a, b) => a.entry.oid - b.entry.oid)) {
    const { oid } = index.entry;
    if (oid < tree.get(Anchor.passIndex) || index.isStale) continue;
    if (oid > tree.get(Anchor.passIndex)) turnTo(table, oid);
    const [isDone, spent] = stepIndex(table, index, work);
    if (isDone) turnTo(table, oid + 1);
    if (!isDone || (work -= spent) <= 0) return void (marks.deadEncounters = 0);
  }
  marks.deadEncounters = 0;
  marks.clearSome(work / Work.pageOfMarks);
}

/** Notes that the indexes below an OID are done. */
function turnTo({ tree }: StoredTable, oid: number): void {
  tree.set(Anchor.passIndex, oid);
  tree.set(Anchor.bookmarkLength, 0);
}

function stepIndex(
  { tree, marks, host }: StoredTable,
  index: OpenIndex,
  work: number,
): [isDone: boolean, spent: number] {
  const { cache, space } = host.pager;
  const { method, entry } = index;
  let entries = 0;
  // Finding the bookmark's place is free, and so are the pages of marks.
  let freePages = NaN;
  const spent = (): number => entries + ((cache.touched - freePages) * Work.page || 0);
  const step: VacuumStep = {
    bookmark: bookmarkOf(tree, entry.oid),
    isDead(version) {
      freePages -= cache.touched;
      const isDead = !marks.isLive(version);
      freePages += cache.touched;
      entries += isDead ? Work.deadEntry : 1;
      return isDead;
    },
    isSpent(inserts = 0) {
      if (!Number.isNaN(freePages)) return spent() + inserts * Work.insert >= work;
      freePages = cache.touched;
      return false;
    },
    owns: (page) => page > 0 && page < space.pageCount() && space.ownerOf(page) === entry.firstPage,
  };
  if (!method.vacuumStep) index.call('vacuum', (state) => method.vacuum(state, step.isDead));
  const isDone = index.call('vacuumStep', (state) => method.vacuumStep?.(state, step) ?? true);
  return [isDone, spent()];
}
