import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { CheckedFile } from './checked-file';
import type { Spill } from './file';
import { PAGE_SIZE } from './page';

/** The scratch file, shared by sorts and by page images that do not fit in memory. */
export class Scratch implements Spill {
  private end = 0;
  /** Where the last page image ends. Whatever follows was spilled by a hook. */
  private imagesEnd = 0;
  private freeImages: number[] = [];
  private imagesHeld = 0;
  private isUsed = false;

  constructor(private readonly file: CheckedFile) {}

  append(bytes: Uint8Array): number {
    const position = this.end;
    this.isUsed = true;
    this.file.write(bytes, position);
    this.end += bytes.length;
    return position;
  }

  read(target: Uint8Array, position: number): void {
    if (!this.file.read(target, position)) {
      throw new CoppiceError(SqlState.ioError, `${this.file.name} is shorter than was written`);
    }
  }

  /** Takes back what hooks have spilled. */
  releaseSpills(): void {
    this.end = this.imagesEnd;
  }

  /** @param replaced - The position of an image that is no longer needed. */
  storeImage(image: Uint8Array, replaced?: number): number {
    let position = replaced ?? this.freeImages.at(-1);
    if (position === undefined) {
      position = this.append(image);
      this.imagesEnd = position + PAGE_SIZE;
    } else {
      this.file.write(image, position);
      if (replaced === undefined) this.freeImages.pop();
    }
    if (replaced === undefined) this.imagesHeld++;
    return position;
  }

  readImage(position: number): Uint8Array {
    const image = new Uint8Array(PAGE_SIZE);
    this.read(image, position);
    return image;
  }

  releaseImage(position: number): void {
    this.freeImages.push(position);
    this.imagesHeld--;
  }

  /** Empties the file between transactions, unless it holds images that outlast them. */
  reset(): void {
    if (!this.isUsed || this.imagesHeld > 0) return;
    this.end = this.imagesEnd = 0;
    this.freeImages = [];
    this.isUsed = false;
    try {
      this.file.truncate(0);
    } catch {
      // Only disk space is lost, and the transaction has already ended.
    }
  }
}
