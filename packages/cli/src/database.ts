import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { btree } from '@coppice/am-btree';
import { gin } from '@coppice/am-gin';
import { gist } from '@coppice/am-gist';
import { hashIndex } from '@coppice/am-hash';
import { spgist } from '@coppice/am-spgist';
import { catalog } from '@coppice/catalog';
import {
  collations,
  CoppiceError,
  datetimes,
  isCoppiceError,
  numerics,
  open,
  removeIfUnused,
  standardFunctions,
  type Database,
  type OpenOptions,
  type Plugin,
} from '@coppice/core';
import { trigrams } from '@coppice/opclass-trigram';
import { sql } from '@coppice/sql';
import { enums } from '@coppice/types-enum';
import { geo, lines } from '@coppice/types-geo';
import { geometries } from '@coppice/types-geometry';
import { jsonbs } from '@coppice/types-json';
import { networks } from '@coppice/types-net';
import { ranges } from '@coppice/types-range';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { repeatable } from './repeatable';
import { Failure } from './terminal/errors';

/** The flags that {@link withDatabaseFlags} and {@link withWriterFlags} add. */
export interface DatabaseFlags {
  readonly plugin?: readonly string[];
  readonly shared?: boolean;
  readonly wait?: number;
}

/** How a command opens its database. Unless it says `create`, a missing file is an error. */
export interface Access extends Omit<OpenOptions, 'plugins' | 'shared' | 'wait'> {
  /** Whether a reader sees later commits. Otherwise it reads one commit throughout. */
  readonly follows?: boolean;
}

const FIRST_PARTY: readonly Plugin[] = [
  ...[numerics, datetimes, collations, standardFunctions],
  ...[btree, gist, spgist, gin, hashIndex, trigrams],
  ...[geo, lines, ranges, enums, geometries, jsonbs, networks, catalog, sql],
];

/** Adds the flags of every command that opens a database. */
export function withDatabaseFlags(command: Command): Command {
  const help = 'load the plugins that a file or package exports (repeatable)';
  return command.option('--plugin <module>', help, repeatable);
}

/** Adds the flags of a command that writes to a database which others may have open. */
export function withWriterFlags(command: Command): Command {
  const shared = new Option('--shared', 'write in turns with programs that have the file shared');
  const wait = 'how long to wait for the file, or with --shared for the turn to write';
  return withDatabaseFlags(command)
    .addOption(shared.conflicts('readOnly'))
    .option('--wait <milliseconds>', wait, milliseconds);
}

function milliseconds(value: string): number {
  if (/^\d{1,15}$/.test(value)) return Number(value);
  throw new InvalidArgumentError('Give a whole number of milliseconds, such as 5000.');
}

/** Opens a database with all first-party plugins, and those of `--plugin`. */
async function openDatabase(
  path: string,
  flags: DatabaseFlags,
  access: OpenOptions,
): Promise<Database> {
  const plugins = await pluginsFor(flags);
  try {
    const { shared, wait } = flags;
    return open(path, { create: path === ':memory:', ...access, shared, wait, plugins });
  } catch (error) {
    if (!isCoppiceError(error) || !error.hint?.includes('plugins of open()')) throw error;
    const hint = 'Add --plugin MODULE, with the file or package that exports it.';
    throw new CoppiceError(error.code, error.message, { hint });
  }
}

/** All first-party plugins, and those of `--plugin`. */
export async function pluginsFor(flags: DatabaseFlags): Promise<Plugin[]> {
  const plugins = [...FIRST_PARTY];
  for (const module of flags.plugin ?? []) plugins.push(...(await importPlugins(module)));
  return plugins;
}

/** Whether a type, function, class or method comes from a plugin of `--plugin`. */
export function isThirdParty({ registry }: Database, declaration: object): boolean {
  const plugin = registry.originOf(declaration)?.plugin;
  const isFirstParty = (one: Plugin): boolean =>
    one.name === plugin || (one.includes ?? []).some(isFirstParty);
  return (
    plugin !== undefined && plugin !== registry.plugins[0].name && !FIRST_PARTY.some(isFirstParty)
  );
}

/** Runs `work` on a database, and closes it whatever happens. */
export async function usingDatabase<Result>(
  path: string,
  flags: DatabaseFlags,
  { follows = false, ...access }: Access,
  work: (database: Database) => Result | Promise<Result>,
): Promise<Result> {
  const database = await openDatabase(path, flags, access);
  try {
    return await work(access.readOnly && !follows ? database.snapshot() : database);
  } finally {
    database.close();
  }
}

/** Whether a command that opens this path will be making the database. */
export function isMissing(path: string): boolean {
  return path !== ':memory:' && !existsSync(path);
}

export function isEmpty({ schema }: Database): boolean {
  return schema.tables.length + schema.sequences.length + schema.objects.length === 0;
}

/** Takes back a database that the command made, unless someone has stored something or has it open. */
export async function takeBack(path: string, flags: DatabaseFlags): Promise<boolean> {
  try {
    return removeIfUnused(path, { plugins: await pluginsFor(flags) });
  } catch (error) {
    // A file that cannot be shown to be unused stays, and the command's own error is the one to tell.
    if (isCoppiceError(error)) return false;
    throw error;
  }
}

/** The module's default export, if that is a plugin or a list of them; otherwise its named ones. */
async function importPlugins(module: string): Promise<Plugin[]> {
  const exports = (await import(locate(module))) as Record<string, unknown>;
  const main = exports.default;
  // A CommonJS module's exports may show only under `default`.
  const places = [[main].flat(), Object.values(exports), Object.values(main ?? {})];
  const plugins = places.map((values) => values.filter(isPlugin)).find(({ length }) => length > 0);
  if (plugins) return plugins;
  throw new Failure(`${module} exports no plugin`, 'Export the result of definePlugin.');
}

/** A module is a path, or a package that is installed where the command runs. */
function locate(module: string): string {
  try {
    const require = createRequire(join(process.cwd(), 'package.json'));
    return pathToFileURL(require.resolve(existsSync(module) ? resolve(module) : module)).href;
  } catch (error) {
    // A package that can only be imported is looked for from where this command is installed.
    if ((error as NodeJS.ErrnoException).code === 'ERR_PACKAGE_PATH_NOT_EXPORTED') return module;
    const hint = 'Give the path of a JavaScript file, or the name of an installed package.';
    throw new Failure(`cannot find the plugin module "${module}"`, hint);
  }
}

const PLUGIN_LISTS: ReadonlySet<string> = new Set([
  'includes',
  'types',
  'patterns',
  'operators',
  'functions',
  'aggregates',
  'casts',
  'classes',
  'families',
  'methods',
  'tableOptions',
  'collations',
  'objectKinds',
  'virtualTables',
]);

/** Types, classes and methods have names too, but only a plugin holds these lists of things. */
function isPlugin(value: unknown): value is Plugin {
  const { name, ...rest } = Object(value) as Record<string, unknown>;
  if (typeof name !== 'string' || 'method' in rest) return false;
  return Object.keys(rest).some((key) => PLUGIN_LISTS.has(key));
}
