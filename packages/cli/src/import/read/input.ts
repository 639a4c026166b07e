import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { Failure } from '../../terminal/errors';

const CHUNK_BYTES = 1 << 15;

const FOREIGN_FORMATS: readonly [signature: string, what: string, hint: string][] = [
  ['504b0304', 'a ZIP archive or a workbook', 'Unpack it, or save the sheet as CSV.'],
  ['d0cf11e0', 'an Excel workbook', 'Save the sheet as CSV.'],
  ['25504446', 'a PDF document', 'Give a CSV, TSV or JSON file.'],
  ['53514c69746520', 'an SQLite database', 'Export its table as CSV.'],
];

/** Bytes that can be read any number of times: inference reads them before loading does. */
export class Input {
  readonly size: number;
  /** Hears how far each reading has come. */
  onProgress: ((bytes: number) => void) | undefined;

  private constructor(
    readonly name: string,
    private readonly file: number,
  ) {
    this.size = fs.fstatSync(file).size;
  }

  /** Opens a file, or standard input for `-`. Pipes and gzip go through a temporary file. */
  static async open(path: string): Promise<Input> {
    let input = path === '-' ? await Input.spool('stdin', process.stdin) : await Input.at(path);
    if (input.startsWith('1f8b')) input = await input.unzipped();
    const foreign = FOREIGN_FORMATS.find(([signature]) => input.startsWith(signature));
    if (!foreign) return input;
    input.close();
    throw new Failure(`${input.name} is ${foreign[1]}`, foreign[2]);
  }

  *chunks(): Generator<Buffer> {
    for (let position = 0; position < this.size; position += CHUNK_BYTES) {
      this.onProgress?.(position);
      yield this.read(position, CHUNK_BYTES);
    }
  }

  read(position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, fs.readSync(this.file, bytes, 0, length, position));
  }

  startsWith(hex: string): boolean {
    return this.read(0, hex.length / 2).toString('hex') === hex;
  }

  close(): void {
    fs.closeSync(this.file);
  }

  private static async at(path: string): Promise<Input> {
    const status = fs.statSync(path);
    if (status.isDirectory()) throw new Failure(`${path} is a folder`, 'Give a file in it.');
    if (status.isFile()) return new Input(path, fs.openSync(path, 'r'));
    return Input.spool(path, fs.createReadStream(path));
  }

  /** The file loses its name at once, so that nothing is left however the process ends. */
  private static async spool(name: string, bytes: Readable): Promise<Input> {
    const path = join(tmpdir(), `coppice-${randomUUID()}`);
    const file = fs.openSync(path, 'wx+', 0o600);
    fs.unlinkSync(path);
    try {
      for await (const chunk of bytes) fs.writeFileSync(file, chunk as Buffer);
    } catch (error) {
      fs.closeSync(file);
      throw error;
    }
    return new Input(name, file);
  }

  private async unzipped(): Promise<Input> {
    const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
    try {
      return (
        await Promise.all([Input.spool(this.name, gunzip), pipeline(this.chunks(), gunzip)])
      )[0];
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (!code?.startsWith('Z_')) throw error;
      throw new Failure(
        `${this.name} is a damaged gzip file: ${message}`,
        'Fetch or pack it again.',
      );
    } finally {
      this.close();
    }
  }
}
