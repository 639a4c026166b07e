import type { ByteReader } from '@coppice/core';
import {
  RecordSorter,
  SLOT_SIZE,
  SLOTTED_CAPACITY,
  type BuildResult,
  type KeyStream,
} from '@coppice/core/am';
import { KeyBatch, type PostingList } from './key-batch';
import { downlink, KEY, KeyField } from './layout';
import { writeNode } from './node';
import { readSegment } from './segment';
import type { Tree } from './tree';

/** Pages are left with room for their lists to grow. */
const BUILT_ROOM = SLOTTED_CAPACITY * 0.9;

/** How many versions of one key are gathered from the sorter before they are cut into segments. */
const LONGEST_PIECE = 8192;

/** Gathers the lists in memory, merges batches of them if they do not fit, and writes the tree. */
export function build(tree: Tree, rows: KeyStream): BuildResult {
  const { keys, segments, context } = tree;
  const room = { ...context, workMemory: context.workMemory / 2 };
  let batch = new KeyBatch(keys);
  let sorter: RecordSorter | undefined;
  const spill = (): RecordSorter => {
    sorter ??= new RecordSorter(room, (a, _, b) => compareSegments(tree, a, b));
    for (const { key, versions } of batch.sorted()) {
      for (const segment of segments.segmentsOf(key, versions)) sorter.add(key.tag, segment);
    }
    batch = new KeyBatch(keys);
    return sorter;
  };
  let entries = 0;
  for (; rows.next(); entries++) {
    batch.addRow(rows.key, rows.version);
    if (batch.size > room.workMemory) spill();
  }

  const loader = new Loader(tree);
  for (const { key, versions } of sorter ? mergedLists(tree, spill()) : batch.sorted()) {
    for (const segment of segments.segmentsOf(key, versions)) loader.add(0, segment);
  }
  tree.setRoot(loader.finish());
  return { entries };
}

/** Orders segments of one tag. Batches cover rising versions and the sort is stable, so ties stay. */
function compareSegments({ keys }: Tree, a: ByteReader, b: ByteReader): number {
  const left = a.view.getFloat64(a.position + KEY + KeyField.ordinal, true);
  const right = b.view.getFloat64(b.position + KEY + KeyField.ordinal, true);
  if (left !== right) return left < right ? -1 : 1;
  return keys.compareStored(a, a.position + KEY, keys.read(b, b.position + KEY));
}

/** Joins the short segments that each batch left of a key. */
function* mergedLists({ keys }: Tree, sorter: RecordSorter): Generator<PostingList> {
  const { record } = sorter;
  let list: PostingList | undefined;
  while (sorter.next()) {
    const start = record.position;
    const isFull = list !== undefined && list.versions.length >= LONGEST_PIECE;
    if (!list || isFull || keys.compareStored(record, start + KEY, list.key) !== 0) {
      if (list) yield list;
      list = { key: keys.read(record, start + KEY), versions: [] };
    }
    readSegment(record, start, start + sorter.length, list.versions);
  }
  if (list) yield list;
}

/** Writes each page of a new tree once, from left to right. */
class Loader {
  private readonly levels = [{ items: [] as Uint8Array[], room: 0 }];

  constructor(private readonly tree: Tree) {}

  add(level: number, item: Uint8Array): void {
    const open = (this.levels[level] ??= { items: [], room: 0 });
    if (open.room + item.length + SLOT_SIZE > BUILT_ROOM) this.close(level);
    open.items.push(item);
    open.room += item.length + SLOT_SIZE;
  }

  /** Returns the number of the root. */
  finish(): number {
    let top = 0;
    while (top < this.levels.length - 1) this.close(top++);
    return writeNode(this.tree.pages, top, this.levels[top].items);
  }

  private close(level: number): void {
    const open = this.levels[level];
    const link = downlink(open.items[0], writeNode(this.tree.pages, level, open.items));
    open.items = [];
    open.room = 0;
    this.add(level + 1, link);
  }
}
