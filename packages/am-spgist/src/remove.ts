import { readLinks } from './item';
import { NO_LINK, offsetOf } from './layout';
import type { Tree } from './tree';
import { sweepRun } from './vacuum';

/**
 * Removes an entry from the run that its key leads to, and the tuples that this empties. It does
 * not look among the sealed copies of a key. No entry moves, so a pass of vacuum is not disturbed.
 */
export function remove(tree: Tree, key: readonly unknown[], version: number): boolean {
  const { store, descent } = tree;
  const branch = key[0] === null ? tree.nulls : tree.keys;
  const { form, entry } = branch;
  form.add(entry.clear(), key[0], version);
  const link = descent.run(form, entry, 0, store.root, branch.node);
  if (link === NO_LINK) return false;
  if (!sweepRun(tree, branch, descent.place(), link, (one) => one === version)) return false;

  for (let step = descent.depth - 1; step > 0; step--) {
    const tuple = descent.parents[step];
    const page = store.page(tuple);
    if (readLinks(page, offsetOf(page, tuple)).some((child) => child !== NO_LINK)) break;
    store.remove(tuple);
    store.setChild(descent.parents[step - 1], descent.nodes[step - 1], NO_LINK);
  }
  return true;
}
