import fs from 'node:fs';
import { join } from 'node:path';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { Holder } from './holder';
import {
  examine,
  namesIn,
  parseEntry,
  pause,
  removeIfAllowed,
  ticketOf,
  type LockEntry,
} from './lock-entry';
import { ignoring } from './node-file';

/** How long a free turn is left for the first in line, who may be stopped or dead. */
const COURTESY_MILLISECONDS = 20;
/** How often a waiter asks whether the holder lives. */
const EXAMINE_MILLISECONDS = 50;
const LONGEST_PAUSE = 2;

/**
 * The turn to write, among the processes that share a file.
 *
 * Each has a folder that holds one file, named as its entry is. It takes the turn by renaming that
 * folder to `turn`, which fails while `turn` holds a file. A dead holder's file is removed by its
 * name, so that can never hit a later holder.
 */
export class TurnLock {
  private readonly turn: string;
  private readonly ticket: string;
  private readonly queue: string;
  private isHeld = false;
  /** Its name in the queue, while it waits. Names sort by arrival. */
  private place: string | undefined = undefined;
  private examinedAt = 0;
  /** Who was first in line while the turn was free, and since when. */
  private idle: { readonly first: string; readonly since: number } | undefined = undefined;

  constructor(
    private readonly name: string,
    private readonly folder: string,
    private readonly own: LockEntry,
    private readonly self: Holder,
  ) {
    this.turn = join(folder, 'turn');
    this.ticket = join(folder, ticketOf(own.id));
    this.queue = join(folder, 'queue');
    this.makeFolder(this.ticket);
    fs.closeSync(fs.openSync(join(this.ticket, own.name), 'w'));
  }

  take(wait: number, staysInLine: boolean): void {
    if (this.isHeld) return;
    const start = performance.now();
    try {
      for (let polls = 1; ; polls++) {
        const isLate = performance.now() - start >= wait;
        const isLastTry = isLate && !staysInLine;
        const ahead = isLastTry ? undefined : this.firstAhead();
        if (ahead === undefined && this.tryToTake()) return this.leaveLine();
        const holder = parseEntry(namesIn(this.turn)[0] ?? '');
        if (holder && this.removeIfDead(holder, isLastTry)) continue;
        if (!holder && this.passOver(ahead) && polls < 1000) continue;
        if (holder) this.idle = undefined;
        const isOfThisThread = holder !== undefined && this.isOfThisThread(holder);
        if (!isLastTry) this.joinLine();
        if (isLate || isOfThisThread) throw this.refusal(holder, isOfThisThread);
        pause(Math.min(polls / 20, LONGEST_PAUSE));
      }
    } catch (error) {
      if (!staysInLine) this.leaveLine();
      throw error;
    }
  }

  /** Gives up the turn, or the place in line. */
  release(): void {
    this.leaveLine();
    if (!this.isHeld) return;
    this.isHeld = false;
    ignoring(['ENOENT'], () => fs.renameSync(this.turn, this.ticket));
  }

  close(): void {
    this.release();
    removeIfAllowed(this.ticket);
  }

  private tryToTake(): boolean {
    const busy = ['ENOTEMPTY', 'EEXIST', 'EPERM', 'EBUSY'];
    return (this.isHeld = ignoring(busy, () => fs.renameSync(this.ticket, this.turn)));
  }

  private removeIfDead(holder: LockEntry, isUrgent: boolean): boolean {
    if (!isUrgent && performance.now() - this.examinedAt < EXAMINE_MILLISECONDS) return false;
    this.examinedAt = performance.now();
    if (examine(holder, this.self, this.folder) !== 'dead') return false;
    ignoring(['ENOENT'], () => fs.unlinkSync(join(this.turn, holder.name)));
    return true;
  }

  /** With the turn free, returns whether to try for it again at once. */
  private passOver(first: string | undefined): boolean {
    // Not every system renames onto an empty folder.
    if (first === undefined) return (removeIfEmpty(this.turn), true);
    if (this.idle?.first !== first) this.idle = { first, since: performance.now() };
    if (performance.now() - this.idle.since < COURTESY_MILLISECONDS) return false;
    removeIfAllowed(join(this.queue, first));
    return true;
  }

  private firstAhead(): string | undefined {
    if (!fs.existsSync(this.queue)) return undefined;
    const first: string | undefined = namesIn(this.queue).sort()[0];
    return first !== undefined && (this.place === undefined || first < this.place)
      ? first
      : undefined;
  }

  /** Does so each time, as a waiter that was passed over has lost its file. */
  private joinLine(): void {
    const path = join(this.queue, (this.place ??= `${Date.now()},${this.own.id}`));
    if (fs.existsSync(path)) return;
    ignoring(['ENOENT'], () => {
      this.makeFolder(this.queue);
      fs.closeSync(fs.openSync(path, 'w'));
    });
  }

  private leaveLine(): void {
    if (this.place === undefined) return;
    ignoring(['ENOENT'], () => fs.unlinkSync(join(this.queue, this.place as string)));
    this.place = this.idle = undefined;
    removeIfEmpty(this.queue);
  }

  /** Other users' writers must be able to remove what it holds. */
  private makeFolder(path: string): void {
    if (ignoring(['EEXIST'], () => fs.mkdirSync(path)))
      ignoring(['EPERM', 'ENOTSUP'], () => fs.chmodSync(path, fs.statSync(this.folder).mode));
  }

  private isOfThisThread({ holder, worker }: LockEntry): boolean {
    const { self, own } = this;
    return holder?.pid === self.pid && holder.namespace === self.namespace && worker === own.worker;
  }

  private refusal(holder: LockEntry | undefined, isOfThisThread: boolean): CoppiceError {
    const { pid = 'unknown', namespace = this.self.namespace } = holder?.holder ?? {};
    let who = `process ${pid}`;
    if (isOfThisThread) who = 'another handle in this thread';
    else if (namespace !== this.self.namespace) who += ' of another container';
    else if (pid === this.self.pid) who = 'another thread of this process';
    const message = `could not take the turn to write to ${this.name}: ${who} has it`;
    const hint = isOfThisThread
      ? 'End its transaction first, or queue for the turn with inTurn().'
      : 'Try again, give open() a longer "wait", or queue for the turn with inTurn().';
    return new CoppiceError(SqlState.lockNotAvailable, message, { hint });
  }
}

function removeIfEmpty(folder: string): void {
  ignoring(['ENOENT', 'ENOTEMPTY', 'EEXIST', 'EPERM', 'EBUSY'], () => fs.rmdirSync(folder));
}
