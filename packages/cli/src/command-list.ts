import type { Command } from 'commander';

/** A command, whose file under `commands/` adds its arguments, examples and action. */
interface CommandEntry {
  readonly name: string;
  readonly summary: string;
  load(): Promise<{ define(command: Command): void }>;
}

/** The commands, in the order in which `--help` lists them. */
export const COMMANDS: readonly CommandEntry[] = [
  {
    name: 'import',
    summary: 'load a CSV, TSV, JSON, JSON Lines or GeoJSON file into a table',
    load: () => import('./commands/import'),
  },
  {
    name: 'near',
    summary: 'list the rows nearest to a place',
    load: () => import('./commands/near'),
  },
  {
    name: 'within',
    summary: 'list the rows in a window',
    load: () => import('./commands/within'),
  },
  {
    name: 'init',
    summary: 'start a database, empty or as a copy of another',
    load: () => import('./commands/init'),
  },
  {
    name: 'genbki',
    summary: 'compile .dat files into a BKI script and TypeScript modules',
    load: () => import('./commands/genbki'),
  },
  {
    name: 'format-dat',
    summary: 'rewrite .dat files in canonical form',
    load: () => import('./commands/format-dat'),
  },
  {
    name: 'oids',
    summary: 'list the unused and the duplicate OIDs of .dat files',
    load: () => import('./commands/oids'),
  },
  {
    name: 'bootstrap',
    summary: 'run a BKI script into a database',
    load: () => import('./commands/bootstrap'),
  },
];
