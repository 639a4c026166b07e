import fs from 'node:fs';
import { join } from 'node:path';
import { threadId } from 'node:worker_threads';
import { probeBeacon } from './beacon';
import { formatHolder, lifeOf, parseHolder, type Holder, type Life } from './holder';
import { ignoring } from './node-file';

/** How an opener uses the file: it reads, is the one writer, or writes in turns. */
export type Mode = 'read' | 'write' | 'share';

/**
 * One opener's file in the lock folder. Its name says who that is. Its size is 0 while the opener
 * arrives or leaves, 1 while it is in, and 2 more than the epoch while it pins one.
 *
 * Format 1's first release reads the role and the holder, and takes the part between for an id.
 */
export interface LockEntry {
  readonly name: string;
  readonly role: 'reader' | 'writer';
  /** `undefined` for that release, which shares a file only among readers. */
  readonly mode: Mode | undefined;
  readonly id: string;
  /** The number of its worker in its process. */
  readonly worker: string;
  readonly hasBeacon: boolean;
  readonly holder: Holder | undefined;
}

export const EntrySize = { passing: 0, inside: 1, firstPin: 2 } as const;

const MODES: readonly string[] = ['read', 'write', 'share'] satisfies Mode[];

export function ownEntry(mode: Mode, id: string, hasBeacon: boolean, self: Holder): LockEntry {
  const role = mode === 'read' ? 'reader' : 'writer';
  const token = [id, mode, threadId, hasBeacon ? 'socket' : 'none'].join('.');
  return parseEntry(`${role},${token},${formatHolder(self)}`) as LockEntry;
}

export function parseEntry(name: string): LockEntry | undefined {
  const [role, token = '', ...parts] = name.split(',');
  if (role !== 'reader' && role !== 'writer') return undefined;
  const [id, mode, worker, beacon] = token.split('.');
  const known = MODES.includes(mode) ? (mode as Mode) : undefined;
  const hasBeacon = beacon === 'socket';
  return { name, role, mode: known, id, worker, hasBeacon, holder: parseHolder(parts) };
}

export function entriesIn(folder: string): LockEntry[] {
  return namesIn(folder).flatMap((name) => parseEntry(name) ?? []);
}

/** What a folder holds; nothing if it is missing. */
export function namesIn(folder: string): string[] {
  let names: string[] = [];
  ignoring(['ENOENT'], () => (names = fs.readdirSync(folder)));
  return names;
}

/** An entry's size; `undefined` if it has gone. */
export function sizeOf(entry: LockEntry, folder: string): number | undefined {
  return fs.statSync(join(folder, entry.name), { throwIfNoEntry: false })?.size;
}

export function beaconOf(id: string): string {
  return `socket,${id}`;
}

/** The folder that a writer renames to take the turn. */
export function ticketOf(id: string): string {
  return `turn,${id}`;
}

/** Whether an entry's opener lives. A dead one's files are removed, if that is allowed. */
export function examine(entry: LockEntry, self: Holder, folder: string): Life {
  const { holder, hasBeacon, name, id } = entry;
  const probe = (): Life => (hasBeacon ? probeBeacon(folder, beaconOf(id)) : 'unknown');
  const life = holder ? lifeOf(holder, self, folder, probe) : 'unknown';
  for (const file of life === 'dead' ? [name, ticketOf(id), beaconOf(id)] : [])
    removeIfAllowed(join(folder, file));
  return life;
}

export function removeIfAllowed(path: string): void {
  ignoring(['ENOENT', 'EACCES', 'EPERM', 'EROFS', 'ENOTEMPTY', 'EBUSY'], () =>
    fs.rmSync(path, { recursive: true }),
  );
}

/** Sleeps, without letting anything else in this thread run. */
export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}
