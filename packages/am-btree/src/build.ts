import {
  RecordSorter,
  SLOT_SIZE,
  type BuildResult,
  type IndexContext,
  type KeyStream,
} from '@coppice/core/am';
import { downlink, Draft, shareOfPage } from './layout';
import type { Tree } from './tree';

/** Inner pages are left with room for the splits of the first inserts. */
const INNER_FILLFACTOR = 80;

/** Sorts the entries, and writes each page once, from left to right. */
export function build(tree: Tree, keys: KeyStream): BuildResult {
  const { context, entry, probe } = tree;
  const sorter = new RecordSorter(context, (a, _, b) => tree.compare(a, tree.load(b)));
  const nullOrdinal = tree.columns[0].nullSide * Infinity;
  while (keys.next()) {
    tree.encode(keys.key, keys.version);
    const { ordinal } = probe.fields[0];
    sorter.add(ordinal === ordinal ? ordinal : nullOrdinal, entry.bytes, 0, entry.length);
  }

  const edge = new RightEdge(context);
  const { record } = sorter;
  while (sorter.next()) edge.add(0, record.bytes, record.position, record.position + sorter.length);
  edge.finish();
  return { entries: sorter.count };
}

/** The unfinished page at each level of a tree that is being built. */
class RightEdge {
  private readonly drafts = [new Draft()];
  private readonly leafRoom: number;
  private readonly innerRoom = shareOfPage(INNER_FILLFACTOR);

  constructor(private readonly context: IndexContext) {
    this.leafRoom = shareOfPage(context.options.fillfactor as number);
  }

  add(level: number, source: Uint8Array, start: number, end: number): void {
    const draft = (this.drafts[level] ??= new Draft());
    const room = level === 0 ? this.leafRoom : this.innerRoom;
    if (draft.count >= 2 && draft.size() + end - start + SLOT_SIZE > room) this.closePage(level);
    draft.add(source, start, end);
  }

  finish(): void {
    const { context, drafts } = this;
    let level = 0;
    for (; level < drafts.length - 1; level++) this.closePage(level);
    drafts[level].writeTo(context, context.firstPage, level);
  }

  private closePage(level: number): void {
    const { context } = this;
    const draft = this.drafts[level];
    const page = draft.writeTo(context, context.pages.allocate().number, level);
    draft.clear();
    const link = downlink(page, 0, page.number);
    this.add(level + 1, link, 0, link.length);
  }
}
