import type { Database } from '@coppice/core';
import { PAGE_SIZE } from '@coppice/core/am';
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
  const [removed, before, after] = await usingDatabase(path, flags, {}, (db) => {
    // The size of a file that is in use leaves out what is still in its log.
    const [dead, before] = [deadVersions(db), db.statistics()];
    db.vacuum({ compact: flags.compact });
    db.analyze();
    return [Math.max(0, dead - deadVersions(db)), before, db.statistics()] as const;
  });
  const [from, to] = [before, after].map(({ pages }) => sized(pages * PAGE_SIZE));
  const change = `${path} went from ${from} to ${to}, with ${counted(after.freePages, 'free page')}`;
  print(oneLine(`Removed ${counted(removed, 'dead row version')}. ${change}.`));
}

function deadVersions(db: Database): number {
  return db.tables().reduce((sum, { name }) => sum + db.table(name).size().deadVersions, 0);
}
