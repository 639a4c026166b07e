import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { usingDatabase, withDatabaseFlags, type DatabaseFlags } from '../database';
import { withExamples } from '../examples';
import { Failure } from '../terminal/errors';
import { note } from '../terminal/output';

export function define(command: Command): void {
  withExamples(command, 'coppice init app.db', 'coppice init test.db --template app.db')
    .argument('<file>', 'the database to make; it must not exist')
    .option('--template <other>', 'the database to copy');
  withDatabaseFlags(command).action(run);
}

async function run(file: string, flags: DatabaseFlags & { template?: string }): Promise<void> {
  if (existsSync(file)) throw new Failure(`${file} already exists`, 'Choose another name.');
  const { template } = flags;
  if (template === undefined) await usingDatabase(file, flags, { create: true }, () => undefined);
  else await usingDatabase(template, flags, { readOnly: true }, (source) => source.backup(file));
  note(template === undefined ? `Made ${file}, empty.` : `Made ${file}, a copy of ${template}.`);
}
