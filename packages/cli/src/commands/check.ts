import type { Command } from 'commander';
import { usingDatabase, withDatabaseFlags, type DatabaseFlags } from '../database';
import { withExamples } from '../examples';
import { Failure } from '../terminal/errors';
import { isClosedPipe, print } from '../terminal/output';
import { counted, oneLine } from '../terminal/style';

export function define(command: Command): void {
  withExamples(command, 'coppice check places.db').argument('<db>', 'the database');
  withDatabaseFlags(command).action(run);
}

async function run(path: string, flags: DatabaseFlags): Promise<void> {
  const [problems, tables, indexes] = await usingDatabase(
    path,
    flags,
    { readOnly: true },
    (db) => [db.check(), db.tables().length, db.indexes().length] as const,
  );
  if (problems.length === 0) {
    print(
      oneLine(
        `${path} is sound: no problems in ${counted(tables, 'table')} and ${counted(indexes, 'index', 'indexes')}.`,
      ),
    );
    return;
  }
  try {
    for (const problem of problems) print(oneLine(problem));
  } catch (error) {
    // The exit status must still tell of the damage.
    if (!isClosedPipe(error)) throw error;
  }
  throw new Failure(
    `${path} has ${counted(problems.length, 'problem')}`,
    `Copy the file first. If only indexes are damaged, rebuild each: coppice sql ${path} -c 'REINDEX INDEX name'`,
  );
}
