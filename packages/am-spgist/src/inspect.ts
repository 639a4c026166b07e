import { show } from '@coppice/core/authoring';
import { guardHook, type IndexNode } from '@coppice/core/am';
import { readLinks } from './item';
import {
  COUNT,
  field,
  isClassTuple,
  isRun,
  KIND,
  NO_LINK,
  NULLS_NODE,
  offsetOf,
  ROOT,
  versionAt,
} from './layout';
import type { SpgistClassBase, SpgistTuple } from './opclass';
import type { Tree } from './tree';

/** The root of the tree. A node's id is its link. */
export function inspect(tree: Tree): IndexNode {
  return nodeAt(tree, tree.store.root, '', undefined);
}

function nodeAt(
  tree: Tree,
  link: number,
  title: string,
  extent: readonly number[] | undefined,
): IndexNode {
  const page = tree.store.page(link);
  const offset = offsetOf(page, link);
  const kind = field(page, offset, KIND);
  if (isRun(kind)) {
    const length = field(page, offset, COUNT);
    return {
      id: link,
      label: `${title}${length} ${length === 1 ? 'entry' : 'entries'}`,
      extent,
      children: () => [],
      versions: () => Array.from({ length }, (_, position) => versionAt(page, offset, position)),
    };
  }

  const tuple = isClassTuple(kind) ? tree.form.decodeTuple(page, offset) : undefined;
  const child = (below: number, node: number): IndexNode[] => {
    if (below === NO_LINK) return [];
    const nulls = kind === ROOT && node === NULLS_NODE;
    if (!tuple) return [nodeAt(tree, below, nulls ? 'NULL: ' : '', extent)];
    const name = node < tuple.labels.length ? `label ${tuple.labels[node]}` : `node ${node}`;
    return [nodeAt(tree, below, `${name}: `, extentOf(tree, tuple, node, extent))];
  };
  return {
    id: link,
    label: title + (tuple ? describeTuple(tuple) : kind === ROOT ? 'root' : 'all the same'),
    extent,
    children: () => readLinks(page, offset).flatMap(child),
    versions: () => [],
  };
}

function describeTuple({ prefix, level }: SpgistTuple<unknown>): string {
  const shown = ArrayBuffer.isView(prefix) ? `(${(prefix as Float64Array).join()})` : show(prefix);
  return `prefix ${shown} at level ${level}`;
}

function extentOf(
  { context, form }: Tree,
  tuple: SpgistTuple<unknown>,
  node: number,
  parent: readonly number[] | undefined,
): readonly number[] | undefined {
  const opclass = context.columns[0].opclass as SpgistClassBase<unknown>;
  return guardHook(form.owner, 'extent', () => opclass.extent?.(tuple, node, parent))();
}
