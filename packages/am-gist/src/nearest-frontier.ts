import { NearestQueue } from '@coppice/core/am';
import type { Selection } from './column';
import { MOST_ENTRIES } from './layout';
import type { Node } from './node';
import type { Tree } from './tree';

/** The children of one inner node that have yet to be opened. */
export class Siblings {
  readonly distances = new Float64Array(MOST_ENTRIES);
  readonly addresses = new Float64Array(MOST_ENTRIES);
  count = 0;
  /** Which of them is nearest. */
  nearest = 0;

  constructor(
    readonly id: number,
    public tree: Tree,
  ) {}

  findNearest(): void {
    const { distances, count } = this;
    let nearest = 0;
    let least = Infinity;
    for (let at = 0; at < count; at++) {
      if (distances[at] < least) least = distances[(nearest = at)];
    }
    // With no finite distance left, infinity still comes before NaN.
    while (least === Infinity && distances[nearest] !== Infinity && nearest < count - 1) nearest++;
    this.nearest = nearest;
  }
}

/** After a query that needed more groups than this, the rest are not kept for the next. */
const MOST_KEPT = 1024;

/**
 * The nodes that a nearest-first scan has seen but not opened. Siblings are queued together, at the
 * distance of the nearest, so the many that are never wanted cost no work in the queue.
 */
export class Frontier {
  /** The tree of the node that was taken last. */
  tree: Tree | undefined;
  private readonly queue = new NearestQueue();
  private readonly groups: Siblings[] = [];
  /** How many groups this query has used, and the ids of those that it has used up. */
  private used = 0;
  private readonly spare: number[] = [];
  /** The latest group, if nothing is nearer. Among equals it goes first, which leads to a leaf. */
  private lead: Siblings | undefined;

  clear(): void {
    this.queue.clear();
    if (this.used > MOST_KEPT) this.groups.length = MOST_KEPT;
    while (this.spare.length > 0) this.spare.pop();
    this.used = 0;
    this.lead = undefined;
  }

  isEmpty(): boolean {
    return this.lead === undefined && this.queue.size === 0;
  }

  /** The distance of the nearest node; NaN if there is none. */
  nearest(): number {
    const { lead, queue } = this;
    return lead ? lead.distances[lead.nearest] : queue.size > 0 ? queue.nearest() : NaN;
  }

  /** An empty group. Write its distances, and then `add` it. */
  newGroup(tree: Tree): Siblings {
    const id = this.spare.pop() ?? this.used++;
    const group = (this.groups[id] ??= new Siblings(id, tree));
    group.tree = tree;
    return group;
  }

  /** Adds the chosen children of the node that was taken last. */
  add(group: Siblings, node: Node, selection: Selection): void {
    selection.copyTargets(node, group.addresses, 0);
    group.count = selection.count;
    group.findNearest();
    const rival = this.nearest();
    const leads = group.distances[group.nearest] <= rival || rival !== rival;
    if (leads) this.lead = group;
    else this.enqueue(group);
  }

  /** Adds a tree's root. */
  addRoot(tree: Tree): void {
    const group = this.newGroup(tree);
    group.addresses[0] = tree.root;
    group.distances[0] = -Infinity;
    group.count = 1;
    group.nearest = 0;
    this.enqueue(group);
  }

  /** Removes the nearest node, and returns its address. */
  take(): number {
    const group = this.lead ?? this.groups[this.queue.pop()];
    const { addresses, distances, nearest } = group;
    const address = addresses[nearest];
    const last = --group.count;
    addresses[nearest] = addresses[last];
    distances[nearest] = distances[last];
    this.lead = undefined;
    this.tree = group.tree;
    if (last === 0) {
      this.spare.push(group.id);
    } else {
      group.findNearest();
      this.enqueue(group);
    }
    return address;
  }

  private enqueue({ id, distances, nearest }: Siblings): void {
    this.queue.push(id, distances[nearest]);
  }
}
