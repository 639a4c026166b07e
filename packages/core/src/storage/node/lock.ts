import fs from 'node:fs';
import { join } from 'node:path';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { randomId } from '../header';
import { lightBeacon, probeBeacon } from './beacon';
import { currentHolder, isOnSameMachine, type Holder } from './holder';
import {
  beaconOf,
  entriesIn,
  EntrySize,
  examine,
  namesIn,
  ownEntry,
  pause,
  removeIfAllowed,
  sizeOf,
  type LockEntry,
  type Mode,
} from './lock-entry';
import { CANNOT_WRITE, ignoring } from './node-file';

// Node has no file locks, so a lock is a folder with one entry for each opener. An opener adds its
// entry, and is in if it then sees no rival's: of two that overlap, the later always sees the
// earlier. Whoever is arriving or leaving is everybody's rival, so they pass one at a time, and the
// first in and the last out can tidy the folder. Anyone may remove the entry of a dead opener.

/** Another opener, who is not known to be dead. */
interface Other {
  readonly entry: LockEntry;
  readonly isKnownAlive: boolean;
  readonly isInside: boolean;
}

/** An opener's place in the lock folder. */
export interface Lock {
  readonly folder: string;
  readonly self: Holder;
  /** `undefined` for a reader who cannot write in the folder. */
  readonly entry: LockEntry | undefined;
  /** Those who were in when it came. */
  readonly found: readonly LockEntry[];
  /** Whether the database had a log then. Just after, it may have that of a later writer. */
  readonly foundLog: boolean;
  /** Ends its arrival. Until then, no other opener can come in. */
  enter(): void;
  /** `ifLast` runs if no other opener is left, and before another can come in. */
  release(ifLast?: () => void): void;
}

/** How long openers who arrive together may take to settle who goes first. */
const RACE_MILLISECONDS = 5000;
/** A socket this old that has no entry was left by an opener who died while arriving. */
const ORPHAN_MILLISECONDS = 60_000;

/** Arrives in the lock folder of a database, waiting up to `wait` for those who keep this opener out. */
export function lock(path: string, mode: Mode, wait: number): Lock {
  const folder = `${path}-lock`;
  const self = currentHolder();
  const id = randomId().toString(36);
  let entry: LockEntry | undefined;
  let closeBeacon: (() => void) | undefined;
  const stepBack = (): void => {
    if (entry) removeIfAllowed(join(folder, entry.name));
  };
  const leave = (ifLast?: () => void): void => {
    try {
      if (entry) tidyIfLast(folder, entry, self, ifLast);
    } finally {
      stepBack();
      closeBeacon?.();
      ignoring(['ENOENT', 'ENOTEMPTY', 'EEXIST', 'EBUSY', 'ENOTDIR', ...CANNOT_WRITE], () =>
        fs.rmdirSync(folder),
      );
    }
  };

  try {
    for (const start = Date.now(); ;) {
      if (ignoring(['EEXIST'], () => fs.mkdirSync(folder))) matchOwnership(folder, path);
      // The socket comes before the entry and goes after it, so an entry without one is dead.
      if (!inFolder(folder, () => (closeBeacon ??= lightBeacon(folder, beaconOf(id))))) continue;
      const own = (entry = ownEntry(mode, id, closeBeacon !== undefined, self));
      if (!inFolder(folder, () => addEntry(folder, own))) continue;

      const others = othersIn(folder, own, self);
      const rivals = others.filter((other) => isRival(other, mode, self));
      if (rivals.length === 0) {
        const found = others.flatMap(({ entry }) => (entry.mode ? entry : []));
        if (found.length === 0) tidy(folder);
        const foundLog = hasLog(path);
        const enter = (): void => fs.truncateSync(join(folder, own.name), EntrySize.inside);
        return { folder, self, entry, found, foundLog, enter, release: leave };
      }

      const inside = rivals.find((rival) => rival.isInside);
      if (Date.now() - start >= (inside ? wait : Math.max(wait, RACE_MILLISECONDS)))
        throw inUse(path, inside ?? rivals[0], mode);
      // Among those who are passing, all but the first by name step back.
      if (inside || rivals.some((rival) => rival.entry.name < own.name)) stepBack();
      pause(1 + Math.random() * 4);
    }
  } catch (error) {
    leave();
    throw error;
  }
}

/** For a reader who cannot leave an entry: throws if a rival still has one after the wait. */
export function lockWithoutEntry(path: string, wait: number): Lock {
  const folder = `${path}-lock`;
  const self = currentHolder();
  for (const start = Date.now(); ; pause(1 + Math.random() * 4)) {
    const foundLog = hasLog(path);
    const others = othersIn(folder, undefined, self).filter(({ isInside }) => isInside);
    const rival = others.find((other) => isRival(other, 'read', self));
    const found = others.flatMap(({ entry }) => (entry.mode ? entry : []));
    if (!rival)
      return { folder, self, entry: undefined, found, foundLog, enter() {}, release() {} };
    if (Date.now() - start >= wait) throw inUse(path, rival, 'read');
  }
}

function hasLog(path: string): boolean {
  return fs.existsSync(`${path}-wal`);
}

/** Adds an entry as passing, or turns one that is there into that. */
function addEntry(folder: string, { name }: LockEntry): void {
  fs.closeSync(fs.openSync(join(folder, name), 'w'));
}

/** Runs `action`, and returns false if the last opener to leave has just removed the folder. */
function inFolder(folder: string, action: () => unknown): boolean {
  if (ignoring(['ENOENT'], action)) return true;
  if (!fs.lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink()) return false;
  throw new Error(`"${folder}" is a link to nothing`);
}

/** Whoever may write the database may write in its lock folder, whoever made that. */
function matchOwnership(folder: string, path: string): void {
  ignoring(['ENOENT', 'EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS'], () => {
    const { mode, uid, gid } = fs.statSync(path);
    fs.chmodSync(folder, 0o755 | (mode & 0o022));
    fs.chownSync(folder, process.getuid?.() === 0 ? uid : -1, gid);
  });
}

function othersIn(folder: string, own: LockEntry | undefined, self: Holder): Other[] {
  return entriesIn(folder).flatMap((entry) => {
    const life = entry.name === own?.name ? 'dead' : examine(entry, self, folder);
    const size = life === 'dead' ? undefined : sizeOf(entry, folder);
    if (size === undefined) return [];
    return { entry, isKnownAlive: life === 'alive', isInside: size > EntrySize.passing };
  });
}

function isRival({ entry, isInside }: Other, mode: Mode, self: Holder): boolean {
  if (entry.mode && !isInside) return true;
  if (entry.role === 'reader' && mode === 'read') return false;
  // Sharing with a writer takes one view of the files, which two machines do not have.
  if (!entry.mode || !entry.holder || !isOnSameMachine(entry.holder, self)) return true;
  return entry.mode !== 'read' && mode !== 'read' && !(entry.mode === 'share' && mode === 'share');
}

/** Removes what the openers shared. Call it only while alone, and passing. */
function tidy(folder: string): void {
  for (const name of namesIn(folder)) {
    const path = join(folder, name);
    const age = (): number =>
      Date.now() - (fs.lstatSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    const isShared = /^(status|queue|turn|log)(,|$)/.test(name);
    if (
      isShared ||
      (name.startsWith(beaconOf('')) && age() > ORPHAN_MILLISECONDS && isOrphan(folder, name))
    )
      removeIfAllowed(path);
  }
}

function isOrphan(folder: string, beacon: string): boolean {
  return probeBeacon(folder, beacon) === 'dead';
}

/**
 * Of those who leave together, each may see another. So each looks again once its entry is gone,
 * and whoever then sees nobody comes back to tidy.
 */
function tidyIfLast(folder: string, own: LockEntry, self: Holder, ifLast?: () => void): void {
  const isAlone = (): boolean => !othersIn(folder, own, self).some(({ entry }) => entry.mode);
  const path = join(folder, own.name);
  while (ignoring(['ENOENT', ...CANNOT_WRITE], () => addEntry(folder, own))) {
    if (isAlone()) {
      tidy(folder);
      return ifLast?.();
    }
    removeIfAllowed(path);
    if (!isAlone()) return;
    pause(Math.random() * 4);
  }
}

function inUse(path: string, { entry, isKnownAlive }: Other, mode: Mode): CoppiceError {
  const { role, holder } = entry;
  let who = `process ${holder?.pid ?? 'unknown'}`;
  if (!isKnownAlive) who += ` on host "${holder?.host ?? 'unknown'}"`;
  else if (holder?.namespace !== currentHolder().namespace) who += ' of another container';
  else if (holder.pid === String(process.pid)) who = 'this process';

  const removal = `remove "${path}-lock".`;
  let hint = 'Close it there first, or give open() the option "wait".';
  if (!entry.mode) hint += ' That is an earlier release, which shares a file only among readers.';
  else if (mode === 'write' && entry.mode === 'share')
    hint += ' It writes in turns: to join it, give open() the option "shared".';
  else if (mode !== 'read') hint += ' To write in turns, give every writer the option "shared".';
  // Without its start time, a process cannot be told from a later one that has its id.
  if (!holder?.started && !entry.hasBeacon)
    hint += ` If that process is some other program, ${removal}`;
  if (!isKnownAlive)
    hint = `That is another host or container, so Coppice cannot tell whether it still runs. If you are sure that it does not, ${removal}`;
  return new CoppiceError(SqlState.objectInUse, `"${path}" is locked by a ${role} in ${who}`, {
    hint,
  });
}
