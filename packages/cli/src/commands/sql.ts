import type { Database } from '@coppice/core';
import { createSession, loadParser } from '@coppice/sql';
import { Option, type Command } from 'commander';
import {
  isEmpty,
  isMissing,
  takeBack,
  usingDatabase,
  withWriterFlags,
  type DatabaseFlags,
} from '../database';
import { withExamples } from '../examples';
import { runPrompt } from '../shell/prompt';
import { Shell } from '../shell/shell';
import { standardInput } from '../shell/standard-input';
import { Failure } from '../terminal/errors';
import { note, warn } from '../terminal/output';
import { oneLine } from '../terminal/style';

interface Flags extends DatabaseFlags {
  readonly csv?: boolean;
  readonly json?: boolean;
  readonly raw?: boolean;
  readonly quiet?: boolean;
  readonly keepGoing?: boolean;
  readonly readOnly?: boolean;
}

/** One `-c` or `-f`. They run in the order given. */
type Task = { readonly text: string } | { readonly path: string };

export function define(command: Command): void {
  const tasks: Task[] = [];
  withExamples(
    command,
    'coppice sql places.db',
    `coppice sql :memory: -c "SELECT int4range(1, 5) * '[3,9)'"`,
    'coppice sql app.db -f schema.sql --keep-going --json',
  )
    .argument('<db>', 'the database, or :memory:; it is made once something is stored in it')
    .option('-c, --command <sql>', 'run these statements (repeatable)', (text) =>
      tasks.push({ text }),
    )
    .option('-f, --file <script>', 'run a script; - for standard input (repeatable)', (path) =>
      tasks.push({ path }),
    )
    .option('--keep-going', 'go on after an error; the exit status still tells of it')
    .addOption(new Option('--csv', 'print rows as CSV').conflicts('json'))
    .option('--json', 'print one line of JSON for each statement')
    .option('--raw', 'in CSV, write even text that a spreadsheet would run as a formula as it is')
    .option('-q, --quiet', 'print only rows and errors')
    .option('--read-only', 'refuse writes; it works beside a writer, and sees its commits');
  withWriterFlags(command).action((path: string, flags: Flags) => run(path, tasks, flags));
}

async function run(path: string, tasks: readonly Task[], flags: Flags): Promise<void> {
  const { readOnly = false } = flags;
  const isNew = isMissing(path);
  let isUnused = false;
  await loadParser();
  try {
    await usingDatabase(path, flags, { readOnly, create: !readOnly, follows: true }, async (db) => {
      try {
        await work(db, tasks, flags, isNew);
      } finally {
        while (db.transactionDepth > 0) db.rollback();
        isUnused = isNew && isEmpty(db);
      }
    });
  } finally {
    // A mistyped name leaves no file behind.
    if (isUnused && (await takeBack(path, flags)))
      note(oneLine(`${path} did not exist and nothing was stored, so it was not made.`));
  }
}

async function work(
  db: Database,
  tasks: readonly Task[],
  flags: Flags,
  isNew: boolean,
): Promise<void> {
  const format = flags.json ? 'json' : flags.csv ? 'csv' : 'table';
  const session = createSession(db);
  const shell = new Shell(session, { ...flags, format, expanded: false }, flags.keepGoing ?? false);
  const isPrompt = tasks.length === 0 && process.stdin.isTTY;
  if (isPrompt) {
    if (isNew) note(oneLine(`${db.name} is a new database.`));
    await runPrompt(shell);
  } else {
    for (const task of tasks.length > 0 ? tasks : [{ path: '-' }]) {
      if (shell.isDone) break;
      if ('text' in task) await shell.runScript([task.text], undefined);
      else if (task.path === '-') await shell.runScript(standardInput(), 'stdin');
      else await shell.runFile(task.path);
    }
  }
  if (session.transactionStatus !== 'idle')
    warn('a transaction was still open, and is rolled back.');
  if (shell.hasFailed && !isPrompt) throw new Failure();
}
