// Another process or thread that opens a database when it is told to, and says how that went.
// It is also bundled with the first release, so it imports only what that has.
import cluster from 'node:cluster';
import { once } from 'node:events';
import fs from 'node:fs';
import { parentPort } from 'node:worker_threads';
import { open, type CoppiceError, type Database } from '@coppice/core';

type Location = Parameters<typeof open>;

const NOBODY = 65534;
let db: Database;
let held: Database;
let lastError: CoppiceError;

const numbersIn = (session: Database) =>
  Array.from(session.table('t').using(null), ({ n }) => n as number);

function say(answer: unknown): void {
  if (parentPort) parentPort.postMessage(answer);
  else process.send?.(answer);
}

const COMMANDS: Record<string, (...values: never[]) => unknown> = {
  open: (...values: Location) => void (db = open(...values)),
  insert: (n: number) => db.table('t').insert({ n }),
  count: () => db.table('t').using(null).ids().length,
  numbers: () => numbersIn(db),
  tables: () => db.tables().map(({ name }) => name),
  begin: () => db.begin(),
  commit: () => db.commit(),
  check: () => db.check(),
  backup: (path: string) => db.backup(path),
  close: () => db.close(),
  hint: () => lastError.hint,
  hold: () => void (held = db.snapshot()),
  heldNumbers: () => numbersIn(held),
  release: () => held.close(),

  /** Commits rising numbers, one at a time, until that fails. */
  insertUntilRefused() {
    for (let n = db.table('t').count(); ; n++) {
      try {
        db.table('t').insert({ n });
      } catch (error) {
        return { n, code: (lastError = error as CoppiceError).code };
      }
    }
  },
  /** Opens, uses and closes a database, again and again. */
  visit(times: number, ...location: Location) {
    for (let n = 0; n < times; n++) {
      db = open(...location);
      if (db.readOnly) db.table('t').count();
      else db.table('t').insert({ n });
      db.close();
    }
  },
  /** Answers, and then keeps its thread from all else for as long as this file is there. */
  block(path: string) {
    say('blocked');
    while (fs.existsSync(path)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
  },
  memory() {
    gc?.();
    gc?.();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  },
  fs: (call: 'rmSync', ...values: [string]) => fs[call](...values),
  dropPrivileges: () => process.getuid?.() === 0 && process.setuid?.(NOBODY),
  exit: () => process.exit(0),
  throw: () =>
    void setImmediate(() => {
      throw new Error('nobody catches this');
    }),
  signal: (signal: string) => process.kill(process.pid, signal),
};

if (process.argv[2] === 'cluster' && cluster.isPrimary) {
  // The primary hands each command to one of two workers, and tells of a worker's death.
  const workers = [cluster.fork(), cluster.fork()];
  const ready = Promise.all(workers.map((worker) => once(worker, 'message')));
  process.on('message', async ([at, ...command]: [number, ...unknown[]]) => {
    await ready;
    const worker = workers[at];
    worker.removeAllListeners('message').once('message', say);
    worker.removeAllListeners('exit').once('exit', () => say('dead'));
    worker.send(command);
  });
} else {
  (parentPort ?? process).on('message', ([command, ...values]: [string, ...never[]]) => {
    try {
      say(COMMANDS[command](...values) ?? 'done');
    } catch (error) {
      say((lastError = error as CoppiceError).code);
    }
  });
  if (cluster.isWorker) say('ready');
}
