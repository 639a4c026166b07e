import type { StorageFile } from '../file';

/** What the writer tells the other openers. It is never synced, and ends with the last of them. */
export interface LogStatus {
  /** The epoch that the log is ready for. While it lags the header's, nothing has been written. */
  readonly epoch: number;
  /** The commits that end by here have returned, or are about to. */
  readonly confirmed: number;
  /** Whether a writer may be halfway through changing the files. */
  readonly isBusy: boolean;
}

/** A log that is open for reading. It stays readable if its name is removed. */
export interface OpenLog extends StorageFile {
  close(): void;
}

/**
 * How the openers of one file, in any thread or process, know of each other.
 *
 * An opener that follows the log pins its epoch, and then reads the header. A checkpoint writes the
 * header, and then looks at the pins. So either it keeps the old log, or the opener knows that
 * the epoch is over.
 */
export interface Sharing {
  /** What tells this opener from all others. */
  readonly id: string;
  /** Whether a live writer had the file open when this opener came. */
  readonly hadWriter: boolean;
  /** Whether this opener found a log, and no live writer. */
  readonly wasAbandoned: boolean;
  /** Whether the opener with this id still has the file open. */
  isPresent(id: string): boolean;

  /** What was last published; `undefined` if nobody has written since the first opener came. */
  status(): LogStatus | undefined;
  publish(status: LogStatus): void;

  /** Asks that the logs be kept from this epoch on; with `undefined`, none. */
  pin(epoch: number | undefined): void;
  /** Whether another live opener has pinned this epoch, or an earlier one. */
  isPinned(epoch: number): boolean;
  /** Keeps the log as that of an epoch which is over. What takes its place starts with `header`. */
  keepLog(epoch: number, header: Uint8Array): void;
  /** Removes the kept logs that nobody has pinned, and the oldest if they take too much room. */
  dropLogs(): void;
  hasLog(epoch: number): boolean;
  /** The kept log of an epoch, or without one the current log; `undefined` if there is none. */
  openLog(epoch?: number): OpenLog | undefined;

  /**
   * Takes the turn to write, waiting for it up to this many milliseconds. With `staysInLine`, a
   * failure keeps this opener's place among those who wait, until {@link endTurn}.
   */
  takeTurn(wait: number, staysInLine: boolean): void;
  endTurn(): void;
  /** Opens the main file and the log again, as another writer may have made or replaced them. */
  reopen(): void;
  /** Throws if the main file has been deleted. */
  requireLinked(): void;
}
