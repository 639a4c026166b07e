import { itemLength, type VacuumStep } from '@coppice/core/am';
import { Phase, readProgress, writeProgress, type Progress } from './bookmark';
import { rebuild } from './build';
import { freeEmptyPages, isSparse } from './free-pages';
import { readLinks } from './item';
import {
  CAPACITY,
  COUNT,
  field,
  GROWTH,
  KEYS_NODE,
  KIND,
  leadsToRun,
  NO_LINK,
  offsetOf,
  pageOf,
  SAME,
  slotOf,
  versionAt,
} from './layout';
import { roomyCapacity } from './partition';
import { listFor, type Place } from './store';
import type { Branch, Tree } from './tree';

/** What a walk does to each item, children before parents. Each says whether it changed it. */
interface Visitor {
  run(branch: Branch, place: Place, link: number): boolean;
  tuple(branch: Branch, place: Place, link: number, isChangedBelow: boolean): boolean;
}

/** Removes dead entries, merges the subtrees that they leave small, and frees pages. */
export function vacuumStep(tree: Tree, step: VacuumStep): boolean {
  const progress = readProgress(step.bookmark);
  const sweep: Visitor = {
    run: (branch, place, link) => sweepRun(tree, branch, place, link, step.isDead),
    tuple(branch, place, link, isChangedBelow) {
      if (isChangedBelow) tidyTuple(tree, branch, place, link);
      return isChangedBelow;
    },
  };
  const move = (_: Branch, place: Place, link: number): boolean => moveItem(tree, place, link);

  for (; progress.phase <= Phase.freeAgain; progress.phase++) {
    const { phase } = progress;
    if (phase === Phase.move && progress.sparse === 0) break;
    const isDone =
      phase === Phase.sweep || phase === Phase.move
        ? walk(tree, step, progress, phase === Phase.sweep ? sweep : { run: move, tuple: move })
        : freeEmptyPages(tree.store, step, progress);
    if (!isDone) return false;
  }
  return true;
}

/** Goes on from the progress's path. Returns true at the end, or sets the bookmark. */
function walk(tree: Tree, step: VacuumStep, progress: Progress, visitor: Visitor): boolean {
  const { store } = tree;
  // The tuples from the root down, and the node of each that is being visited.
  const tuples = [store.root];
  const path = [progress.path[0] ?? 0];
  const childAt = (depth: number): number | undefined =>
    path[depth] < store.field(tuples[depth], COUNT)
      ? store.child(tuples[depth], path[depth])
      : undefined;
  for (let depth = 1; depth < progress.path.length; depth++) {
    const link = childAt(depth - 1);
    if (!link || leadsToRun(link)) break;
    tuples.push(link);
    path.push(progress.path[depth]);
  }
  progress.path = [];
  // Something has changed below the tuples above this depth, if only in an earlier step.
  let changedDepth = tuples.length;

  // A path too long for the bookmark is no place to stop: wait until it is much shorter.
  for (let longest = Infinity; ;) {
    if (path.length <= longest && step.isSpent()) {
      if (writeProgress(step.bookmark, { ...progress, path })) return false;
      longest = path.length / 2;
    }
    let link = childAt(path.length - 1);
    if (link && !leadsToRun(link)) {
      tuples.push(link);
      path.push(0);
      continue;
    }
    const isTuple = link === undefined;
    if (link === undefined) {
      link = tuples.pop() as number;
      path.pop();
      if (path.length === 0) return true;
    }
    const depth = path.length - 1;
    const place = { parent: tuples[depth], node: path[depth] };
    const branch = path[0] === KEYS_NODE ? tree.keys : tree.nulls;
    const isChanged = isTuple
      ? visitor.tuple(branch, place, link, changedDepth > path.length)
      : link !== NO_LINK && visitor.run(branch, place, link);
    changedDepth = isChanged ? path.length : Math.min(changedDepth, path.length);
    path[depth]++;
  }
}

/** Removes the dead entries of a run, and returns whether it had any. */
export function sweepRun(
  tree: Tree,
  branch: Branch,
  { parent, node }: Place,
  link: number,
  isDead: (version: number) => boolean,
): boolean {
  const { store } = tree;
  const page = store.page(link);
  const offset = offsetOf(page, link);
  const count = field(page, offset, COUNT);
  const alive: number[] = [];
  for (let position = 0; position < count; position++) {
    if (!isDead(versionAt(page, offset, position))) alive.push(position);
  }

  const remaining = alive.length;
  if (remaining === 0) {
    store.remove(link);
    store.setChild(parent, node, NO_LINK);
  } else if (remaining < count) {
    const run = branch.run.clear();
    run.addRun(page, offset);
    for (const position of alive) run.addFrom(run, position);
    const capacity = Math.min(field(page, offset, CAPACITY), roomyCapacity(remaining, branch.form));
    const item = run.draftRun(count, run.count, capacity, tree.draft);
    store.setChild(parent, node, store.replace(link, item));
  }
  return remaining < count;
}

/** Removes, merges or weighs a tuple below which entries were removed. */
function tidyTuple(tree: Tree, { form }: Branch, place: Place, link: number): void {
  const { store } = tree;
  const page = store.page(link);
  const offset = offsetOf(page, link);
  const children = readLinks(page, offset).filter((child) => child !== NO_LINK);
  if (children.length === 0 || (children.length === 1 && field(page, offset, KIND) === SAME)) {
    store.remove(link);
    return store.setChild(place.parent, place.node, children[0] ?? NO_LINK);
  }
  // A child that is still a tuple has too many keys to merge.
  let keys = 0;
  let runs = 0;
  for (const child of children) {
    keys += leadsToRun(child) ? store.field(child, COUNT) : Infinity;
    runs += store.weightOf(child);
  }
  if (!form.shortens && keys <= form.runLimit / 2) rebuild(tree, form, place);
  else if (runs !== store.weightOf(link))
    store.weigh(link, runs, Math.min(store.wideField(link, GROWTH), runs));
}

/** Moves an item off a sparse page, unless that is the page which new items go to. */
function moveItem({ store, draft }: Tree, { parent, node }: Place, link: number): boolean {
  const page = store.page(link);
  if (!isSparse(store, page) || page.number === pageOf(store.root)) return false;
  if (page.number === store.head(listFor(store.field(link, KIND)))) return false;
  const item = draft.copy(page, offsetOf(page, link), itemLength(page, slotOf(link)));
  store.setChild(parent, node, store.add(item));
  store.remove(link);
  return true;
}
