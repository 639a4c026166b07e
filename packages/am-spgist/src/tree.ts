import { show } from '@coppice/core/authoring';
import { hookError, type IndexContext } from '@coppice/core/am';
import { BatchForm } from './batch-form';
import { Descent } from './descent';
import { nullForm, type ClassForm, type KeyForm } from './form';
import { Draft } from './item';
import type { KeyBatch } from './key-batch';
import { KEYS_NODE, NULLS_NODE } from './layout';
import type { SpgistBatchClass, SpgistClass } from './opclass';
import { PlainForm } from './plain-form';
import { ItemStore } from './store';

/** A class of either form. */
export type AnyClass = SpgistClass | SpgistBatchClass;

/** One of the two subtrees of the root: the keys, or the NULLs. */
export interface Branch {
  readonly form: KeyForm;
  /** Its node in the root. */
  readonly node: number;
  /** Holds the entry that is being inserted. */
  readonly entry: KeyBatch;
  /** Holds the entries of the run that is being changed. */
  readonly run: KeyBatch;
}

/** An open index. It remembers nothing of what the pages hold. */
export interface Tree {
  readonly context: IndexContext<AnyClass>;
  readonly form: ClassForm;
  readonly keys: Branch;
  readonly nulls: Branch;
  readonly store: ItemStore;
  readonly descent: Descent;
  /** Where each item is put together, just before it is stored. */
  readonly draft: Draft;
}

/** Whether a class is in the batch form. */
export function isBatchClass(opclass: AnyClass): opclass is SpgistBatchClass {
  return 'search' in opclass;
}

/** Prepares to work on an index. */
export function openTree(context: IndexContext<AnyClass>): Tree {
  const form = formOf(context);
  const store = new ItemStore(context);
  const draft = new Draft();
  return {
    context,
    form,
    keys: branchOf(form, KEYS_NODE),
    nulls: branchOf(nullForm, NULLS_NODE),
    store,
    descent: new Descent(store, draft, form.owner, context.bookmark),
    draft,
  };
}

function branchOf(form: KeyForm, node: number): Branch {
  return { form, node, entry: form.newBatch(), run: form.newBatch() };
}

function formOf(context: IndexContext<AnyClass>): ClassForm {
  const [column] = context.columns;
  const owner = `operator class "${column.opclass.name}"`;
  try {
    const hooks = isBatchClass(column.opclass) ? undefined : column.opclass.batchFor?.(column);
    const opclass: AnyClass = hooks
      ? ({ ...column.opclass, ...hooks } as SpgistBatchClass)
      : column.opclass;
    if (!isBatchClass(opclass)) {
      const config = opclass.config(column);
      if (config.nodeCount !== undefined) expectCount('nodeCount', config.nodeCount, 1, 256);
      return new PlainForm(owner, opclass, context, config);
    }
    const config = opclass.config(column);
    expectCount('nodeCount', config.nodeCount, 1, 256);
    expectCount('lanes.count', config.lanes?.count, 1, 64);
    expectCount('prefixLanes', config.prefixLanes, 0, 64);
    expectCount('traversal.length', config.traversal?.length, 0, 256);
    const boundsLanes = config.nodeBounds ? config.nodeCount * config.lanes.count * 2 : 0;
    expectCount('the number of floats in nodeBounds', boundsLanes, 0, 384);
    return new BatchForm(owner, opclass, column, config);
  } catch (cause) {
    throw hookError(owner, 'config', cause);
  }
}

function expectCount(name: string, count: number, min: number, max: number): void {
  if (Number.isInteger(count) && count >= min && count <= max) return;
  throw `${name} is ${show(count)}, not a whole number from ${min} to ${max}`;
}
