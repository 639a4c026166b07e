import type { Storage, StorageFile } from '@coppice/core';
import { Random } from '../random';
import { SimulatedFile } from './simulated-file';

/** One of the three files of a database. */
export type DiskFile = 'main' | 'log' | 'scratch';

/** Something that a database asks of a file. */
export type DiskOperation = 'read' | 'write' | 'sync' | 'size' | 'truncate';

/** One call to a {@link FaultyDisk}. */
export interface DiskCall {
  /** Its place among all calls to the disk, from 1. */
  readonly number: number;
  /** The file concerned. */
  readonly file: DiskFile;
  /** What is asked. */
  readonly operation: DiskOperation;
}

/**
 * What can go wrong with a call.
 *
 * - `power cut`: it throws, and so does every later call. A write may still partly arrive.
 * - `disk full`: it throws ENOSPC; a write stores its first half. Reads are spared.
 * - `io error`: it throws EIO and does nothing.
 * - `short`: a read or write moves only half its bytes, and says so. Other calls are spared.
 * - `ignored sync`: a sync returns without making anything durable. Other calls are spared.
 */
export type DiskFault = 'power cut' | 'disk full' | 'io error' | 'short' | 'ignored sync';

const CHANGES: readonly DiskOperation[] = ['write', 'truncate', 'sync'];

/**
 * A disk in memory that fails on demand. Pass it to `open` in place of a path.
 *
 * It keeps apart what was synced and what was only written, so {@link afterPowerCut} can drop,
 * reorder and tear the latter. That gives a new disk and leaves this one as it is: call it from
 * {@link intercept} to try a crash at every write of a single run.
 */
export class FaultyDisk implements Storage {
  /** What errors call the database. */
  readonly name = 'faulty disk';
  /** The pages. */
  readonly main: StorageFile = this.handleOf('main');
  /** The write-ahead log. */
  readonly log: StorageFile = this.handleOf('log');
  /** Room for sorting and rollback. */
  readonly scratch: StorageFile = this.handleOf('scratch');
  /** How many calls it has had. */
  calls = 0;
  /** How many calls of each kind it has had. */
  readonly counts: Record<DiskOperation, number> = {
    read: 0,
    write: 0,
    sync: 0,
    size: 0,
    truncate: 0,
  };
  /** False once the power has been cut. */
  powered = true;
  /** Sees each call before it takes effect, and may name a fault for it. */
  intercept: ((call: DiskCall) => DiskFault | undefined) | undefined;
  private files: Record<DiskFile, SimulatedFile>;
  private planned: { left: number; fault: DiskFault; among?: readonly DiskOperation[] }[] = [];

  /** Makes a disk that is empty, or that durably holds copies of these files. */
  constructor(contents: { readonly main?: Uint8Array; readonly log?: Uint8Array } = {}) {
    this.files = {
      main: new SimulatedFile(contents.main && new Uint8Array(contents.main)),
      log: new SimulatedFile(contents.log && new Uint8Array(contents.log)),
      scratch: new SimulatedFile(),
    };
  }

  /** Makes the `nth` call from now fail, counting from 1, and only `among` these if given. */
  failAt(nth: number, fault: DiskFault, among?: readonly DiskOperation[]): void {
    this.planned.push({ left: nth, fault, among });
  }

  /** Cuts the power during the `nth` write, truncation or sync from now, counting from 1. */
  cutPowerAt(nth: number): void {
    this.failAt(nth, 'power cut', CHANGES);
  }

  /** Makes the `nth` sync from now do nothing, counting from 1. */
  ignoreSync(nth: number): void {
    this.failAt(nth, 'ignored sync', ['sync']);
  }

  /** A new disk with what a power cut now could leave. The same seed gives the same one. */
  afterPowerCut(seed = 0): FaultyDisk {
    const random = new Random(seed);
    return this.successor((file) => file.afterPowerCut(random));
  }

  /** A new disk with what killing the process now would leave: every write, synced or not. */
  afterKill(): FaultyDisk {
    return this.successor((file) => file.copy());
  }

  /** A copy of a file's bytes as they would be read now. It does not count as a call. */
  contents(file: DiskFile): Uint8Array {
    return this.files[file].bytes.slice();
  }

  /** Lets go of the files; the disk may be opened again. A power cut may undo the log's removal. */
  close(clean: boolean): void {
    this.files.scratch = new SimulatedFile();
    if (clean && this.powered) this.files.log.change({ position: 0 });
  }

  private successor(carry: (file: SimulatedFile) => SimulatedFile): FaultyDisk {
    const disk = new FaultyDisk();
    disk.files = { ...disk.files, main: carry(this.files.main), log: carry(this.files.log) };
    return disk;
  }

  private handleOf(file: DiskFile): StorageFile {
    return {
      read: (target, position) => {
        const fault = this.begin(file, 'read');
        if (fault !== 'disk full') raise(fault, 'read');
        const found = this.files[file].bytes.subarray(position, position + target.length);
        const moved = fault === 'short' ? firstHalf(found) : found;
        target.set(moved);
        return moved.length;
      },
      write: (source, position) => {
        const fault = this.begin(file, 'write');
        const moved = fault === 'short' || fault === 'disk full' ? firstHalf(source) : source;
        if (fault !== 'io error')
          this.files[file].change({ position, bytes: new Uint8Array(moved) });
        raise(fault, 'write');
        return moved.length;
      },
      sync: () => {
        const fault = this.begin(file, 'sync');
        raise(fault, 'sync');
        if (fault !== 'ignored sync') this.files[file].sync();
      },
      size: () => {
        const fault = this.begin(file, 'size');
        if (fault !== 'disk full') raise(fault, 'size');
        return this.files[file].bytes.length;
      },
      truncate: (size) => {
        raise(this.begin(file, 'truncate'), 'truncate');
        this.files[file].change({ position: size });
      },
    };
  }

  /** Counts a call, and returns its fault if it has one. */
  private begin(file: DiskFile, operation: DiskOperation): DiskFault | undefined {
    if (!this.powered) raise('power cut', operation);
    this.counts[operation]++;
    const number = ++this.calls;
    let fault = this.intercept?.({ number, file, operation });
    for (const plan of this.planned) {
      if ((!plan.among || plan.among.includes(operation)) && --plan.left === 0) fault = plan.fault;
    }
    if (fault === 'power cut') this.powered = false;
    return fault;
  }
}

function firstHalf(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(0, Math.ceil(bytes.length / 2));
}

/** Throws what the operating system would, if the fault is one that throws. */
function raise(fault: DiskFault | undefined, operation: DiskOperation): void {
  if (fault === undefined || fault === 'short' || fault === 'ignored sync') return;
  const code = fault === 'disk full' ? 'ENOSPC' : 'EIO';
  throw Object.assign(new Error(`${code}: simulated ${fault}, ${operation}`), { code });
}
