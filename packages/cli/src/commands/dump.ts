import type { Command } from 'commander';
import { usingDatabase, withDatabaseFlags, type DatabaseFlags } from '../database';
import { writeDump, type DumpOptions } from '../dump/dump';
import { withExamples } from '../examples';
import { warn } from '../terminal/output';
import { requireOtherFile, Sink } from '../terminal/sink';

export function define(command: Command): void {
  withExamples(
    command,
    'coppice dump app.db | coppice sql copy.db --quiet',
    'coppice dump app.db --copy | psql mydb',
  )
    .argument('<db>', 'the database')
    .option('-o, --out <file>', 'write to this file, not to standard output')
    .option('--copy', 'write rows as COPY blocks, which load faster, not as INSERT statements')
    .option('--schema-only', 'write no rows');
  withDatabaseFlags(command).action(run);
}

async function run(
  path: string,
  flags: DatabaseFlags & DumpOptions & { out?: string },
): Promise<void> {
  requireOtherFile('--out', flags.out, path);
  const warnings = await usingDatabase(path, flags, { readOnly: true }, (db) =>
    Sink.using(flags.out, false, (sink) => writeDump(db, sink, flags)),
  );
  warnings.forEach(warn);
}
