import { salvage, type SalvagedTable } from '@coppice/core';
import type { Command } from 'commander';
import { pluginsFor, withDatabaseFlags, type DatabaseFlags } from '../database';
import { withExamples } from '../examples';
import { note, print, warn } from '../terminal/output';

const MOST_PROBLEMS_SHOWN = 50;

export function define(command: Command): void {
  withExamples(command, 'coppice salvage damaged.db saved.db')
    .argument('<file>', 'the damaged database; it is not changed')
    .argument('<target>', 'the database to make; it must not exist');
  withDatabaseFlags(command).action(run);
}

async function run(file: string, target: string, flags: DatabaseFlags): Promise<void> {
  const { tables, problems } = salvage(file, target, { plugins: await pluginsFor(flags) });
  for (const problem of problems.slice(0, MOST_PROBLEMS_SHOWN)) warn(problem);
  if (problems.length > MOST_PROBLEMS_SHOWN) {
    warn(`and ${problems.length - MOST_PROBLEMS_SHOWN} more problems`);
  }
  for (const table of tables) print(describe(table));
  note(`Made ${target}${problems.length === 0 ? '. No row was damaged' : ''}.`);
}

function describe({ name, rows, lost }: SalvagedTable): string {
  const saved = `${name}: ${rows} ${rows === 1 ? 'row' : 'rows'} saved`;
  return lost === 0 ? saved : `${saved}, ${lost ?? 'an unknown number'} lost`;
}
