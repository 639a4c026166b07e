import { itemLength, type Page } from '@coppice/core/am';
import { rebuild } from './build';
import { readLinks, type Draft } from './item';
import type { KeyBatch } from './key-batch';
import {
  CAPACITY,
  COUNT,
  field,
  GROWTH,
  isNarrow,
  isRun,
  KEY_BYTES,
  keysOffset,
  KIND,
  levelBelow,
  NO_LINK,
  offsetOf,
  OPEN_NODE,
  pageOf,
  RUN_LIST,
  SAME,
  SEALED_NODE,
  slotOf,
  WEIGHT,
  WIDE_RUN,
} from './layout';
import { beginMigration, isMigrating, migrate } from './migrate';
import { Partitioner } from './partition';
import { APPEND } from './redo';
import type { ItemStore, Place } from './store';
import type { Branch, Tree } from './tree';

/** Adds an entry. */
export function insert(tree: Tree, key: readonly unknown[], version: number): void {
  const { store, descent } = tree;
  const branch = key[0] === null ? tree.nulls : tree.keys;
  const { form, entry } = branch;
  form.add(entry.clear(), key[0], version);
  const link = descent.run(form, entry, 0, store.root, branch.node);
  if (link === NO_LINK || !append(store, descent.page, link, entry)) rewriteRun(tree, branch, link);
}

/** Adds an entry to a run in place, unless the run has no room for it. */
function append(store: ItemStore, page: Page, link: number, entry: KeyBatch): boolean {
  const offset = offsetOf(page, link);
  const { columns, stride, laneCount } = entry;
  const version = columns[0];
  if (field(page, offset, COUNT) === field(page, offset, CAPACITY)) return false;
  if (field(page, offset, KIND) !== WIDE_RUN && !isNarrow(version)) return false;
  const key = entry.encodeKeys(0, 1);
  const end = keysOffset(page, offset) + field(page, offset, KEY_BYTES) + key.length;
  if (end > offset + itemLength(page, slotOf(link))) return false;

  const record = store.pages.record(page.number, APPEND);
  record.u16(slotOf(link)).f64(version).u8(laneCount);
  for (let lane = 1; lane <= laneCount; lane++) record.f64(columns[lane * stride]);
  if (key.length > 0) record.raw(key.bytes, 0, key.length);
  store.pages.apply();
  return true;
}

/** Stores a run and the new entry afresh: as a longer run if they fit one, or else as a subtree. */
function rewriteRun(tree: Tree, branch: Branch, link: number): void {
  const { store, descent } = tree;
  const { form, run } = branch;
  const { parent, node } = descent.place();
  run.clear();
  if (link !== NO_LINK) {
    run.addRun(descent.page, offsetOf(descent.page, link));
    store.empty(link);
  }
  run.addFrom(branch.entry, 0);

  // Runs stay on their page and tuples go to their parent's, as far as there is room.
  const sink = {
    add: (item: Draft) => store.add(item, pageOf(isRun(item.u16[KIND]) ? link : parent)),
  };
  const page = store.page(parent);
  const level = levelBelow(page, offsetOf(page, parent));
  const built = new Partitioner(tree, form, run, sink, true).build(level);
  store.setChild(parent, node, built.link);
  if (link !== NO_LINK) store.offer(pageOf(link), RUN_LIST);
  if (built.weight === 1) return;

  const divided = store.field(built.link, KIND) !== SAME;
  if (!divided && store.field(parent, KIND) === SAME) {
    seal(store, parent, built.link);
    descent.announce([...descent.nodes.slice(0, descent.depth - 1), SEALED_NODE], SEALED_NODE);
  }
  if (!form.shortens) rebalance(tree, branch, built.weight - 1, divided);
}

/**
 * Moves a new all-the-same tuple from the open node of another to its sealed node, so that the
 * next copy of the key has no further to go than this one had.
 */
function seal(store: ItemStore, head: number, added: number): void {
  store.setChild(head, OPEN_NODE, store.child(added, OPEN_NODE));
  store.setChild(added, OPEN_NODE, store.child(added, SEALED_NODE));
  store.setChild(added, SEALED_NODE, store.child(head, SEALED_NODE));
  store.setChild(head, SEALED_NODE, added);
}

/**
 * Adds new runs to the weights along the last descent, and rebuilds the highest subtree that has
 * lost its shape. It must have doubled since it was built, which pays for the work. A large one
 * migrates instead, a step for each split below it.
 */
function rebalance(tree: Tree, branch: Branch, added: number, divided: boolean): void {
  const { store, descent } = tree;
  const choices = descent.parents.slice(0, descent.depth).map((link) => choiceAt(store, link));
  let bits = choices.reduce((sum, choice) => sum + choice);
  let migrating: Place | undefined;
  for (let step = 1; step < descent.depth; step++) {
    const link = descent.parents[step];
    const page = store.page(link);
    const offset = offsetOf(page, link);
    const weight = page.u32[(offset >> 2) + WEIGHT] + added;
    const growth = page.u32[(offset >> 2) + GROWTH] + added;

    // In a balanced subtree, the choices on the way down are just enough to pick one of its runs.
    bits -= choices[step - 1];
    const tooDeep = bits > Math.log2(weight) * 1.2 + 3;
    // Keys that can be told apart have come to lie with some that cannot.
    const mixed = divided && field(page, offset, KIND) === SAME;
    const isMoving = isMigrating(store, link);
    if (!isMoving && (tooDeep || mixed) && growth * 2 >= weight) {
      const place = descent.place(step - 1);
      descent.announce(descent.nodes.slice(0, step));
      if (beginMigration(tree, branch, place)) migrating ??= place;
      else rebuild(tree, branch.form, place);
      break;
    }
    if (isMoving && !migrating) {
      migrating = descent.place(step - 1);
      descent.announce(descent.nodes.slice(0, step));
    }
    store.weigh(link, weight, growth);
  }
  if (migrating) migrate(tree, branch, migrating);
}

/** The bits that the choice of a node should be worth. Keys seldom fill over four nodes evenly. */
function choiceAt(store: ItemStore, link: number): number {
  const page = store.page(link);
  const used = readLinks(page, offsetOf(page, link)).filter((child) => child !== NO_LINK);
  return Math.log2(Math.min(Math.max(used.length, 2), 4));
}
