import type { BuildResult, KeyStream } from '@coppice/core/am';
import { BufferedBuild } from './build-buffered';
import { SortedBuild } from './build-sorted';
import { TiledBuild } from './build-tiled';
import type { GistIndex } from './gist-index';
import { Inserter } from './insert';

/**
 * Fills an empty index. Keys are tiled or sorted, and packed, if every class can sort, unless `buffering` is
 * `on`. Otherwise they are inserted, as keys with a NULL always are.
 */
export function build(index: GistIndex, keys: KeyStream): BuildResult {
  const { schema, store, directory, context } = index;
  const { fillfactor, buffering } = context.options;
  const inserter = new Inserter(schema, store, directory, Number(fillfactor) / 100);
  const sorts = buffering !== 'on' && schema.columns.every((column) => column.canSort);
  const Bulk = TiledBuild.suits(index, keys.expected) ? TiledBuild : SortedBuild;
  const sorted = sorts ? new Bulk(index, inserter, keys.expected) : undefined;
  const buffered = new BufferedBuild(index, inserter);

  let entries = 0;
  for (; keys.next(); entries++) {
    const tree = directory.treeFor(keys.key);
    if (sorted && tree.nulls === 0) sorted.add(tree, keys.key, keys.version);
    else buffered.add(tree, keys.key, keys.version);
  }
  buffered.finish();
  sorted?.finish();
  return { entries };
}
