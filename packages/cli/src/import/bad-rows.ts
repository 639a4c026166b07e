import { Failure } from '../terminal/errors';
import { note } from '../terminal/output';
import { Sink } from '../terminal/sink';
import { counted, oneLine } from '../terminal/style';
import { placeOf, sourceOf, type FileRecord } from './read/records';

const MOST_LISTED = 20;

/** Reports bad rows. They either stop the import, or are set aside in a file as they were. */
export class BadRows {
  count = 0;
  private listed = 0;
  private unlisted = 0;
  private sink: Sink | undefined;

  constructor(
    readonly path: string | undefined,
    private readonly heading: string,
    private readonly beforeMessage: () => void,
  ) {}

  /** Takes a row that cannot be stored. Only the first few are listed, unless they are set aside. */
  add(record: FileRecord, reason: string): void {
    if (this.path === undefined && ++this.listed > MOST_LISTED) this.unlisted++;
    else this.report(record, reason);
    this.keep(record);
  }

  /** Takes a row that conflicts with others. Every conflict is listed. */
  addConflicts(record: FileRecord, reasons: readonly string[]): void {
    for (const reason of reasons) this.report(record, `: ${reason}`);
    this.keep(record);
  }

  /** Throws if there were bad rows and no place for them. */
  finish(): void {
    this.sink?.finish();
    if (this.count === 0 || this.path !== undefined) return;
    if (this.unlisted > 0) note(`… and ${counted(this.unlisted, 'more row')}.`);
    throw new Failure(
      `${counted(this.count, 'bad row')}, so nothing was stored`,
      'Mend the file, or add --rejects FILE to set bad rows aside and store the others.',
    );
  }

  abandon(): void {
    this.sink?.abandon();
  }

  private report(record: FileRecord, reason: string): void {
    this.beforeMessage();
    note(oneLine(`${placeOf(record)}${reason}`));
  }

  private keep(record: FileRecord): void {
    this.count++;
    if (this.path === undefined) return;
    if (!this.sink) (this.sink = new Sink(this.path)).write(this.heading);
    this.sink.write(`${sourceOf(record)}\n`);
  }
}
