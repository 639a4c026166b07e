import type { Cell, FileRecord, Literal, RecordReader } from '../read/records';
import { DATE_SPELLINGS } from './dates';
import { currencyOf, NUMBER_SPELLINGS, shapeOf, SHAPES } from './numbers';
import { MISSING, SIMPLE_SPELLINGS, type Spelling } from './spelling';

/** A cell to show the user. */
export interface Witness extends Pick<FileRecord, 'line' | 'item'> {
  readonly text: string;
}

/** How well one spelling fits a field. */
export class Tally {
  hits = 0;
  misses = 0;
  needs = 0;
  firstMiss: Witness | undefined;

  /** For each shape of number that has been seen, 1 if it fits. */
  readonly fits = new Uint8Array(SHAPES);

  constructor(readonly spelling: Spelling) {}
}

/** A spelling that has missed this many more cells than it has read is tried no further. */
const HOPELESS = 50;
const LONGEST_MISSING = 4;
const SPELLINGS = [...NUMBER_SPELLINGS, ...DATE_SPELLINGS, ...SIMPLE_SPELLINGS];

/** What all the cells of one field have in common. It takes the same memory for any number. */
export class FieldProfile {
  /** The spellings that are still in the running. */
  tallies = SPELLINGS.map((spelling) => new Tally(spelling));
  /** How many cells are neither NULL nor a word for a missing value. */
  count = 0;
  /** The first of those. */
  first: string | undefined;
  /** The first word for a missing value, such as `N/A`. */
  firstMissing: Witness | undefined;
  /** The first cell that two spellings of a family read differently, by family. */
  readonly disputed = new Map<string, Witness>();
  /** The kinds of JSON value among the cells, other than strings. */
  readonly literals = new Set<Literal['kind']>();
  /** The currency signs of its numbers. */
  readonly currencies = new Set<string>();
  private readonly seenShapes = new Uint8Array(SHAPES);

  add(cell: string | Literal, record: FileRecord): void {
    if (this.tallies.length === 0 && typeof cell === 'string' && cell.length > LONGEST_MISSING)
      return void this.count++;
    const shape = typeof cell === 'string' ? shapeOf(cell) : 0;
    if (shape === 0 || this.seenShapes[shape] === 0) return this.examine(cell, shape, record);
    this.count++;
    for (const tally of this.tallies) {
      if (tally.fits[shape] === 1) tally.hits++;
      else this.miss(tally);
    }
  }

  private examine(cell: string | Literal, shape: number, record: FileRecord): void {
    this.seenShapes[shape] = 1;
    const isString = typeof cell === 'string';
    const text = isString ? cell.trim() : cell.text;
    if (!isString) this.literals.add(cell.kind);
    else if (text.length <= LONGEST_MISSING && MISSING.test(text)) {
      if (text !== '') this.firstMissing ??= witness(text, record);
      return;
    }
    if (this.count++ === 0) this.first = text;
    let rival: Spelling | undefined;
    let rivalValue: string | undefined;
    for (const tally of this.tallies) {
      const { spelling } = tally;
      const value = isString
        ? spelling.read(text)
        : cell.kind === spelling.family
          ? text
          : undefined;
      if (value === undefined) {
        tally.firstMiss ??= witness(text, record);
        this.miss(tally);
        continue;
      }
      tally.hits++;
      tally.fits[shape] = 1;
      if (spelling.needs) tally.needs |= spelling.needs(value);
      if (
        rival?.family === spelling.family &&
        value !== rivalValue &&
        !this.disputed.has(rival.family)
      )
        this.disputed.set(rival.family, witness(text, record));
      rival = spelling;
      rivalValue = value;
    }
    const currency = rival?.family === 'number' && currencyOf(text);
    if (currency) this.currencies.add(currency);
  }

  private miss(tally: Tally): void {
    if (++tally.misses > tally.hits + HOPELESS)
      this.tallies = this.tallies.filter((one) => one !== tally);
  }

  /** The spellings that read the most cells, of one family or of any. */
  best(family?: string): Tally[] {
    const rivals = this.tallies.filter(
      ({ spelling, hits }) => hits > 0 && (family ?? spelling.family) === spelling.family,
    );
    const most = Math.max(...rivals.map(({ hits }) => hits));
    const leaders = rivals.filter(({ hits }) => hits === most);
    return leaders.filter(({ spelling }) => spelling.family === leaders[0].spelling.family);
  }
}

function witness(text: string, { line, item }: FileRecord): Witness {
  return { text, line, item };
}

/** Reads the whole file, and returns a profile of each field. */
export function profileFields(
  reader: RecordReader,
  isNull: (cell: Cell) => boolean,
): FieldProfile[] {
  const profiles: FieldProfile[] = [];
  const grow = (): void => {
    while (profiles.length < reader.fields.length) profiles.push(new FieldProfile());
  };
  reader.read((record) => {
    if (record.fault) return;
    grow();
    for (let field = 0; field < profiles.length; field++) {
      const cell = record.cells[field];
      if (cell && !isNull(cell)) profiles[field].add(cell, record);
    }
  });
  grow();
  return profiles;
}
