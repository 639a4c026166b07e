// A subtree too large to rebuild in one write is rebuilt in many. An all-the-same tuple takes its
// place, with the top of a new tree at the open node and the old tree at the sealed one. Searches
// take both, while later inserts move the keys across.
import { rebuild } from './build';
import { draftTuple, readLinks, sameTuple } from './item';
import type { KeyBatch, KeyRange } from './key-batch';
import {
  COUNT,
  FIXED,
  GROWTH,
  KIND,
  leadsToRun,
  LEVEL,
  NO_LINK,
  offsetOf,
  OPEN_NODE,
  pageOf,
  SAME,
  SEALED_NODE,
} from './layout';
import { TopPartitioner } from './loader';
import type { ItemStore, Place } from './store';
import type { Branch, Tree } from './tree';

/** How many runs one step moves. A subtree of up to twice as many is rebuilt at once. */
const STEP_RUNS = 96;

/** The top of the new tree is made from a few keys of one run in so many. */
const RUNS_PER_SAMPLE = 12;
const KEYS_PER_SAMPLE = 4;

/** Starts to migrate the subtree at a place. Returns false if it is better rebuilt at once. */
export function beginMigration(tree: Tree, branch: Branch, place: Place): boolean {
  const { store } = tree;
  const { form } = branch;
  const link = store.child(place.parent, place.node);
  const weight = store.weightOf(link);
  // Labelled nodes may have to be added for each key, so keys could not be dealt out together.
  if (weight <= 2 * STEP_RUNS || !isFixed(store, link)) return false;

  const level = store.field(link, LEVEL);
  const share = (STEP_RUNS / RUNS_PER_SAMPLE) * KEYS_PER_SAMPLE;
  const scale = (RUNS_PER_SAMPLE * form.runLimit) / 2 / KEYS_PER_SAMPLE;
  const top = new TopPartitioner(tree, form, sample(store, branch, place), share, scale).build(
    level,
  );
  if (top.link === NO_LINK) return false;
  const both = draftTuple(sameTuple(level, top, { link, weight: 0 }), tree.draft);
  store.setChild(place.parent, place.node, store.add(both, pageOf(place.parent)));
  return true;
}

/** Whether a tuple joins a new tree and an old one. */
export function isMigrating(store: ItemStore, link: number): boolean {
  if (store.field(link, KIND) !== SAME) return false;
  return [OPEN_NODE, SEALED_NODE].every((node) => isFixed(store, store.child(link, node)));
}

/** Moves some keys from the old tree at a place to the new, which in the end takes the place. */
export function migrate(tree: Tree, branch: Branch, place: Place): void {
  const { store } = tree;
  const parent = store.child(place.parent, place.node);
  const batch = branch.form.newBatch();
  take(store, { parent, node: SEALED_NODE }, batch);
  pour(tree, branch, { parent, node: OPEN_NODE }, batch, { from: 0, to: batch.count });
  if (store.child(parent, SEALED_NODE) !== NO_LINK) return;
  store.setChild(place.parent, place.node, store.child(parent, OPEN_NODE));
  store.remove(parent);
}

function isFixed(store: ItemStore, link: number): boolean {
  return link !== NO_LINK && !leadsToRun(link) && store.field(link, KIND) === FIXED;
}

/** Keys spread evenly over a subtree. */
function sample(store: ItemStore, { form, run }: Branch, top: Place): KeyBatch {
  const keys = form.newBatch();
  let runsToSkip = 0;
  store.walk(top, (link) => {
    const weight = store.weightOf(link);
    if (weight <= runsToSkip) runsToSkip -= weight;
    else if (!leadsToRun(link)) return link;
    else {
      const page = store.page(link);
      run.clear().addRun(page, offsetOf(page, link));
      for (let at = 0; at < KEYS_PER_SAMPLE; at++)
        keys.addFrom(run, Math.floor((at * run.count) / KEYS_PER_SAMPLE));
      runsToSkip = RUNS_PER_SAMPLE - 1;
    }
    return NO_LINK;
  });
  return keys;
}

/** Moves the keys of a subtree's first runs to a batch, and removes the tuples that this empties. */
function take(store: ItemStore, top: Place, batch: KeyBatch): void {
  const way = [top];
  for (let runs = 0, place = way.at(-1); place; place = way.at(-1)) {
    const link = store.child(place.parent, place.node);
    const page = store.page(link);
    const links = leadsToRun(link) ? [] : readLinks(page, offsetOf(page, link));
    const children = links.filter((child) => child !== NO_LINK);
    if (children.length > (store.field(link, KIND) === SAME ? 1 : 0)) {
      way.push({ parent: link, node: links.indexOf(children[0]) });
      continue;
    }
    if (leadsToRun(link)) {
      if (runs++ === STEP_RUNS) return;
      batch.addRun(page, offsetOf(page, link));
    }
    store.remove(link);
    store.setChild(place.parent, place.node, children[0] ?? NO_LINK);
    if (children.length === 0) way.pop();
  }
}

/** Deals keys out down a subtree, and rebuilds with them each part that they would double. */
function pour(tree: Tree, branch: Branch, place: Place, batch: KeyBatch, range: KeyRange): void {
  const { store } = tree;
  const { form } = branch;
  const { from, to } = range;
  if (from === to) return;
  const link = store.child(place.parent, place.node);
  if (store.weightOf(link) <= Math.max(1, (to - from) / form.runLimit))
    return rebuild(tree, form, place, batch, range);

  const nodes = new Uint32Array(to - from).fill(OPEN_NODE);
  const page = store.page(link);
  const isSame = store.field(link, KIND) === SAME;
  for (let at = from; at < to && !isSame; at++)
    nodes[at - from] = form.choose(batch, at, page, offsetOf(page, link)) as number;
  const count = store.field(link, COUNT);
  const starts = batch.rank(nodes, to - from, count);
  batch.regroup(from, nodes, starts);

  let weight = 0;
  for (let node = 0; node < count; node++) {
    const share = { from: from + starts[node], to: from + starts[node + 1] };
    if (!isSame && share.from < share.to) form.nodeBounds?.cover(store, link, node, batch, share);
    pour(tree, branch, { parent: link, node }, batch, share);
    weight += store.weightOf(store.child(link, node));
  }
  // The top of the new tree already weighs what it is expected to.
  if (weight > store.weightOf(link)) store.weigh(link, weight, store.wideField(link, GROWTH));
}
