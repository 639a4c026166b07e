// Another process or thread that opens a database when it is told to, and says how that went.
import { parentPort } from 'node:worker_threads';
import { open, type CoppiceError, type Database } from '@coppice/core';

const NOBODY = 65534;
let db: Database;

const COMMANDS: Record<string, (...values: never[]) => unknown> = {
  open: (...values: Parameters<typeof open>) => void (db = open(...values)),
  insert: (n: number) => db.table('t').insert({ n }),
  count: () => db.table('t').using(null).ids().length,
  close: () => db.close(),
  dropPrivileges: () => process.getuid?.() === 0 && process.setuid?.(NOBODY),
};

(parentPort ?? process).on('message', ([command, ...values]: [string, ...never[]]) => {
  let answer: unknown;
  try {
    answer = COMMANDS[command](...values) ?? 'done';
  } catch (error) {
    answer = (error as CoppiceError).code;
  }
  if (parentPort) parentPort.postMessage(answer);
  else process.send?.(answer);
});
