import type { Storage, StorageFile } from './file';

/** A file in one buffer. */
export class MemoryFile implements StorageFile {
  private length: number;

  constructor(private buffer: Uint8Array = new Uint8Array(0)) {
    this.length = buffer.length;
  }

  /** Its content, which is not a copy. */
  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  read(target: Uint8Array, position: number): number {
    const part = this.bytes.subarray(position, position + target.length);
    target.set(part);
    return part.length;
  }

  write(source: Uint8Array, position: number): number {
    if (position + source.length > this.length) this.truncate(position + source.length);
    this.buffer.set(source, position);
    return source.length;
  }

  sync(): void {}

  size(): number {
    return this.length;
  }

  truncate(size: number): void {
    if (size > this.buffer.length || size === 0) {
      const buffer = new Uint8Array(size && Math.max(size, this.buffer.length * 2));
      if (size > 0) buffer.set(this.bytes);
      this.buffer = buffer;
    }
    this.buffer.fill(0, size, this.length);
    this.length = size;
  }
}

/** The files of a database in memory, which starts empty or from a copy of `bytes`. */
export function memoryStorage(bytes?: Uint8Array): Storage {
  return {
    name: ':memory:',
    main: new MemoryFile(bytes && new Uint8Array(bytes)),
    log: new MemoryFile(),
    scratch: new MemoryFile(),
    close() {},
  };
}
