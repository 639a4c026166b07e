import { show } from '@coppice/core/authoring';
import { NearestQueue, type PageViews, type PageStore, type ScanShape } from '@coppice/core/am';
import {
  COUNT,
  field,
  FIXED,
  KIND,
  leadsToRun,
  linkPosition,
  MAX_NODES,
  NO_LINK,
  offsetOf,
  pageOf,
  prefixOffset,
} from './layout';
import type { SpgistVisits } from './opclass';

// A frame is a stretch of floats: a link, its settled lanes, and then the traversal value. It goes by the
// position of that value, which is what hooks are given.
const LINK = -2;
const SETTLED = -1;
const HEADER = 2;
const FIRST_FRAMES = 64;

/** In place of settled lanes: every key matches. */
export const ALL_SETTLED = -1;
/** Leaves out the sign, so that no lanes of a class can pass for that. */
const LANE_BITS = 2 ** 30 - 1;

/**
 * The nodes that a search has yet to visit, in frames that are used again and again.
 *
 * Nodes no further than the one being visited wait on a stack, and the rest in a queue by distance.
 * So a search without distances is depth-first. Its runs wait apart, to be read together.
 */
export class Frontier implements SpgistVisits {
  traversals: Float64Array;
  /** The frame being visited. */
  parent = 0;
  /** Whether every key below it matches. */
  all = false;
  /** The lanes on which none of them could fail. */
  settled = 0;
  /** The least distance of a key below it, or under any frame on the stack. */
  distance = 0;
  /** The frames of the runs that wait apart. */
  runs = new Int32Array(FIRST_FRAMES);
  runCount = 0;

  private readonly nearest: boolean;
  private readonly visit: ScanShape['visit'];
  private readonly width: number;
  /** The traversal values of the plain form, by frame. */
  private readonly values: unknown[] = [];
  private readonly queue = new NearestQueue();
  private stack = new Int32Array(FIRST_FRAMES);
  private depth = 0;
  private free = new Int32Array(FIRST_FRAMES);
  private freeCount = 0;
  private used = 0;

  // The tuple being visited.
  prefixes: Float64Array;
  private firstLink = 0;
  private nodeCount = 0;
  /** The last visit at which each node was added. */
  private readonly added = new Float64Array(MAX_NODES);
  private visits = 0;

  constructor(
    private readonly pages: PageStore,
    private readonly root: readonly number[],
    shape: ScanShape,
  ) {
    this.nearest = shape.nearest !== undefined;
    this.visit = shape.visit;
    this.width = HEADER + root.length;
    this.prefixes = this.traversals = new Float64Array(FIRST_FRAMES * this.width);
  }

  /** The plain form's traversal value for the frame being visited. */
  get value(): unknown {
    return this.values[this.parent >> 1];
  }

  /** Sets the plain form's traversal value for a frame. */
  setValue(frame: number, value: unknown): void {
    this.values[frame >> 1] = value;
  }

  /** The link of a frame. */
  linkOf(frame: number): number {
    return this.traversals[frame + LINK];
  }

  /** The settled lanes of a frame, or {@link ALL_SETTLED}. */
  settledOf(frame: number): number {
    return this.traversals[frame + SETTLED] | 0;
  }

  /** Whether {@link take} has a frame to give. */
  hasNext(): boolean {
    return this.depth > 0 || this.queue.size > 0;
  }

  /** The least distance of a key under any frame that {@link take} has to give. */
  nextDistance(): number {
    return this.depth > 0 ? this.distance : this.queue.nearest();
  }

  /** Forgets everything, and starts from a link. */
  start(link: number, all: boolean): void {
    this.queue.clear();
    this.depth = this.freeCount = this.runCount = this.parent = this.distance = 0;
    // The first frame is never visited: it takes what hooks write for empty nodes.
    this.used = HEADER + this.width;
    if (link === NO_LINK) return;
    const frame = this.push(link, all ? ALL_SETTLED : 0, 0);
    for (let lane = 0; lane < this.root.length; lane++) {
      this.traversals[frame + lane] = this.root[lane];
    }
    if (this.values.length > 0) this.setValue(frame, undefined);
  }

  /** Moves to the nearest frame, or to the one added last, and returns its link. */
  take(): number {
    if (this.depth > 0) return this.moveTo(this.stack[--this.depth]);
    this.distance = this.queue.nearest();
    return this.moveTo(this.queue.pop() | 0);
  }

  /** Moves to one of the runs that wait apart, and returns its link. */
  takeRun(): number {
    return this.moveTo(this.runs[--this.runCount]);
  }

  /** Makes the nodes of a tuple the ones that {@link add} picks from. */
  enter(page: PageViews, offset: number): void {
    this.prefixes = page.f64;
    this.firstLink = linkPosition(offset, 0);
    this.nodeCount = field(page, offset, COUNT);
    this.visits++;
    if (this.used + this.nodeCount * this.width > this.traversals.length) this.grow();
  }

  add(node: number, all: boolean, distance: number, settled = 0): number {
    // An array gives `undefined` for anything but a position, and that is not less.
    if (!(node < this.nodeCount && this.added[node] < this.visits)) throw this.badNode(node);
    this.added[node] = this.visits;
    const link = this.prefixes[this.firstLink + node];
    if (link === NO_LINK) return HEADER;
    const frame = this.push(link, all || this.all ? ALL_SETTLED : settled & LANE_BITS, distance);
    if (leadsToRun(link)) return frame;
    const { traversals, parent } = this;
    for (let lane = this.width - HEADER - 1; lane >= 0; lane--) {
      traversals[frame + lane] = traversals[parent + lane];
    }
    return frame;
  }

  follow(node: number): number {
    if (!(node < this.nodeCount && this.added[node] < this.visits)) throw this.badNode(node);
    const link = this.prefixes[this.firstLink + node];
    if (link === NO_LINK || leadsToRun(link)) return -1;
    const page = this.pages.buffer(pageOf(link));
    const offset = offsetOf(page, link, this.pages.offset(pageOf(link)));
    if (field(page, offset, KIND) !== FIXED) return -1;
    this.visit?.(link);
    this.enter(page, offset);
    return prefixOffset(page, offset) >> 3;
  }

  /** Adds every node, with the traversal value and distance of the tuple itself. */
  addEvery(): void {
    const plain = this.values.length > 0;
    for (let node = this.nodeCount - 1; node >= 0; node--) {
      const frame = this.add(node, false, 0);
      if (plain) this.setValue(frame, this.value);
    }
  }

  private moveTo(frame: number): number {
    if (this.parent !== 0) this.free[this.freeCount++] = this.parent;
    this.parent = frame;
    this.settled = this.settledOf(frame);
    this.all = this.settled === ALL_SETTLED;
    return this.linkOf(frame);
  }

  private push(link: number, settled: number, distance: number): number {
    let frame = this.used;
    if (this.freeCount > 0) frame = this.free[--this.freeCount];
    else this.used += this.width;
    this.traversals[frame + LINK] = link;
    this.traversals[frame + SETTLED] = settled;
    // A distance of NaN says nothing about the keys below, and so goes on the stack.
    if (this.nearest && distance > this.distance) this.queue.push(frame, distance);
    else if (!this.nearest && leadsToRun(link)) this.runs[this.runCount++] = frame;
    else this.stack[this.depth++] = frame;
    return frame;
  }

  private badNode(node: number): string {
    return `it named node ${show(node)} twice, or it is not one of the tuple's ${this.nodeCount}`;
  }

  private grow(): void {
    const { traversals, stack, runs, free } = this;
    const frames = stack.length * 2 + this.nodeCount;
    (this.traversals = new Float64Array(frames * this.width)).set(traversals);
    (this.stack = new Int32Array(frames)).set(stack);
    (this.runs = new Int32Array(frames)).set(runs);
    (this.free = new Int32Array(frames)).set(free);
  }
}
