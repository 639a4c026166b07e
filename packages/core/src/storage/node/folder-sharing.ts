import fs from 'node:fs';
import { join } from 'node:path';
import { CoppiceError } from '../../base/error';
import { isSameData } from '../../base/same-data';
import { SqlState } from '../../base/sql-state';
import { ioError } from '../checked-file';
import type { LogStatus, OpenLog, Sharing } from '../sharing/sharing';
import type { Lock } from './lock';
import { entriesIn, EntrySize, examine, namesIn, removeIfAllowed, sizeOf } from './lock-entry';
import { ignoring, NodeFile } from './node-file';
import { StatusFile } from './status-file';
import { TurnLock } from './turn-lock';

/** How often a synced commit looks whether the file has been deleted. */
const LINK_CHECK_MILLISECONDS = 250;

/** The files that a {@link FolderSharing} is about. */
interface SharedFiles {
  readonly name: string;
  readonly main: NodeFile;
  readonly log: NodeFile;
  /** Those of the main file, if it was there. */
  readonly permissions: number | undefined;
}

/** {@link Sharing} through the lock folder. */
export class FolderSharing implements Sharing {
  readonly id: string;
  readonly hadWriter: boolean;
  readonly wasAbandoned: boolean;
  private readonly isWriter: boolean;
  private readonly statusFile: StatusFile;
  /** What dead openers left, for a reader who could not remove it. */
  private staleStatus: LogStatus | undefined = undefined;
  private readonly turn: TurnLock | undefined;
  private pinned: number | undefined = undefined;
  /** The epoch in which this opener last wrote. */
  private ownEpoch: number | undefined = undefined;
  private linkCheckedAt = 0;

  constructor(
    private readonly lock: Lock,
    private readonly files: SharedFiles,
    private readonly keptLogSize: number,
  ) {
    const { folder, entry, self, found } = lock;
    this.id = entry?.id ?? '';
    this.isWriter = entry?.role === 'writer';
    this.hadWriter = found.some(({ role }) => role === 'writer');
    this.wasAbandoned = lock.foundLog && !this.hadWriter;
    const permissions = this.isWriter ? (files.permissions ?? 0) | 0o644 : undefined;
    this.statusFile = new StatusFile(join(folder, 'status'), permissions);
    if (!entry && found.length === 0) this.staleStatus = this.status();
    if (entry?.mode === 'share') this.turn = new TurnLock(`"${files.name}"`, folder, entry, self);
  }

  isPresent(id: string): boolean {
    const { folder, self } = this.lock;
    return this.attempt('read', () =>
      entriesIn(folder).some((entry) => entry.id === id && examine(entry, self, folder) !== 'dead'),
    );
  }

  status(): LogStatus | undefined {
    const status = this.attempt('read', () => this.statusFile.read());
    if (this.lock.entry) return status;
    // Nothing keeps the folder in place for a reader without an entry.
    this.statusFile.close();
    return isSameData(status, this.staleStatus) ? undefined : status;
  }

  publish(status: LogStatus): void {
    this.attempt('write to', () => this.statusFile.write(status));
    this.ownEpoch = status.epoch;
  }

  pin(epoch: number | undefined): void {
    const { folder, entry } = this.lock;
    const before = this.pinned;
    if (!entry || epoch === before) return;
    const size = epoch === undefined ? EntrySize.inside : EntrySize.firstPin + epoch;
    this.attempt('write to', () => fs.truncateSync(join(folder, entry.name), size));
    this.pinned = epoch;
    if (before !== undefined) this.attempt('tidy', () => this.dropUnpinnedLogs());
  }

  isPinned(epoch: number): boolean {
    return this.attempt('read', () => this.oldestPinOfOthers()) <= epoch;
  }

  keepLog(epoch: number, header: Uint8Array): void {
    const { log, permissions } = this.files;
    const [kept, next] = [this.pathOf(epoch), join(this.lock.folder, 'log,next')];
    this.attempt('write to', () => {
      fs.rmSync(next, { force: true });
      // The new log is whole on the disk before it has the name, so a crash finds one or the other.
      const file = new NodeFile(next, 'new', permissions);
      try {
        file.write(header, 0);
        file.sync();
      } finally {
        file.close();
      }
      if (tryToLink(log.path, kept)) {
        fs.renameSync(next, log.path);
        return log.reopen();
      }
      if (fs.existsSync(kept)) return;
      fs.copyFileSync(log.path, next);
      fs.renameSync(next, kept);
    });
  }

  dropLogs(): void {
    this.attempt('tidy', () => {
      // The newest is kept whatever its size, so that no single transaction cuts a reader off.
      const epochs = this.dropUnpinnedLogs().slice(0, -1).reverse();
      let size = 0;
      for (const epoch of epochs) {
        size += fs.statSync(this.pathOf(epoch), { throwIfNoEntry: false })?.size ?? 0;
        if (size > this.keptLogSize) removeLater(this.pathOf(epoch));
      }
    });
  }

  hasLog(epoch: number): boolean {
    return fs.existsSync(this.pathOf(epoch));
  }

  openLog(epoch?: number): OpenLog | undefined {
    const path = epoch === undefined ? this.files.log.path : this.pathOf(epoch);
    const log = this.attempt('open a log in', () => new NodeFile(path, 'followed'));
    if (log.exists) return log;
    if (epoch !== undefined || !this.files.main.isDeleted) return undefined;
    // A writer still has its log open, so that it can back up what it wrote.
    const isCurrent = this.ownEpoch !== undefined && this.ownEpoch === this.status()?.epoch;
    if (!isCurrent) this.requireLinked(true);
    return borrow(this.files.log);
  }

  takeTurn(wait: number, staysInLine: boolean): void {
    this.attempt('take the turn in', () => this.turn?.take(wait, staysInLine));
    if (!this.turn || !this.files.main.isDeleted) return;
    // The log and the lock folder go by name, and so may be a new database's by now.
    this.endTurn();
    this.requireLinked(true);
  }

  endTurn(): void {
    this.attempt('give up the turn in', () => this.turn?.release());
  }

  reopen(): void {
    const { main, log } = this.files;
    this.attempt('open a log in', () =>
      (main.exists ? [log] : [main, log]).forEach((file) => file.reopen()),
    );
  }

  requireLinked(isUrgent = false): void {
    if (!isUrgent && Date.now() - this.linkCheckedAt < LINK_CHECK_MILLISECONDS) return;
    if (!this.files.main.isDeleted) return void (this.linkCheckedAt = Date.now());
    throw new CoppiceError(
      SqlState.undefinedFile,
      `"${this.files.name}" was deleted while it was open`,
      {
        hint: 'What was written to it is lost when it closes. Before that, backup() can still save it.',
      },
    );
  }

  close(): void {
    this.statusFile.close();
    this.turn?.close();
    ignoring([SqlState.undefinedFile, SqlState.ioError], () => this.pin(undefined));
  }

  private pathOf(epoch: number): string {
    return join(this.lock.folder, `log,${epoch}`);
  }

  /** Returns the epochs of the logs that stay, oldest first. */
  private dropUnpinnedLogs(): number[] {
    const epochs = namesIn(this.lock.folder)
      .flatMap((name) => /^log,(\d+)$/.exec(name)?.[1] ?? [])
      .map(Number)
      .sort((a, b) => a - b);
    if (epochs.length === 0) return [];
    // The log of an epoch that is still being ended tells the next writer how far that has come.
    const needed = Math.min(
      this.oldestPinOfOthers(),
      this.pinned ?? Infinity,
      this.status()?.epoch ?? 0,
    );
    for (const epoch of epochs) if (epoch < needed) removeLater(this.pathOf(epoch));
    return epochs.filter((epoch) => epoch >= needed);
  }

  private oldestPinOfOthers(): number {
    const { folder, self } = this.lock;
    const pins = entriesIn(folder).flatMap((entry) => {
      const epoch = (entry.id === this.id ? 0 : (sizeOf(entry, folder) ?? 0)) - EntrySize.firstPin;
      return epoch >= 0 && examine(entry, self, folder) !== 'dead' ? epoch : [];
    });
    return Math.min(...pins);
  }

  private attempt<Result>(action: string, work: () => Result): Result {
    try {
      return work();
    } catch (cause) {
      if (cause instanceof RangeError) throw cause;
      if (this.isWriter) this.requireLinked(true);
      throw ioError(action, `the lock folder of "${this.files.name}"`, cause);
    }
  }
}

/** A file whose owner closes it. */
function borrow(file: NodeFile): OpenLog {
  return {
    read: (target, position) => file.read(target, position),
    write: (source, position) => file.write(source, position),
    sync: () => file.sync(),
    size: () => file.size(),
    truncate: (size) => file.truncate(size),
    close() {},
  };
}

/** Windows cannot replace a file that is open, and some file systems have no second names. */
function tryToLink(path: string, link: string): boolean {
  const unable = ['EPERM', 'ENOTSUP', 'ENOSYS', 'EXDEV', 'EACCES'];
  if (process.platform === 'win32') return false;
  return ignoring(unable, () => ignoring(['EEXIST'], () => fs.linkSync(path, link)));
}

/** Freeing a large file takes a while, which is spent when it is last closed. */
function removeLater(path: string): void {
  const file = new NodeFile(path, 'followed');
  removeIfAllowed(path);
  file.close();
}
