import { statSync } from 'node:fs';
import type { Database } from '@coppice/core';
import type { Command } from 'commander';
import { usingDatabase, withWriterFlags, type DatabaseFlags } from '../database';
import { withExamples } from '../examples';
import { print } from '../terminal/output';
import { counted, oneLine, sized } from '../terminal/style';

export function define(command: Command): void {
  withExamples(command, 'coppice vacuum places.db', 'coppice vacuum places.db --compact')
    .argument('<db>', 'the database')
    .option('--compact', 'also rewrite every table and index, and shrink the file');
  withWriterFlags(command).action(run);
}

async function run(path: string, flags: DatabaseFlags & { compact?: boolean }): Promise<void> {
  const size = (): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;
  const before = size();
  const [removed, free] = await usingDatabase(path, flags, {}, (db) => {
    const dead = deadVersions(db);
    db.vacuum({ compact: flags.compact });
    db.analyze();
    return [Math.max(0, dead - deadVersions(db)), db.statistics().freePages];
  });
  const change = `${path} went from ${sized(before)} to ${sized(size())}, with ${counted(free, 'free page')}`;
  print(oneLine(`Removed ${counted(removed, 'dead row version')}. ${change}.`));
}

function deadVersions(db: Database): number {
  return db.tables().reduce((sum, { name }) => sum + db.table(name).size().deadVersions, 0);
}
