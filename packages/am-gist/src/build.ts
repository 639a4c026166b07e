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
  const key: unknown[] = schema.columns.map(() => null);
  for (let run = keys.nextRun(); run; entries += run.count, run = keys.nextRun()) {
    const { count, versions, columns } = run;
    if (sorted instanceof TiledBuild && sorted.takes(run)) {
      sorted.addRun(directory.treeWith(0), run);
      continue;
    }
    for (let row = 0; row < count; row++) {
      for (let column = 0; column < key.length; column++) key[column] = columns[column][row];
      const tree = directory.treeFor(key);
      if (sorted && tree.nulls === 0) sorted.add(tree, key, versions[row]);
      else buffered.add(tree, key, versions[row]);
    }
  }
  buffered.finish();
  sorted?.finish();
  return { entries };
}
