import { chmodSync, existsSync, statSync } from 'node:fs';
import type { Command } from 'commander';
import { usingDatabase, withDatabaseFlags, type DatabaseFlags } from '../database';
import { withExamples } from '../examples';
import { Failure } from '../terminal/errors';
import { interruptible, unfinishedPaths } from '../terminal/interrupt';
import { note } from '../terminal/output';
import { oneLine, sized } from '../terminal/style';

export function define(command: Command): void {
  withExamples(command, 'coppice backup app.db monday.db')
    .argument('<db>', 'the database; writers may have it open')
    .argument('<target>', 'the copy to make; it must not exist');
  withDatabaseFlags(command).action(run);
}

async function run(path: string, target: string, flags: DatabaseFlags): Promise<void> {
  await usingDatabase(path, flags, { readOnly: true }, (db) => {
    if (existsSync(target)) throw new Failure(`${target} already exists`, 'Choose another name.');
    unfinishedPaths.add(target);
    try {
      interruptible(() => db.backup(target));
    } finally {
      unfinishedPaths.delete(target);
    }
  });
  const { mode, size } = statSync(target);
  const original = statSync(path, { throwIfNoEntry: false });
  // The copy is as private as the original.
  const allowed = (original?.mode ?? mode) | 0o600;
  if (mode & ~allowed) chmodSync(target, mode & allowed);
  note(oneLine(`Made ${target}, a copy of ${path}: ${sized(size)}.`));
}
