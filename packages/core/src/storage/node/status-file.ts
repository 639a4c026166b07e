import fs from 'node:fs';
import { checksum } from '../checksum';
import type { LogStatus } from '../sharing/sharing';
import { ignoring, openExisting } from './node-file';

/** Where its fields are, in 32-bit words. `confirmed` is a float of two. */
const Word = { checksum: 0, epoch: 1, confirmed: 2, isBusy: 4, count: 6 } as const;

/** A read that meets a write may be torn. */
const READ_ATTEMPTS = 1000;

/** The file that holds the {@link LogStatus}. */
export class StatusFile {
  private descriptor: number | undefined = undefined;
  private readonly words = new Uint32Array(Word.count);
  private readonly floats = new Float64Array(this.words.buffer);

  /** @param permissions - Those to create it with; `undefined` for a reader. */
  constructor(
    private readonly path: string,
    private readonly permissions: number | undefined,
  ) {}

  read(): LogStatus | undefined {
    const { words, floats } = this;
    if (this.descriptor === undefined && fs.existsSync(this.path)) {
      const isWritable = this.permissions !== undefined;
      ignoring(['ENOENT'], () => (this.descriptor = openExisting(this.path, isWritable)));
    }
    if (this.descriptor === undefined) return undefined;
    for (let attempt = 0; attempt < READ_ATTEMPTS; attempt++) {
      if (fs.readSync(this.descriptor, words, 0, words.byteLength, 0) === 0) return undefined;
      if (words[Word.checksum] !== checksum(words, Word.epoch, Word.count)) continue;
      const confirmed = floats[Word.confirmed / 2];
      return { epoch: words[Word.epoch], confirmed, isBusy: words[Word.isBusy] === 1 };
    }
    throw new Error(`"${this.path}" is damaged`);
  }

  write({ epoch, confirmed, isBusy }: LogStatus): void {
    const { words, floats } = this;
    words[Word.epoch] = epoch;
    floats[Word.confirmed / 2] = confirmed;
    words[Word.isBusy] = Number(isBusy);
    words[Word.checksum] = checksum(words, Word.epoch, Word.count);
    fs.writeSync(this.descriptor ?? this.create(), words, 0, words.byteLength, 0);
  }

  close(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private create(): number {
    const { O_CREAT, O_RDWR } = fs.constants;
    const descriptor = (this.descriptor = fs.openSync(this.path, O_CREAT | O_RDWR));
    ignoring(['EPERM', 'ENOTSUP'], () => fs.fchmodSync(descriptor, this.permissions as number));
    return descriptor;
  }
}
