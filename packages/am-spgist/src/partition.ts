import { tooLarge, type KeyForm } from './form';
import { draftTuple, sameTuple, type Subtree, type Tuple } from './item';
import type { KeyBatch, KeyRange } from './key-batch';
import { MAX_KEY_BYTES, MAX_RUN_BYTES, NO_LINK } from './layout';
import type { Bounds } from './node-bounds';
import type { ItemSink } from './store';
import type { Tree } from './tree';

/** A split may be useless at one level and not at the next, as on a k-d tree's other axis. */
const MAX_USELESS_SPLITS = 64;
const GOLDEN_RATIO = 0.6180339887498949;

/** A subtree with nothing in it. */
export const EMPTY: Subtree = { link: NO_LINK, weight: 0 };

/** A subtree, with the bounds of its keys if the class wants them. */
interface Built extends Subtree {
  readonly bounds?: Bounds;
}

/** A tuple whose subtrees are being built. */
interface Frame {
  readonly tuple: Tuple;
  /** Where its keys start in the batch. */
  readonly from: number;
  /** Where the keys of each node start, counted from there. */
  readonly starts: Uint32Array;
  /** The bounds of each node that was built, if the class wants them. */
  readonly bounds: (Bounds | undefined)[];
  /** The node to build next. */
  node: number;
}

/** How many keys a run has room for when it is expected to take more. */
export function roomyCapacity(count: number, { runLimit }: KeyForm): number {
  return Math.min(runLimit, count + Math.max(6, count >> 1));
}

/** Builds a subtree from keys in memory, by splitting them again and again. */
export class Partitioner {
  constructor(
    protected readonly tree: Tree,
    protected readonly form: KeyForm,
    protected readonly batch: KeyBatch,
    private readonly sink: ItemSink,
    /** Whether runs get room to grow. */
    private readonly roomy: boolean,
  ) {}

  /** Stores the whole batch, children before parents. The top tuple gets this level. */
  build(level: number): Subtree {
    const frames: Frame[] = [];
    let built = this.begin({ from: 0, to: this.batch.count }, level, frames);
    while (frames.length > 0) {
      const frame = frames[frames.length - 1];
      const { tuple, from, starts } = frame;
      if (built) {
        frame.bounds[frame.node] = built.bounds;
        tuple.links[frame.node++] = built.link;
        tuple.weight += built.weight;
      }
      if (frame.node < tuple.links.length) {
        const range = { from: from + starts[frame.node], to: from + starts[frame.node + 1] };
        built = this.begin(range, tuple.level + 1, frames);
      } else {
        const bounds = this.form.nodeBounds?.attach(tuple, frame.bounds);
        built = { link: this.store(tuple).link, weight: tuple.weight, bounds };
        frames.pop();
      }
    }
    return built ?? EMPTY;
  }

  /** Whether a range needs no more splitting. */
  protected fits({ from, to }: KeyRange): boolean {
    if (to - from === 1) return !this.batch.isOversize(from);
    return to - from <= this.form.runLimit && this.endOfRun(from, to) === to;
  }

  /** Stores a range that fits one run, or that the class cannot split. */
  protected storeKeys({ from, to }: KeyRange, level: number): Subtree {
    const { batch, tree } = this;
    let stored = EMPTY;
    for (let start = from, end; start < to; start = end) {
      end = this.endOfRun(start, to);
      if (batch.isOversize(start)) {
        throw tooLarge(tree.context, 'key', batch.keySize(start), MAX_KEY_BYTES);
      }
      const count = end - start;
      const roomy = this.roomy && batch.keySize(start) < MAX_RUN_BYTES;
      const capacity = roomy ? roomyCapacity(count, this.form) : count;
      const link = this.sink.add(batch.draftRun(start, end, capacity, tree.draft));
      const run = { link, weight: 1 };
      stored = stored === EMPTY ? run : this.store(sameTuple(level, run, stored));
    }
    return stored;
  }

  /** Stores a range and returns it, or splits it and adds the frames that will store it. */
  private begin(range: KeyRange, level: number, frames: Frame[]): Built | undefined {
    if (range.from === range.to) return EMPTY;
    if (!this.fits(range) && this.split(range, level, frames)) return undefined;
    const { link, weight } = this.storeKeys(range, level);
    return { link, weight, bounds: this.form.nodeBounds?.measure(this.batch, range) };
  }

  /** Adds frames down to one that divides or shortens the keys. If there is none, adds nothing. */
  private split(range: KeyRange, level: number, frames: Frame[]): boolean {
    const { batch, form } = this;
    const { from, to } = range;
    const depth = frames.length;
    const sample = sampleOf(range);
    const size = batch.keySize(from);
    const keys = form.shortens ? batch.keys.slice(from, to) : [];

    for (let useless = 0; useless < MAX_USELESS_SPLITS; useless++) {
      const tuple = form.split(batch, range, sample, level + useless);
      if (!tuple) break;
      const starts = batch.rank(batch.nodes, to - from, tuple.links.length);
      frames.push({ tuple, from, starts, bounds: [], node: 0 });
      const node = batch.nodes[0];
      if (starts[node + 1] - starts[node] < to - from) {
        batch.regroup(from, batch.nodes, starts);
        return true;
      }
      if (batch.keySize(from) < size) return true;

      // The next frame is the subtree of this one's only node. The sample may have missed the few
      // keys that differ.
      frames[frames.length - 1].node = node;
      const different = batch.findDifferent(from, to);
      if (different < 0) break;
      if (useless === 0) sample.push(from, different);
    }
    frames.length = depth;
    keys.forEach((key, at) => (batch.keys[from + at] = key));
    return false;
  }

  /** Where the longest run ends that starts at `from`. */
  private endOfRun(from: number, to: number): number {
    const { batch } = this;
    const last = Math.min(to, from + this.form.runLimit);
    if (batch.keys.length === 0) return last;
    let end = from + 1;
    for (let bytes = batch.keySize(from); end < last; end++) {
      bytes += batch.keySize(end);
      if (bytes > MAX_RUN_BYTES) break;
    }
    return end;
  }

  private store(tuple: Tuple): Subtree {
    return { link: this.sink.add(draftTuple(tuple, this.tree.draft)), weight: tuple.weight };
  }
}

/** Positions spread over a range, at uneven steps so that no period in the data fools them. */
function sampleOf({ from, to }: KeyRange): number[] {
  const total = to - from;
  const count = Math.min(total, Math.max(24, Math.floor(Math.sqrt(total))), 255);
  const positions: number[] = [];
  for (let at = 0; at < count; at++) {
    const jitter = count === total ? 0 : at * GOLDEN_RATIO - Math.floor(at * GOLDEN_RATIO);
    positions.push(from + Math.floor(((at + jitter) * total) / count));
  }
  return positions;
}
