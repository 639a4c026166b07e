/**
 * A file, on whatever disk. Any method may throw.
 *
 * Until `sync` returns, a power cut may drop any write or truncation, in any order, and may tear
 * a write between 512-byte sectors. A sector is written whole or not at all.
 */
export interface StorageFile {
  /** Reads into `target` and returns how many bytes it read: maybe fewer, but 0 only at the end. */
  read(target: Uint8Array, position: number): number;
  /** Writes from `source`, growing the file with zeros, and returns how many bytes it wrote. */
  write(source: Uint8Array, position: number): number;
  /** Returns once the file, and all that was done to it, will survive a power cut. */
  sync(): void;
  /** Its length in bytes. */
  size(): number;
  /** Cuts it, or grows it with zeros. */
  truncate(size: number): void;
}

/** The three files of an open database, held exclusively by a writer. */
export interface Storage {
  /** What errors call the database. */
  readonly name: string;
  /** The pages. An empty file becomes a new database. */
  readonly main: StorageFile;
  /** The write-ahead log. A missing log reads as an empty file. */
  readonly log: StorageFile;
  /** Room for sorting and rollback. It is never synced, and need not outlive the process. */
  readonly scratch: StorageFile;
  /** Whether the files cannot be written, so that the database opens read-only. */
  readonly readOnly?: boolean;
  /** Called first by `open`. Throws if a database has, or has had, these files. */
  claim?(): void;
  /** Called after each page is read. Throws if someone else has changed the files. */
  verifyUnchanged?(): void;
  /** Lets go of the files. If `clean`, the main file is complete and the others may be removed. */
  close(clean: boolean): void;
}

/** Temporary room outside memory, which is given back when the hook that asked for it returns. */
export interface Spill {
  /** Stores a copy of `bytes`, and returns its position. */
  append(bytes: Uint8Array): number;
  /** Fills `target` from `position`, which lies within what one `append` stored. */
  read(target: Uint8Array, position: number): void;
}

/** How a database's files are to be opened. */
export interface FileOptions {
  readonly readOnly?: boolean;
  readonly shared?: boolean;
  readonly create?: boolean;
  readonly wait?: number;
  readonly keptLogSize?: number;
}
