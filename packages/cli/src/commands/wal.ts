import { int4, readLog, text } from '@coppice/core';
import type { Command } from 'commander';
import { pluginsFor, withDatabaseFlags, type DatabaseFlags } from '../database';
import { withExamples } from '../examples';
import { FORMATS } from '../results/formats';
import { note } from '../terminal/output';
import { Sink } from '../terminal/sink';
import { counted, oneLine } from '../terminal/style';

export function define(command: Command): void {
  withExamples(command, 'coppice wal places.db').argument(
    '<db>',
    'the database; a writer may have it open',
  );
  withDatabaseFlags(command).action(run);
}

async function run(path: string, flags: DatabaseFlags): Promise<void> {
  const records = readLog(path, { plugins: await pluginsFor(flags) });
  if (records.length === 0) {
    note(
      oneLine(
        `The log of ${path} is empty. It has records only while a writer has the file open, or after a crash.`,
      ),
    );
    return;
  }
  const columns = Object.entries({
    commit: int4,
    page: int4,
    bytes: int4,
    owner: text,
    record: text,
  }).map(([name, type]) => ({ name, type }));
  const rows = records.map(({ commit, page, length, owner, description }) =>
    [commit, page, length, owner, description].map(String),
  );
  Sink.using(undefined, false, (sink) => FORMATS.table({ columns, rows }, sink, {}));
  note(
    `${counted(records.length, 'record')} in ${counted(records[records.length - 1].commit, 'commit')}.`,
  );
}
