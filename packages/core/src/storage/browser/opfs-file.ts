import type { StorageFile } from '../file';

// The few parts of the File System API that are used, so that core needs no DOM declarations.

/** A `FileSystemSyncAccessHandle`. Holding one locks its file. */
export interface AccessHandle {
  read(target: Uint8Array, options: { at: number }): number;
  write(source: Uint8Array, options: { at: number }): number;
  flush(): void;
  getSize(): number;
  truncate(size: number): void;
  close(): void;
}

/** A `FileSystemDirectoryHandle`. */
export interface Folder {
  getDirectoryHandle(name: string, options: { create: boolean }): Promise<Folder>;
  getFileHandle(
    name: string,
    options: { create: boolean },
  ): Promise<{ createSyncAccessHandle(options: { mode: string }): Promise<AccessHandle> }>;
}

/** The globals that a dedicated worker in a secure context has. */
export interface WorkerScope {
  readonly FileSystemSyncAccessHandle?: unknown;
  readonly navigator?: { readonly storage?: { getDirectory(): Promise<Folder> } };
}

/** What Chrome may return from a write that the quota has no room for: its error -8, unsigned. */
const CHROME_NO_SPACE = 2 ** 32 - 8;

/** A file in the origin private file system. */
export function opfsFile(handle: AccessHandle): StorageFile {
  return {
    read: (target, at) => handle.read(target, { at }),
    write(source, at) {
      const count = handle.write(source, { at });
      // Firefox writes what still fits, and then nothing.
      if (count === CHROME_NO_SPACE || (count === 0 && source.length > 0))
        throw Object.assign(new Error('the quota is used up'), { name: 'QuotaExceededError' });
      // Any other count beyond what was given is an error code too, and no whole write.
      if (count > source.length) throw new Error('the browser refused the bytes');
      return count;
    },
    sync: () => handle.flush(),
    size: () => handle.getSize(),
    truncate: (size) => handle.truncate(size),
  };
}
