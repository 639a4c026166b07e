// One process of a history. It reads or writes until it is killed, and notes all that it does in a
// journal that every actor appends to, whose order is thus the order in time.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker, workerData } from 'node:worker_threads';
import { int4, open, type CoppiceError, type Database } from '@coppice/core';
import { Random } from './random';
import { lastCommit, plugins, shapeOf, slotsOf, writeNext, type Receipt } from './serial-database';
import { digestOf, type Slot } from './serial-model';

export interface Part {
  readonly path: string;
  readonly seed: number;
  readonly name: string;
  readonly ownSeed: number;
  /** The first is played by the main thread, and the others by workers. */
  readonly roles: readonly ('reader' | 'writer' | 'sharer')[];
}

export type Event =
  | { readonly kind: 'committed'; readonly receipt: Receipt }
  | { readonly kind: 'began'; readonly read: string }
  | {
      readonly kind: 'read';
      readonly read: string;
      readonly commit: number;
      readonly digest: string;
    }
  | { readonly kind: 'failed'; readonly error: string };

const part: Part = workerData ?? JSON.parse(process.argv[2]);
const { path, seed, name } = part;
const [role, ...others] = part.roles;
const random = new Random(part.ownSeed);
const journal = fs.openSync(`${path}.journal`, 'a');
const { writeSync } = fs;
const note = (event: Event) => writeSync(journal, `${JSON.stringify(event)}\n`);

/** Stalls at some file calls, to widen races, and has a writer die just before one of them. */
function disturbFileCalls(): void {
  const chance = new Random(random.seed());
  const nothing = new Int32Array(new SharedArrayBuffer(4));
  let fuse = role === 'reader' ? Infinity : 100 + chance.below(3000);
  const changing = [
    'writeSync',
    'fdatasyncSync',
    'ftruncateSync',
    'renameSync',
    'linkSync',
  ] as const;
  for (const call of [...changing, 'readSync', 'truncateSync', 'openSync'] as const) {
    const real = fs[call] as (...values: unknown[]) => never;
    fs[call] = (...values: unknown[]) => {
      if (call !== 'readSync' && --fuse === 0) process.kill(process.pid, 'SIGKILL');
      if (chance.below(100) === 0) Atomics.wait(nothing, 0, 0, chance.below(5));
      return real(...values);
    };
  }
}

function openAsCast(): Database {
  return open(path, {
    plugins,
    readOnly: role === 'reader',
    shared: role === 'sharer',
    cacheSize: role === 'reader' ? 0 : random.pick([0, 0, 2 ** 21]),
    sync: random.below(2) === 0,
    wait: 60_000,
  });
}

let reads = 0;

/** Starts to read in one of several ways, and returns what finishes that. */
function beginRead(db: Database): () => void {
  const read = `${name}/${++reads}`;
  const way = random.pick(['statement', 'snapshot', 'transaction', 'loop']);
  const byIndex = random.below(2) === 0;
  const report = (commit: number, digest: string) =>
    void note({ kind: 'read', read: `${read} ${way}`, commit, digest });
  const readAll = (session: Database) =>
    report(lastCommit(session), digestOf(slotsOf(session, byIndex), shapeOf(session)));
  note({ kind: 'began', read: `${read} ${way}` });
  if (way === 'statement') return (db.read(() => readAll(db)), () => {});

  const session = way === 'snapshot' ? db.snapshot() : db.connect();
  if (way === 'transaction') session.begin({ readOnly: true });
  const { commit, shape, rows, first } = session.read(() => {
    const rows = slotsOf(session, byIndex)[Symbol.iterator]();
    return { commit: lastCommit(session), shape: shapeOf(session), rows, first: rows.next() };
  });
  return () => {
    const slots: Slot[] = [];
    for (let next = first; !next.done; next = rows.next()) slots.push(next.value);
    report(commit, digestOf(slots, shape));
    if (way !== 'loop') readAll(session);
    session.close();
  };
}

function write(db: Database): void {
  const choice = random.below(30);
  if (choice === 0) db.checkpoint();
  else if (choice === 1) db.vacuum();
  else if (choice === 2) db.vacuum({ compact: true });
  else if (choice === 3) {
    const columns = { n: int4 };
    db.createTable(`t${random.seed()}`, columns, { persistence: 'temporary' }).insert({ n: 1 });
  } else if (choice === 4) {
    db.begin();
    db.table('slots')
      .where('key', '>=', 0)
      .update({ body: 'never committed'.repeat(100) });
    db.rollback();
  } else note({ kind: 'committed', receipt: db.transaction(() => writeNext(db, seed, name)) });
}

/** Opens the file, uses it for a while, and closes it. */
async function visit(): Promise<void> {
  const db = openAsCast();
  const sessions = [db, db.connect()];
  const unfinished: (() => void)[] = [];
  for (let steps = 5 + random.below(40); steps > 0; steps--) {
    const session = random.pick(sessions);
    if (role === 'reader' || random.below(8) === 0) unfinished.push(beginRead(session));
    else if (random.below(3) === 0) await session.inTurn(() => write(session));
    else write(session);
    await sleep(random.below(role === 'reader' ? 60 : 8));
    if (unfinished.length > random.below(3)) unfinished.shift()?.();
  }
  for (const finish of unfinished) finish();
  db.close();
}

others.forEach((other, at) => {
  const own: Part = { ...part, roles: [other], name: `${name}.${at}`, ownSeed: random.seed() };
  new Worker(new URL(import.meta.url), { workerData: own });
});
process.on('disconnect', () => process.exit());
disturbFileCalls();
try {
  for (;;) await visit();
} catch (error) {
  const { code, stack } = error as CoppiceError;
  note({ kind: 'failed', error: `${role} ${name}: ${code} ${stack}` });
}
