import type { Cell, FileRecord, Literal, RecordReader, Witness } from '../read/records';
import { dateSpellings, type DateFlags } from './dates';
import { Digits } from './digits';
import { currencyOf, hasIdleMarks, NUMBER_SPELLINGS, shapeOf, SHAPES } from './numbers';
import type { Role } from './roles';
import { Sample } from './sample';
import { MISSING, SIMPLE_SPELLINGS, type Spelling } from './spelling';

/** A field of the file, under its column's name. */
export interface Field {
  readonly name: string;
  readonly position: number;
  readonly role: Role | undefined;
  readonly profile: FieldProfile;
}

/** How well one spelling fits a field. */
export class Tally {
  hits = 0;
  misses = 0;
  needs = 0;
  firstMiss: Witness | undefined;
  /** The first cell that is not written as its value is. */
  respelled: Witness | undefined;
  /** The first cell that raises each doubt. */
  readonly doubts = new Map<number, Witness>();

  /** For each shape of number that has been seen, 1 if it fits. */
  readonly fits = new Uint8Array(SHAPES);

  constructor(readonly spelling: Spelling) {}

  /** Takes a cell that the spelling reads as `value`. */
  hit(cell: Witness, value: string, isPadded: boolean): void {
    const { spelling } = this;
    this.hits++;
    if (spelling.needs) this.needs |= spelling.needs(value);
    if (isPadded || value !== cell.text || (spelling.family === 'number' && hasIdleMarks(value)))
      this.respelled ??= cell;
    // Most dates are written as their values are, which leaves nothing in doubt.
    if (value === cell.text && spelling.family === 'date') return;
    const doubts = spelling.doubts?.(cell.text) ?? 0;
    for (let doubt = 1; doubt <= doubts; doubt *= 2)
      if (doubts & doubt && !this.doubts.has(doubt)) this.doubts.set(doubt, cell);
  }
}

/** A spelling that has missed this many more cells than it has read is tried no further. */
const HOPELESS = 50;
const LONGEST_MISSING = 4;
/** How many distinct cells are remembered, of all fields together and of each at least. */
const [SAMPLED, FEWEST_SAMPLED] = [50_000, 200];

/** What all the cells of one field have in common. It takes bounded memory for any number. */
export class FieldProfile {
  /** How many cells are neither NULL nor a word for a missing value. */
  count = 0;
  /** The first of those. */
  first: string | undefined;
  /** The first of those that is a string, which in JSON is one in quotes. */
  firstString: Witness | undefined;
  /** The first of each word for a missing value, such as `N/A` or a blank in quotes. */
  readonly missing = new Map<string, Witness>();
  /** The first cell that the reader has changed in each way, by what it did. */
  readonly tidied = new Map<string, Witness>();
  readonly digits = new Digits();
  /** The first cell that two spellings of a family read differently, by family. */
  readonly disputed = new Map<string, Witness>();
  /** The kinds of JSON value among the cells, other than strings. */
  readonly literals = new Set<Literal['kind']>();
  /** The currency signs of its numbers. */
  readonly currencies = new Set<string>();
  /** Each shape has two entries, since a last zero matters to {@link digits}. */
  private readonly seenShapes = new Uint8Array(2 * SHAPES);

  constructor(
    /** The spellings that are still in the running. */
    public tallies: Tally[],
    readonly sample: Sample,
  ) {}

  add(cell: string | Literal, record: FileRecord): void {
    if (this.tallies.length === 0 && typeof cell === 'string' && cell.length > LONGEST_MISSING)
      return void this.count++;
    const shape = typeof cell === 'string' ? shapeOf(cell) : 0;
    if (shape === 0) return this.examine(cell, shape, record);
    const text = cell as string;
    const seen = 2 * shape + Number(text[text.length - 1] === '0');
    if (this.seenShapes[seen] === 0) {
      this.seenShapes[seen] = 1;
      return this.examine(cell, shape, record);
    }
    this.count++;
    this.sample.add(text, record);
    for (const tally of this.tallies) {
      if (tally.fits[shape] === 1) tally.hits++;
      else this.miss(tally);
    }
  }

  /** Takes note that the reader has made `cell` of what was `written`. */
  addTidied(written: string, cell: Cell | undefined, { line }: FileRecord): void {
    const change =
      cell === null ? 'taken as NULL' : cell === written.trim() ? 'trimmed' : 'taken as formulas';
    if (!this.tidied.has(change)) this.tidied.set(change, { text: written, line });
  }

  private examine(cell: string | Literal, shape: number, record: FileRecord): void {
    const isString = typeof cell === 'string';
    const text = isString ? cell.trim() : cell.text;
    const witness = { text, line: record.line, item: record.item };
    if (!isString) this.literals.add(cell.kind);
    else if (text.length <= LONGEST_MISSING && MISSING.test(text)) {
      if (!this.missing.has(text)) this.missing.set(text, witness);
      return;
    }
    if (this.count++ === 0) this.first = text;
    if (isString) this.firstString ??= witness;
    if (/^-?0\d+$/.test(text)) this.digits.zeroLed ??= witness;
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
        tally.firstMiss ??= witness;
        this.miss(tally);
        continue;
      }
      tally.hit(witness, value, isString && text !== cell);
      tally.fits[shape] = 1;
      if (spelling.family === 'number' && rival?.family !== 'number')
        this.digits.add(value, witness);
      if (
        rival?.family === spelling.family &&
        value !== rivalValue &&
        !this.disputed.has(rival.family)
      )
        this.disputed.set(rival.family, witness);
      rival = spelling;
      rivalValue = value;
    }
    if (rival) this.sample.add(isString ? cell : text, record);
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

/** Reads the whole file, and returns a profile of each field. */
export function profileFields(
  reader: RecordReader,
  isNull: (cell: Cell) => boolean,
  flags: DateFlags,
): FieldProfile[] {
  // Of two families that read every cell the first wins: `(12,34)` is a point before it is a debt.
  const spellings = [...SIMPLE_SPELLINGS, ...NUMBER_SPELLINGS, ...dateSpellings(flags)];
  const profiles: FieldProfile[] = [];
  const grow = (): void => {
    while (profiles.length < reader.fields.length) {
      const sample = new Sample(Math.max(FEWEST_SAMPLED, SAMPLED / reader.fields.length));
      const tallies = spellings.map((spelling) => new Tally(spelling));
      profiles.push(new FieldProfile(tallies, sample));
    }
  };
  reader.read((record) => {
    if (record.fault) return;
    grow();
    for (let field = 0; field < profiles.length; field++) {
      const cell = record.cells[field];
      if (cell && !isNull(cell)) profiles[field].add(cell, record);
      const written = record.untidy?.[field];
      if (written !== undefined && !isNull(written))
        profiles[field].addTidied(written, cell, record);
    }
  });
  grow();
  return profiles;
}
