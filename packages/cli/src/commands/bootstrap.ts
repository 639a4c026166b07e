import { readFileSync } from 'node:fs';
import { bootstrap } from '@coppice/catalog';
import type { Command } from 'commander';
import { readSourceFile } from '../catalog-folder';
import {
  isMissing,
  takeBack,
  usingDatabase,
  withWriterFlags,
  type DatabaseFlags,
} from '../database';
import { withExamples } from '../examples';
import { repeatable } from '../repeatable';
import { Failure } from '../terminal/errors';
import { note, print } from '../terminal/output';
import { counted, printable } from '../terminal/style';

export function define(command: Command): void {
  withExamples(command, 'coppice bootstrap postgres.bki catalog.db --set POSTGRES=admin')
    .argument('<script>', 'the BKI script, or - for standard input')
    .argument('<file>', 'the database; it is made if it does not exist')
    .option('--set <name=value>', 'the value of a placeholder (repeatable)', repeatable);
  withWriterFlags(command).action(run);
}

async function run(
  path: string,
  file: string,
  flags: DatabaseFlags & { set?: string[] },
): Promise<void> {
  const script = path === '-' ? { name: 'stdin', content: readFileSync(0) } : readSourceFile(path);
  const placeholders = Object.fromEntries((flags.set ?? []).map(splitSetting));
  // Kept until the script has run, so that a reader who leaves early cannot undo it.
  const printed: string[] = [];
  let isOurs = false;
  try {
    const isNew = isMissing(file);
    const { tables, rows, indexes } = await usingDatabase(file, flags, { create: true }, (db) => {
      isOurs = isNew;
      return bootstrap(db, script, { placeholders, print: (line) => printed.push(line) });
    });
    const counts = [counted(tables, 'catalog'), counted(rows, 'row')];
    note(`Loaded ${counts.join(', ')} and ${counted(indexes, 'index', 'indexes')} into ${file}.`);
  } catch (error) {
    if (isOurs) await takeBack(file, flags);
    throw error;
  }
  for (const line of printed) print(printable(line));
}

function splitSetting(setting: string): [string, string] {
  const at = setting.indexOf('=');
  if (at > 0) return [setting.slice(0, at), setting.slice(at + 1)];
  throw new Failure(`--set takes NAME=VALUE, not "${setting}"`, 'Try --set NAMEDATALEN=64.');
}
