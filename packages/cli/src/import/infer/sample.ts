import type { Place, Witness } from '../read/records';

/** The first distinct cells of a field, each with the place where it first stands. */
export class Sample {
  /** Whether a cell stood twice before the sample was full, so that the field is no key. */
  hasRepeats = false;
  private readonly places = new Map<string, Place>();

  constructor(private readonly capacity: number) {}

  add(text: string, { line, item }: Place): void {
    if (this.places.size >= this.capacity) return;
    if (this.places.has(text)) this.hasRepeats = true;
    // A cell is a slice of its chunk of the file, and would keep all of that in memory.
    else this.places.set(Buffer.from(text).toString(), { line, item });
  }

  *cells(): Generator<Witness> {
    for (const [text, place] of this.places) yield { text, ...place };
  }

  /** The first two cells that have one value. A cell whose value is `undefined` is passed over. */
  twins(valueOf: (text: string) => string | undefined): [Witness, Witness] | undefined {
    const firstWith = new Map<string, Witness>();
    for (const cell of this.cells()) {
      const value = valueOf(cell.text);
      if (value === undefined) continue;
      const twin = firstWith.get(value);
      if (twin) return [twin, cell];
      firstWith.set(value, cell);
    }
    return undefined;
  }
}
