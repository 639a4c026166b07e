import { hookError, type Bookmark, type Page } from '@coppice/core/am';
import { followChange } from './bookmark';
import type { KeyForm, Reshaping } from './form';
import { draftTuple, type Draft } from './item';
import type { KeyBatch } from './key-batch';
import {
  childOf,
  field,
  isClassTuple,
  isRun,
  KIND,
  leadsToRun,
  NO_LINK,
  offsetOf,
  OPEN_NODE,
  pageOf,
  SAME,
} from './layout';
import type { ItemStore, Place } from './store';

/** A key needs a split and a new node at most. A class that asks for this many is going round. */
const MAX_RESHAPINGS = 16;

/** Leads keys down the tree as `choose` says, and remembers the way of the last. */
export class Descent {
  /** How many tuples the key passed. */
  depth = 0;
  /** Their links, from the top down. */
  readonly parents: number[] = [];
  /** The node that it took in each. */
  readonly nodes: number[] = [];
  /** The page of the run that it reached. */
  page!: Page;

  constructor(
    private readonly store: ItemStore,
    private readonly draft: Draft,
    private readonly owner: string,
    private readonly bookmark: Bookmark | undefined,
  ) {}

  /** The place that the key passed at a step of its way; by default, where it ended. */
  place(step = this.depth - 1): Place {
    return { parent: this.parents[step], node: this.nodes[step] };
  }

  /** Tells a pass of vacuum of a change near the way, as {@link followChange} does. */
  announce(nodes: readonly number[], movedUnder?: number): void {
    if (this.parents[0] === this.store.root) followChange(this.bookmark, nodes, movedUnder);
  }

  /**
   * Leads a key down from a node. Returns the link where it ends: of a run, or not positive.
   * The tuples on the way are made ready to have it below them.
   */
  run(form: KeyForm, batch: KeyBatch, position: number, top: number, topNode: number): number {
    const { store, parents, nodes } = this;
    let page = store.page(top);
    let link = childOf(page, offsetOf(page, top), topNode);
    let reshapings = 0;
    parents[0] = top;
    nodes[0] = topNode;
    this.depth = 1;
    while (link > NO_LINK) {
      if (page.number !== pageOf(link)) page = store.pages.read(pageOf(link));
      if (leadsToRun(link) && isRun(field(page, offsetOf(page, link), KIND))) break;
      const offset = offsetOf(page, link);
      const kind = field(page, offset, KIND);
      if (!isClassTuple(kind) && kind !== SAME) throw store.damaged(link);

      const choice = kind === SAME ? OPEN_NODE : form.choose(batch, position, page, offset);
      if (typeof choice === 'number') {
        parents[this.depth] = link;
        nodes[this.depth++] = choice;
        link = childOf(page, offset, choice);
      } else {
        if (++reshapings > MAX_RESHAPINGS) {
          throw hookError(this.owner, 'choose', 'it keeps changing tuples, and places no key');
        }
        link = this.reshape(link, choice);
        page = store.page(link);
      }
    }
    this.page = page;
    form.nodeBounds?.widen(store, this, batch, position);
    return link;
  }

  /** Changes the tuple at the end of the way, and returns the link of what is there now. */
  private reshape(link: number, { tuple, above }: Reshaping): number {
    const { store, draft } = this;
    let top = store.replace(link, draftTuple(tuple, draft));
    if (above) {
      above.links[0] = top;
      top = store.add(draftTuple(above, draft), pageOf(top));
      this.announce(this.nodes.slice(0, this.depth), 0);
    }
    const { parent, node } = this.place();
    store.setChild(parent, node, top);
    return top;
  }
}
