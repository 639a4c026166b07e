import type { KeyForm } from './form';
import { draftTuple, sameTuple, type Subtree } from './item';
import type { KeyBatch, KeyRange, Piece } from './key-batch';
import { levelBelow, NO_LINK, offsetOf } from './layout';
import { EMPTY, Partitioner } from './partition';
import type { ItemSink, Place } from './store';
import type { Tree } from './tree';

/** How many keys of a pile are looked at to make the top of its tree. */
const SAMPLE_SIZE = 8192;
/** The top of a tree divides no fewer keys of the sample than this. */
const SMALLEST_SHARE = 32;
/** A pile that keeps this much of the one it came from is not going to get smaller. */
const STUCK_SHARE = 0.9;
/** Memory is spilled in this many pieces at least, so that reading one back adds little to it. */
const PIECES = 8;

/** The entries for one subtree, in the scratch file. */
class Pile {
  readonly pieces: Piece[] = [];
  count = 0;
  /** About what they would take in memory. */
  memory = 0;
  /** Whether the class failed to divide them. */
  stuck = false;
}

/**
 * Builds a subtree from any number of entries, in bounded memory.
 *
 * What does not fit is piled up in the scratch file. A sample of the pile makes the top few levels
 * of its tree, every entry is led down them to a smaller pile, and so on until each pile fits.
 */
export class Loader {
  /** Takes the entries. Call {@link makeRoom} before each addition. */
  readonly batch: KeyBatch;
  private readonly overflow = new Pile();

  constructor(
    private readonly tree: Tree,
    private readonly form: KeyForm,
    private readonly sink: ItemSink,
    private readonly budget: number,
    expected = 0,
  ) {
    this.batch = form.newBatch();
    this.batch.reserve(Math.min(expected, Math.ceil(budget / this.batch.entryBytes)));
  }

  /** Empties the batch into the scratch file if it is full. */
  makeRoom(): void {
    if (this.batch.memory >= this.budget) this.spillAll();
  }

  /** Whether so many more keys in lanes can go into the batch with no {@link makeRoom}. */
  hasRoomFor(count: number): boolean {
    return this.batch.memory + count * this.batch.entryBytes <= this.budget;
  }

  /** Builds the subtree, and hangs it at a place. */
  finish(top: Place): void {
    if (this.overflow.count === 0) return this.hang(top, this.buildBatch(top));
    this.spillAll();
    const tasks: [Place, Pile][] = [[top, this.overflow]];
    for (let task = tasks.pop(); task; task = tasks.pop()) {
      const [place, pile] = task;
      if (pile.memory > this.budget && !pile.stuck) this.divide(pile, place, tasks);
      else this.hang(place, this.buildPile(pile, place));
    }
  }

  private buildBatch(place: Place): Subtree {
    const { tree, form, batch, sink } = this;
    return new Partitioner(tree, form, batch, sink, false).build(this.levelAt(place));
  }

  /** Builds a tree for each memory load of a pile; only a stuck pile has more than one. */
  private buildPile(pile: Pile, place: Place): Subtree {
    let built = EMPTY;
    this.eachLoad(pile, () => {
      const load = this.buildBatch(place);
      if (built === EMPTY) return void (built = load);
      const tuple = sameTuple(this.levelAt(place), load, built);
      built = { link: this.sink.add(draftTuple(tuple, this.tree.draft)), weight: tuple.weight };
    });
    return built;
  }

  /** Makes the top of a pile's tree, and adds a task for the entries under each of its ends. */
  private divide(pile: Pile, top: Place, tasks: [Place, Pile][]): void {
    const { batch, form } = this;
    const { store, descent } = this.tree;
    this.hang(top, this.buildTop(pile, top));

    // Until its subtree is built, a node holds the negated number of its pile, from 1 on.
    const piles: Pile[] = [];
    this.eachLoad(pile, () => {
      const groups = new Uint32Array(batch.count);
      for (let position = 0; position < batch.count; position++) {
        let link = descent.run(form, batch, position, top.parent, top.node);
        if (link === NO_LINK) {
          link = -piles.push(new Pile());
          this.hang(descent.place(), { link, weight: 0 });
        }
        groups[position] = -link - 1;
      }
      const starts = batch.rank(groups, batch.count, piles.length);
      batch.regroup(0, groups, starts);
      piles.forEach((part, group) => this.spill(starts[group], starts[group + 1], part));
    });

    store.walk(top, (link, place) => {
      if (link > NO_LINK) return link;
      const part = piles[-link - 1];
      part.stuck = part.count > pile.count * STUCK_SHARE;
      tasks.push([place, part]);
      return NO_LINK;
    });
  }

  private buildTop(pile: Pile, place: Place): Subtree {
    const { batch, form, budget } = this;
    const step = Math.ceil(Math.max(pile.count / SAMPLE_SIZE, (pile.memory / budget) * 4));
    const sample = form.newBatch();
    let position = 0;
    this.eachLoad(pile, () => {
      for (; position < batch.count; position += step) sample.addFrom(batch, position);
      position -= batch.count;
    });
    // Aim for piles of half the budget, so that few come out too large by chance.
    const share = Math.max(SMALLEST_SHARE, (sample.count * budget) / pile.memory / 2);
    return new TopPartitioner(this.tree, form, sample, share, step).build(this.levelAt(place));
  }

  /** Fills the batch from a pile as often as it takes, and calls `use` each time. */
  private eachLoad({ pieces }: Pile, use: () => void): void {
    const batch = this.batch.clear();
    for (const piece of pieces) {
      if (batch.count > 0 && batch.memory + piece.count * batch.entryBytes > this.budget) {
        use();
        batch.clear();
      }
      batch.unspill(this.tree.context.spill, piece);
    }
    use();
  }

  private spillAll(): void {
    this.spill(0, this.batch.count, this.overflow);
    this.batch.clear();
  }

  private spill(from: number, to: number, pile: Pile): void {
    const { batch } = this;
    const step = Math.ceil(batch.count / PIECES);
    for (let start = from; start < to; start += step) {
      const count = Math.min(step, to - start);
      pile.pieces.push(batch.spill(this.tree.context.spill, start, start + count));
      pile.count += count;
      pile.memory += (batch.memory * count) / batch.count;
    }
  }

  private levelAt({ parent }: Place): number {
    const page = this.tree.store.page(parent);
    return levelBelow(page, offsetOf(page, parent));
  }

  private hang({ parent, node }: Place, { link }: Subtree): void {
    this.tree.store.setChild(parent, node, link);
  }
}

/** Builds the tuples over a sample, and leaves the nodes empty where its keys would go. */
export class TopPartitioner extends Partitioner {
  constructor(
    tree: Tree,
    form: KeyForm,
    sample: KeyBatch,
    private readonly share: number,
    /** How many entries each key of the sample stands for. */
    private readonly scale: number,
  ) {
    super(tree, form, sample, tree.store, false);
  }

  protected override fits({ from, to }: KeyRange): boolean {
    return to - from <= this.share;
  }

  protected override storeKeys({ from, to }: KeyRange): Subtree {
    const runs = ((to - from) * this.scale * 2) / this.form.runLimit;
    return { link: NO_LINK, weight: Math.ceil(runs) };
  }
}
