import { copyBytes, PAGE_SIZE, type Page, type PageViews } from '@coppice/core/am';
import {
  childOf,
  COUNT,
  field,
  GROWTH,
  KIND,
  LABELLED,
  labelsOffset,
  LEVEL,
  linkPosition,
  PREFIX_BYTES,
  prefixOffset,
  SAME,
  tupleLength,
  WEIGHT,
} from './layout';

/** A page's worth of memory, in which an item or a whole page is put together. */
export class Draft implements Page {
  readonly number = 0;
  readonly bytes = new Uint8Array(PAGE_SIZE);
  readonly view = new DataView(this.bytes.buffer);
  readonly u16 = new Uint16Array(this.bytes.buffer);
  readonly u32 = new Uint32Array(this.bytes.buffer);
  readonly f64 = new Float64Array(this.bytes.buffer);
  /** The length of the item that starts at 0. */
  length = 0;

  /** Becomes a copy of an item. */
  copy(page: Page, offset: number, length: number): this {
    copyBytes(page.bytes, offset, offset + length, this.bytes, 0);
    this.length = length;
    return this;
  }
}

/** A tuple while it is off its page. The fields are those of the layout. */
export interface Tuple {
  kind: number;
  level: number;
  weight: number;
  growth: number;
  links: number[];
  prefix: Uint8Array;
  labels: number[];
}

const NO_PREFIX = /* @__PURE__ */ new Uint8Array(0);

/** A tuple with no weight yet. */
export function newTuple(
  kind: number,
  level: number,
  links: number[],
  prefix: Uint8Array = NO_PREFIX,
  labels: number[] = [],
): Tuple {
  return { kind, level, weight: 0, growth: 0, links, prefix, labels };
}

/** A link, with the number of runs below it. */
export interface Subtree {
  readonly link: number;
  readonly weight: number;
}

/** The all-the-same tuple over two subtrees. */
export function sameTuple(level: number, open: Subtree, sealed: Subtree): Tuple {
  const tuple = newTuple(SAME, level, [open.link, sealed.link]);
  tuple.weight = open.weight + sealed.weight;
  return tuple;
}

/** The labels of a tuple's nodes; none unless it is labelled. */
export function readLabels(page: PageViews, offset: number): number[] {
  const count = field(page, offset, KIND) === LABELLED ? field(page, offset, COUNT) : 0;
  const start = labelsOffset(page, offset) >> 2;
  const labels = new Array<number>(count);
  for (let node = 0; node < count; node++) labels[node] = page.u32[start + node] | 0;
  return labels;
}

/** The links of a tuple's nodes. */
export function readLinks(page: Page, offset: number): number[] {
  const links: number[] = [];
  for (let node = 0; node < field(page, offset, COUNT); node++) {
    links.push(childOf(page, offset, node));
  }
  return links;
}

/** Takes a tuple off its page. */
export function readTuple(page: Page, offset: number): Tuple {
  const prefix = prefixOffset(page, offset);
  return {
    kind: field(page, offset, KIND),
    level: field(page, offset, LEVEL),
    weight: page.u32[(offset >> 2) + WEIGHT],
    growth: page.u32[(offset >> 2) + GROWTH],
    links: readLinks(page, offset),
    prefix: page.bytes.slice(prefix, prefix + field(page, offset, PREFIX_BYTES)),
    labels: readLabels(page, offset),
  };
}

/** Puts a tuple together as an item. */
export function draftTuple(tuple: Tuple, draft: Draft): Draft {
  const { links, prefix, labels } = tuple;
  const { u16, u32 } = draft;
  u16[KIND] = tuple.kind;
  u16[COUNT] = links.length;
  u16[PREFIX_BYTES] = prefix.length;
  u16[LEVEL] = tuple.level;
  u32[WEIGHT] = tuple.weight;
  u32[GROWTH] = tuple.growth;
  draft.length = tupleLength(draft, 0);
  for (let node = 0; node < links.length; node++) draft.f64[linkPosition(0, node)] = links[node];
  const start = prefixOffset(draft, 0);
  draft.bytes.fill(0, start + prefix.length, draft.length).set(prefix, start);
  if (labels.length > 0) u32.set(labels, labelsOffset(draft, 0) >> 2);
  return draft;
}
