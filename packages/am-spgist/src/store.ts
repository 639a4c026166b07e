import { CoppiceError, SqlState } from '@coppice/core';
import {
  freeSpace,
  itemCount,
  itemLength,
  SLOT_SIZE,
  SLOTTED_CAPACITY,
  type IndexContext,
  type Page,
  type PageStore,
} from '@coppice/core/am';
import type { Draft } from './item';
import {
  childOf,
  COUNT,
  field,
  isRun,
  KIND,
  leadsToRun,
  linkTo,
  NEXT_WITH_ROOM,
  NO_LINK,
  offsetOf,
  pageOf,
  ROOT,
  RUN_LIST,
  showLink,
  slotOf,
  TUPLE_LIST,
  WEIGHT,
} from './layout';
import { LINK, LIST, PUT, WEIGH } from './redo';

/** A page is worth listing when it could take this many more bytes. */
const WORTH_LISTING = 2048;

/** Where new items go. */
export interface ItemSink {
  /** Stores an item, and returns its link. */
  add(item: Draft): number;
}

/** A node of a tuple: the place where a subtree hangs. */
export interface Place {
  readonly parent: number;
  readonly node: number;
}

/** The list of pages that items of this kind go on. Tuples stay together, to stay in the cache. */
export function listFor(kind: number): number {
  return isRun(kind) ? RUN_LIST : TUPLE_LIST;
}

/**
 * The items of an index, and the lists of its pages with room. Every change is logged.
 *
 * A page without items is always on a list, where the next item or vacuum finds it.
 */
export class ItemStore implements ItemSink {
  readonly pages: PageStore;
  /** The link to the root. */
  readonly root: number;
  /** The bytes of a page that `fillfactor` keeps for its items to grow into. */
  readonly reserve: number;
  private readonly firstPage: number;

  constructor(private readonly context: IndexContext) {
    this.pages = context.pages;
    this.firstPage = context.firstPage;
    this.root = linkTo(context.firstPage, 0, ROOT);
    this.reserve = Math.floor(SLOTTED_CAPACITY * (1 - Number(context.options.fillfactor) / 100));
  }

  /** The page that a link leads to. It must have an item there. */
  page(link: number): Page {
    const page = this.pages.read(pageOf(link));
    if (slotOf(link) < itemCount(page) && itemLength(page, slotOf(link)) > 0) return page;
    throw this.damaged(link);
  }

  /** The error for a link that leads to no sound item. */
  damaged(link: number): CoppiceError {
    const { name } = this.context;
    const message = `index "${name}" has no sound item at ${showLink(link)}`;
    return new CoppiceError(SqlState.indexCorrupted, message, { index: name, hint: 'Reindex it.' });
  }

  /** A field of an item's header. */
  field(link: number, name: number): number {
    const page = this.page(link);
    return field(page, offsetOf(page, link), name);
  }

  /** A 32-bit field of a tuple's header. */
  wideField(link: number, name: number): number {
    const page = this.page(link);
    return page.u32[(offsetOf(page, link) >> 2) + name];
  }

  /** About how many runs a link leads to. */
  weightOf(link: number): number {
    return link === NO_LINK ? 0 : leadsToRun(link) ? 1 : this.wideField(link, WEIGHT);
  }

  /** The link of a node. */
  child(parent: number, node: number): number {
    const page = this.page(parent);
    return childOf(page, offsetOf(page, parent), node);
  }

  /**
   * Visits every link at and below a place, parents first. `visit` returns the link to go on from:
   * the same one, that of a moved item, or `NO_LINK` to pass over what lies below.
   */
  walk(top: Place, visit: (link: number, place: Place) => number): void {
    const places = [top];
    for (let place = places.pop(); place; place = places.pop()) {
      const found = this.child(place.parent, place.node);
      const parent = found === NO_LINK ? NO_LINK : visit(found, place);
      if (parent === NO_LINK || leadsToRun(parent)) continue;
      for (let node = this.field(parent, COUNT) - 1; node >= 0; node--)
        places.push({ parent, node });
    }
  }

  /** Stores an item on the page numbered `near` if it fits there, or else on a page with room. */
  add(item: Draft, near = 0): number {
    const needed = item.length + SLOT_SIZE;
    if (near !== 0) {
      const page = this.pages.read(near);
      if (freeSpace(page) >= needed) return this.put(page, item);
    }
    const list = listFor(item.u16[KIND]);
    for (let number = this.head(list); number !== 0; number = this.head(list)) {
      const page = this.pages.read(number);
      if (this.hasRoom(page, needed)) return this.put(page, item);
      this.pop(list);
    }
    const page = this.pages.allocate();
    const link = this.put(page, item);
    this.push(page.number, list);
    return link;
  }

  /** Puts another item in the place of one, and returns its link, which is new if it had to move. */
  replace(link: number, item: Draft): number {
    const page = this.page(link);
    let placed = link;
    if (item.length <= itemLength(page, slotOf(link)) + freeSpace(page)) {
      this.put(page, item, slotOf(link));
    } else {
      this.empty(link);
      placed = this.add(item);
    }
    this.offer(page.number, listFor(item.u16[KIND]));
    return placed;
  }

  /** Removes an item. */
  remove(link: number): void {
    const list = listFor(this.field(link, KIND));
    this.empty(link);
    this.offer(pageOf(link), list);
  }

  /** Removes an item, and leaves it to the caller to {@link offer} its page. */
  empty(link: number): void {
    this.pages.record(pageOf(link), PUT).u16(slotOf(link));
    this.pages.apply();
  }

  /** Points a node at a link. */
  setChild(parent: number, node: number, link: number): void {
    if (this.child(parent, node) === link) return;
    this.pages.record(pageOf(parent), LINK).u16(slotOf(parent)).u16(node).f64(link);
    this.pages.apply();
  }

  /** Sets the weight and growth of a tuple. */
  weigh(link: number, weight: number, growth: number): void {
    this.pages.record(pageOf(link), WEIGH).u16(slotOf(link)).u32(weight).u32(growth);
    this.pages.apply();
  }

  /** Lists a page, if it has room enough and is not listed yet. */
  offer(number: number, list: number): void {
    const page = this.pages.read(number);
    const listable = number !== this.firstPage && page.u32[NEXT_WITH_ROOM] === 0;
    if (listable && this.hasRoom(page, WORTH_LISTING)) this.push(number, list);
  }

  /** The first page of a list, or 0. */
  head(list: number): number {
    return this.pages.read(this.firstPage).u32[list];
  }

  /** The page after one on its list, or 0. */
  next(number: number): number {
    const next = this.pages.read(number).u32[NEXT_WITH_ROOM];
    return next === this.firstPage ? 0 : next;
  }

  /** Takes the first page off a list, or the page after `previous`. */
  pop(list: number, previous = 0): void {
    const number = previous === 0 ? this.head(list) : this.next(previous);
    if (previous === 0) this.setListField(this.firstPage, list, this.next(number));
    else this.setListField(previous, NEXT_WITH_ROOM, this.next(number) || this.firstPage);
    this.setListField(number, NEXT_WITH_ROOM, 0);
  }

  private push(number: number, list: number): void {
    this.setListField(number, NEXT_WITH_ROOM, this.head(list) || this.firstPage);
    this.setListField(this.firstPage, list, number);
  }

  private setListField(number: number, position: number, value: number): void {
    this.pages.record(number, LIST).u16(position).u32(value);
    this.pages.apply();
  }

  private hasRoom(page: Page, needed: number): boolean {
    return itemCount(page) === 0 || freeSpace(page) >= needed + this.reserve;
  }

  private put(page: Page, item: Draft, slot = freeSlot(page)): number {
    this.pages.record(page.number, PUT).u16(slot).raw(item.bytes, 0, item.length);
    this.pages.apply();
    return linkTo(page.number, slot, item.u16[KIND]);
  }
}

function freeSlot(page: Page): number {
  let slot = 0;
  while (slot < itemCount(page) && itemLength(page, slot) > 0) slot++;
  return slot;
}
