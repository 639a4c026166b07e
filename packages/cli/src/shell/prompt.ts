import { readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Database } from '@coppice/core';
import { ScriptSplitter, type ScriptStatement } from '@coppice/sql';
import { note, writeResult } from '../terminal/output';
import { oneLine } from '../terminal/style';
import type { Shell } from './shell';

const HISTORY_SIZE = 1000;
const STATUS_MARKS = { idle: '', open: '*', failed: '!' } as const;
const PLAIN_WORDS = new Map([
  ['help', '\\?'],
  ['quit', '\\q'],
  ['exit', '\\q'],
]);

/** Reads statements from a terminal until `\q` or Ctrl-D. */
export async function runPrompt(shell: Shell): Promise<void> {
  const { session } = shell;
  const name = oneLine(basename(session.database.name).replace(/\.db$|:/g, ''));
  const entries = readHistory();
  /** The list that the arrow keys go through. */
  const history = [...entries];
  const terminal = createInterface({
    input: process.stdin,
    output: process.stdout,
    history,
    historySize: HISTORY_SIZE,
    completer: (line: string) => complete(session.database, line),
  });
  let splitter = new ScriptSplitter();
  let typed: string[] = [];
  let isClosed = false;
  const prompt = (): void => {
    const { pending } = splitter;
    terminal.setPrompt(
      pending === 'data'
        ? '>> '
        : `${name}${pending === 'none' ? '=' : '-'}${STATUS_MARKS[session.transactionStatus]}> `,
    );
    if (!isClosed) terminal.prompt();
  };
  const runAll = async (statements: readonly ScriptStatement[]): Promise<boolean> => {
    // Out of raw mode, Ctrl-C can end a statement that never would.
    process.stdin.setRawMode(false);
    for (const statement of statements) {
      await shell.run(statement);
      if (shell.isDone && !/^\\i\s/.test(statement.text)) return false;
      shell.isDone = false;
    }
    process.stdin.setRawMode(!isClosed);
    return true;
  };

  // History holds whole statements, which are added below, not the lines that they were typed in.
  terminal.on('history', () => history.splice(0, history.length, ...entries));
  terminal.on('close', () => (isClosed = true));
  terminal.on('SIGINT', () => {
    terminal.write(null, { ctrl: true, name: 'e' });
    writeResult('^C\n');
    terminal.write(null, { ctrl: true, name: 'u' });
    splitter = new ScriptSplitter();
    typed = [];
    prompt();
  });

  note('Type \\? for help, and \\q to quit.');
  prompt();
  try {
    for await (const line of terminal) {
      const command =
        typed.length === 0 ? PLAIN_WORDS.get(line.trim().replace(/;$/, '')) : undefined;
      if (splitter.pending !== 'data') typed.push(line);
      const statements = splitter.push(`${command ?? line}\n`);
      if (splitter.pending === 'none') {
        remember(typed.splice(0), entries);
        history.splice(0, history.length, ...entries);
      }
      if (statements.length > 0 && !(await runAll(statements))) return;
      prompt();
    }
    writeResult('\n');
  } finally {
    terminal.close();
  }
}

function complete(db: Database, line: string): [string[], string] {
  const start = /\w*$/.exec(line.slice(-64))?.[0] ?? '';
  const names = db
    .tables()
    .flatMap((table) =>
      [table, ...table.columns, ...table.indexes].map(({ name }) => oneLine(name)),
    );
  return [start === '' ? [] : [...new Set(names)].filter((name) => name.startsWith(start)), start];
}

function historyPath(): string {
  return process.env.COPPICE_HISTORY ?? join(homedir(), '.coppice_history');
}

/** The newest entry first. A prompt works without its history, so a missing file is no error. */
function readHistory(): string[] {
  try {
    return readFileSync(historyPath(), 'utf8')
      .split('\n')
      .filter(Boolean)
      .reverse()
      .slice(0, HISTORY_SIZE);
  } catch {
    return [];
  }
}

/** Lines are joined unless that would change their meaning, as a comment or an open string does. */
function remember(lines: readonly string[], entries: string[]): void {
  const canJoin = lines
    .slice(0, -1)
    .every((line) => !/--|\$|\\/.test(line) && line.split("'").length % 2 === 1);
  const added = canJoin
    ? [
        lines
          .map((line) => line.trim())
          .join(' ')
          .trim(),
      ]
    : lines;
  for (const entry of added) if (entry !== '' && entry !== entries[0]) entries.unshift(entry);
  entries.splice(HISTORY_SIZE);
  try {
    writeFileSync(historyPath(), `${entries.toReversed().join('\n')}\n`, { mode: 0o600 });
  } catch {
    // A read-only home is no reason to stop.
  }
}
