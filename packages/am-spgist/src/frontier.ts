import { show } from '@coppice/core';
import { NearestQueue, type Page } from '@coppice/core/am';
import { COUNT, field, linkPosition, MAX_NODES, NO_LINK } from './layout';
import type { SpgistVisits } from './opclass';

// A frame is a stretch of floats: a link, a flag, and then the traversal value. It goes by the
// position of that value, which is what hooks are given.
const LINK = -2;
const ALL = -1;
const HEADER = 2;
const FIRST_FRAMES = 64;

/**
 * The nodes that a search has yet to visit, in frames that are used again and again.
 *
 * They come out depth-first, or by distance if there is a `queue`. The queue also takes negative
 * numbers of the scanner's own, which {@link take} hands back.
 */
export class Frontier implements SpgistVisits {
  traversals: Float64Array;
  /** The frame being visited. */
  parent = 0;
  /** Its link. */
  link = NO_LINK;
  /** Whether every key below it matches. */
  all = false;
  /** In a nearest-first scan, the least distance of a key below it. */
  distance = 0;
  /** The frames by distance, in a nearest-first scan. */
  readonly queue: NearestQueue | undefined;

  private readonly width: number;
  /** The traversal values of the plain form, by frame. */
  private values: unknown[] = [];
  private stack = new Int32Array(FIRST_FRAMES);
  private depth = 0;
  private free = new Int32Array(FIRST_FRAMES);
  private freeCount = 0;
  private used = 0;

  // The tuple being visited.
  private links: Float64Array;
  private firstLink = 0;
  private nodeCount = 0;
  /** The last visit at which each node was added. */
  private readonly added = new Float64Array(MAX_NODES);
  private visits = 0;

  constructor(
    private readonly root: readonly number[],
    nearest: boolean,
  ) {
    this.width = HEADER + root.length;
    this.links = this.traversals = new Float64Array(FIRST_FRAMES * this.width);
    this.queue = nearest ? new NearestQueue() : undefined;
  }

  /** The plain form's traversal value for the frame being visited. */
  get value(): unknown {
    return this.values[this.parent >> 1];
  }

  /** Sets the plain form's traversal value for a frame. */
  setValue(frame: number, value: unknown): void {
    this.values[frame >> 1] = value;
  }

  /** Whether nothing is left to visit. */
  isEmpty(): boolean {
    return (this.queue ? this.queue.size : this.depth) === 0;
  }

  /** Forgets everything, and starts from a link. */
  start(link: number, all: boolean): void {
    this.queue?.clear();
    this.depth = this.freeCount = 0;
    // The first frame is never visited: it takes what hooks write for empty nodes.
    this.used = HEADER + this.width;
    this.parent = 0;
    if (link === NO_LINK) return;
    const frame = this.push(link, all, 0);
    for (let lane = 0; lane < this.root.length; lane++) {
      this.traversals[frame + lane] = this.root[lane];
    }
    if (this.values.length > 0) this.setValue(frame, undefined);
  }

  /** Moves to the next frame and returns it, or returns the scanner's number that comes first. */
  take(): number {
    const { queue } = this;
    if (queue) this.distance = queue.nearest();
    const frame = queue ? queue.pop() | 0 : this.stack[--this.depth];
    if (frame < 0) return frame;
    if (this.parent !== 0) this.free[this.freeCount++] = this.parent;
    this.link = this.traversals[frame + LINK];
    this.all = this.traversals[frame + ALL] !== 0;
    return (this.parent = frame);
  }

  /** Makes the nodes of a tuple the ones that {@link add} picks from. */
  enter(page: Page, offset: number): void {
    this.links = page.f64;
    this.firstLink = linkPosition(offset, 0);
    this.nodeCount = field(page, offset, COUNT);
    this.visits++;
    if (this.used + this.nodeCount * this.width > this.traversals.length) this.grow();
  }

  add(node: number, all: boolean, distance: number): number {
    // An array gives `undefined` for anything but a position, and that is not less.
    if (!(node < this.nodeCount && this.added[node] < this.visits)) throw this.badNode(node);
    this.added[node] = this.visits;
    const link = this.links[this.firstLink + node];
    if (link === NO_LINK) return HEADER;
    // A NaN would put the node last, though it says nothing about the keys below.
    const frame = this.push(link, all || this.all, distance === distance ? distance : 0);
    const { traversals, parent } = this;
    for (let lane = this.width - HEADER - 1; lane >= 0; lane--) {
      traversals[frame + lane] = traversals[parent + lane];
    }
    return frame;
  }

  /** Adds every node, with the traversal value and distance of the tuple itself. */
  addEvery(): void {
    const plain = this.values.length > 0;
    for (let node = this.nodeCount - 1; node >= 0; node--) {
      const frame = this.add(node, false, this.distance);
      if (plain) this.setValue(frame, this.value);
    }
  }

  private push(link: number, all: boolean, distance: number): number {
    let frame = this.used;
    if (this.freeCount > 0) frame = this.free[--this.freeCount];
    else this.used += this.width;
    this.traversals[frame + LINK] = link;
    this.traversals[frame + ALL] = all ? 1 : 0;
    if (this.queue) this.queue.push(frame, distance);
    else this.stack[this.depth++] = frame;
    return frame;
  }

  private badNode(node: number): string {
    return `it named node ${show(node)} twice, or it is not one of the tuple's ${this.nodeCount}`;
  }

  private grow(): void {
    const { traversals, stack, free } = this;
    const frames = stack.length * 2 + this.nodeCount;
    (this.traversals = new Float64Array(frames * this.width)).set(traversals);
    (this.stack = new Int32Array(frames)).set(stack);
    (this.free = new Int32Array(frames)).set(free);
  }
}
