import {
  freeSpace,
  itemCount,
  itemLength,
  SLOTTED_CAPACITY,
  type VacuumResult,
} from '@coppice/core/am';
import { rebuild } from './build';
import { readTuple, type Tuple } from './item';
import {
  CAPACITY,
  COUNT,
  field,
  leadsToRun,
  NO_LINK,
  offsetOf,
  pageOf,
  RUN_LIST,
  SAME,
  slotOf,
  TUPLE_LIST,
  versionAt,
} from './layout';
import { roomyCapacity } from './partition';
import type { Place } from './store';
import type { Branch, Tree } from './tree';

/** A page that holds less than this share of what it should is emptied into others. */
const SPARSE = 1 / 3;

/** What a subtree holds after it was swept, and what it lost. */
interface Tally {
  remaining: number;
  removed: number;
  runs: number;
}

/** A tuple whose subtrees are being swept. */
interface Frame extends Tally {
  readonly place: Place;
  readonly link: number;
  readonly tuple: Tuple;
  /** The node to sweep next. */
  node: number;
}

type IsDead = (version: number) => boolean;

/** Removes dead entries, merges the subtrees that they leave small, and frees pages. */
export function vacuum(tree: Tree, isDead: IsDead): VacuumResult {
  const keys = sweep(tree, tree.keys, isDead);
  const nulls = sweep(tree, tree.nulls, isDead);
  freePages(tree);
  return { removed: keys.removed + nulls.removed, remaining: keys.remaining + nulls.remaining };
}

/** Sweeps a branch, children before parents. */
function sweep(tree: Tree, branch: Branch, isDead: IsDead): Tally {
  const { store } = tree;
  const total: Tally = { remaining: 0, removed: 0, runs: 0 };
  const frames: Frame[] = [];
  const report = (tally: Tally): void => {
    const above = frames.at(-1) ?? total;
    above.remaining += tally.remaining;
    above.removed += tally.removed;
    above.runs += tally.runs;
  };
  const enter = (place: Place, link: number): void => {
    if (link === NO_LINK) return;
    if (leadsToRun(link)) return report(sweepRun(tree, branch, place, isDead));
    const page = store.page(link);
    const tuple = readTuple(page, offsetOf(page, link));
    frames.push({ place, link, tuple, node: 0, remaining: 0, removed: 0, runs: 0 });
  };

  enter({ parent: store.root, node: branch.node }, store.child(store.root, branch.node));
  for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
    const node = frame.node++;
    if (node < frame.tuple.links.length) {
      enter({ parent: frame.link, node }, frame.tuple.links[node]);
    } else {
      frames.pop();
      if (frame.removed > 0) tidyTuple(tree, branch, frame);
      report(frame);
    }
  }
  return total;
}

function sweepRun(tree: Tree, branch: Branch, { parent, node }: Place, isDead: IsDead): Tally {
  const { store } = tree;
  const link = store.child(parent, node);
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
  return { remaining, removed: count - remaining, runs: Math.min(remaining, 1) };
}

/** Removes, merges or weighs a tuple below which entries were removed. */
function tidyTuple(tree: Tree, { form }: Branch, frame: Frame): void {
  const { store } = tree;
  const { place, link, tuple } = frame;
  const children = tuple.links
    .map((_, node) => store.child(link, node))
    .filter((child) => child !== NO_LINK);
  if (children.length === 0 || (children.length === 1 && tuple.kind === SAME)) {
    store.remove(link);
    store.setChild(place.parent, place.node, children[0] ?? NO_LINK);
  } else if (!form.shortens && frame.remaining <= form.runLimit / 2) {
    rebuild(tree, form, place);
    frame.runs = 1;
  } else if (frame.runs !== tuple.weight) {
    store.weigh(link, frame.runs, Math.min(tuple.growth, frame.runs));
  }
}

/** Frees the listed pages that are empty, and those that are sparse once their items have moved. */
function freePages(tree: Tree): void {
  const { store } = tree;
  const { pages } = store;
  const sparseBytes = (SLOTTED_CAPACITY - store.reserve) * SPARSE;
  const doomed = new Set<number>();
  for (const list of [TUPLE_LIST, RUN_LIST]) {
    const listed: number[] = [];
    for (let number = store.head(list); number !== 0; number = store.next(number)) {
      listed.push(number);
    }
    const sparse = listed.filter((n) => SLOTTED_CAPACITY - freeSpace(pages.read(n)) < sparseBytes);
    // One sparse page is what any index has, and moving its items would only make another.
    const kept = sparse.findIndex((number) => itemCount(pages.read(number)) > 0);
    if (kept >= 0) sparse.splice(kept, 1);
    if (sparse.length === 0) continue;
    for (const number of sparse) doomed.add(number);
    while (store.head(list) !== 0) store.pop(list);
    for (const number of listed) if (!doomed.has(number)) store.offer(number, list);
  }

  if ([...doomed].some((number) => itemCount(pages.read(number)) > 0)) moveItems(tree, doomed);
  for (const number of doomed) pages.free(number);
}

/** Copies the items of some pages to others, and points their parents at the copies. */
function moveItems({ store, draft, keys, nulls }: Tree, from: ReadonlySet<number>): void {
  for (const branch of [keys, nulls]) {
    store.walk({ parent: store.root, node: branch.node }, (link, { parent, node }) => {
      if (!from.has(pageOf(link))) return link;
      const page = store.page(link);
      const item = draft.copy(page, offsetOf(page, link), itemLength(page, slotOf(link)));
      const moved = store.add(item);
      store.setChild(parent, node, moved);
      return moved;
    });
  }
}
