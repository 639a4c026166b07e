import fs from 'node:fs';
import { join } from 'node:path';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { randomId } from '../header';
import { currentHolder, formatHolder, lifeOf, parseHolder, type Holder } from './holder';
import { codeOf } from './node-file';

// Node has no file locks, so a lock is a folder with one entry for each opener. An opener adds its
// entry, and then holds the lock if it sees no rival's: of two that overlap, the later always sees
// the earlier. Each entry has a name of its own, so anyone may remove that of a dead process.

/** Another opener's entry. It is empty until its owner has won. */
interface Rival {
  readonly entry: string;
  readonly holder: Holder | undefined;
  readonly isKnownAlive: boolean;
  readonly hasWon: boolean;
}

/** How long openers who arrive together may take to settle who wins. */
const RACE_MILLISECONDS = 2000;

/** Takes the lock of a database, and returns the function that gives it up. */
export function lock(path: string, role: 'reader' | 'writer', wait: number): () => void {
  const folder = `${path}-lock`;
  const self = currentHolder();
  const own = `${role},${randomId().toString(36)},${formatHolder(self)}`;
  const ownPath = join(folder, own);
  const release = (): void => {
    ignoring(['ENOENT'], () => fs.unlinkSync(ownPath));
    ignoring(['ENOENT', 'ENOTEMPTY', 'EEXIST', 'EBUSY', 'EPERM', 'EACCES'], () => {
      fs.rmdirSync(folder);
    });
  };

  for (const start = Date.now(); ;) {
    ignoring(['EEXIST'], () => fs.mkdirSync(folder));
    // The last opener to leave removes the folder, maybe just now.
    if (!ignoring(['ENOENT'], () => fs.closeSync(fs.openSync(ownPath, 'a')))) {
      if (!fs.lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink()) continue;
      throw new Error(`"${folder}" is a link to nothing`);
    }
    let rivals: Rival[];
    try {
      rivals = rivalsIn(folder, own, self);
      if (rivals.length === 0) {
        fs.truncateSync(ownPath, 1);
        return release;
      }
    } catch (error) {
      release();
      throw error;
    }

    const winner = rivals.find((rival) => rival.hasWon);
    const isLate = Date.now() - start >= (winner ? wait : Math.max(wait, RACE_MILLISECONDS));
    // Among those still racing, all but the first by name step back.
    if (isLate || winner || rivals.some((rival) => rival.entry < own)) release();
    if (isLate) throw inUse(path, winner ?? rivals[0]);
    pause();
  }
}

/** For a reader who cannot leave an entry: throws if a writer still has one after the wait. */
export function awaitWriter(path: string, wait: number): void {
  const self = currentHolder();
  for (const start = Date.now(); ; pause()) {
    let rivals: Rival[] = [];
    ignoring(['ENOENT'], () => (rivals = rivalsIn(`${path}-lock`, 'reader,', self)));
    if (rivals.length === 0) return;
    if (Date.now() - start >= wait) throw inUse(path, rivals[0]);
  }
}

function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1 + Math.random() * 4);
}

function rivalsIn(folder: string, own: string, self: Holder): Rival[] {
  const rivals: Rival[] = [];
  for (const entry of fs.readdirSync(folder)) {
    const [role, , ...parts] = entry.split(',');
    if (entry === own || (role !== 'reader' && role !== 'writer')) continue;
    if (role === 'reader' && own.startsWith('reader,')) continue;
    const holder = parseHolder(parts);
    const life = holder ? lifeOf(holder, self, folder) : 'unknown';
    const path = join(folder, entry);
    if (life === 'dead') {
      ignoring(['ENOENT', 'EACCES', 'EPERM', 'EROFS'], () => fs.unlinkSync(path));
      continue;
    }
    const size = fs.statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    rivals.push({ entry, holder, isKnownAlive: life === 'alive', hasWon: size > 0 });
  }
  return rivals;
}

function inUse(path: string, { entry, holder, isKnownAlive }: Rival): CoppiceError {
  const role = entry.slice(0, entry.indexOf(','));
  let who = `process ${holder?.pid ?? 'unknown'}`;
  if (!isKnownAlive) who += ` on host "${holder?.host ?? 'unknown'}"`;
  else if (holder?.pid === String(process.pid)) who = 'this process';
  // Without its start time, a process cannot be told from a later one that has its id.
  const doubt = holder?.started
    ? ''
    : ` If that process is some other program, remove "${path}-lock".`;
  return new CoppiceError(SqlState.objectInUse, `"${path}" is locked by a ${role} in ${who}`, {
    hint: isKnownAlive
      ? `Close it there first, or give open() the option "wait".${doubt}`
      : `That is another host or container, so Coppice cannot tell whether it still runs. If you are sure that it does not, remove "${path}-lock".`,
  });
}

/** Runs `action`, and returns false if it failed in one of these ways. */
function ignoring(codes: readonly string[], action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch (error) {
    if (codes.includes(codeOf(error))) return false;
    throw error;
  }
}
