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
    summary: 'load a CSV, TSV, JSON, JSON Lines, GeoJSON or TopoJSON file into a table',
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
    name: 'at',
    summary: 'list the shapes that hold a place',
    load: () => import('./commands/at'),
  },
  {
    name: 'sql',
    summary: 'run SQL, at a prompt or from a script',
    load: () => import('./commands/sql'),
  },
  {
    name: 'info',
    summary: 'list the tables and indexes, with their sizes',
    load: () => import('./commands/info'),
  },
  {
    name: 'plot',
    summary: 'draw an index as an SVG picture',
    load: () => import('./commands/plot'),
  },
  {
    name: 'export',
    summary: 'write a table or a query as CSV, JSON Lines or GeoJSON',
    load: () => import('./commands/export'),
  },
  {
    name: 'dump',
    summary: 'write a database as SQL, for Coppice or PostgreSQL',
    load: () => import('./commands/dump'),
  },
  {
    name: 'backup',
    summary: 'copy a database as of one commit, even while it is being written',
    load: () => import('./commands/backup'),
  },
  {
    name: 'check',
    summary: 'read a whole database, and report any damage',
    load: () => import('./commands/check'),
  },
  {
    name: 'vacuum',
    summary: 'remove dead index entries, and free their pages',
    load: () => import('./commands/vacuum'),
  },
  {
    name: 'wal',
    summary: 'describe each record of the write-ahead log',
    load: () => import('./commands/wal'),
  },
  {
    name: 'init',
    summary: 'start a database, empty or as a copy of another',
    load: () => import('./commands/init'),
  },
  {
    name: 'salvage',
    summary: 'save the rows of a damaged database that can still be read',
    load: () => import('./commands/salvage'),
  },
  {
    name: 'new-plugin',
    summary: 'write the package of a plugin, with a class, a test and a README',
    load: () => import('./commands/new-plugin'),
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
