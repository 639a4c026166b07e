import type { BuildResult, KeyStream } from '@coppice/core/am';
import { nullForm, type KeyForm } from './form';
import { draftTuple, newTuple } from './item';
import type { KeyBatch, KeyRange } from './key-batch';
import { KEYS_NODE, leadsToRun, NO_LINK, NULLS_NODE, offsetOf, ROOT } from './layout';
import { Loader } from './loader';
import { PagePacker } from './page-packer';
import type { Place } from './store';
import type { Tree } from './tree';

/** The share of the working memory that NULLs get. They need no sorting. */
const NULL_SHARE = 1 / 16;

/** Fills an empty index. */
export function build(tree: Tree, stream: KeyStream): BuildResult {
  const { store, form } = tree;
  const { workMemory, firstPage } = tree.context;
  store.add(draftTuple(newTuple(ROOT, 0, [NO_LINK, NO_LINK]), tree.draft), firstPage);

  const packer = new PagePacker(store);
  const keys = new Loader(tree, form, packer, workMemory * (1 - NULL_SHARE), stream.expected);
  const nulls = new Loader(tree, nullForm, packer, workMemory * NULL_SHARE);
  let entries = 0;
  for (let run = stream.nextRun(); run; entries += run.count, run = stream.nextRun()) {
    const { count, versions, columns } = run;
    const values = columns[0];
    if (form.addAll && keys.hasRoomFor(count) && !values.includes(null)) {
      form.addAll(keys.batch, values, versions);
      continue;
    }
    for (let at = 0; at < count; at++) {
      const loader = values[at] === null ? nulls : keys;
      loader.makeRoom();
      (loader === nulls ? nullForm : form).add(loader.batch, values[at], versions[at]);
    }
  }
  keys.finish({ parent: store.root, node: KEYS_NODE });
  nulls.finish({ parent: store.root, node: NULLS_NODE });
  packer.finish();
  return { entries };
}

/**
 * Builds the subtree at a place anew, in the room of the old one, and maybe with a range of more
 * keys. Its keys must be whole.
 */
export function rebuild(
  tree: Tree,
  form: KeyForm,
  place: Place,
  more?: KeyBatch,
  { from, to }: KeyRange = { from: 0, to: 0 },
): void {
  const { store } = tree;
  const loader = new Loader(tree, form, store, tree.context.workMemory / 2);
  for (let at = from; more && at < to; at++) loader.batch.addFrom(more, at);
  const tuples: number[] = [];
  store.walk(place, (link) => {
    if (!leadsToRun(link)) {
      tuples.push(link);
      return link;
    }
    const page = store.page(link);
    loader.makeRoom();
    loader.batch.addRun(page, offsetOf(page, link));
    store.remove(link);
    return NO_LINK;
  });
  for (const link of tuples) store.remove(link);
  loader.finish(place);
}
