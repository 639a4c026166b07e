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
import type { Command } from 'commander';
import { repeatable } from './repeatable';
import { Failure } from './terminal/errors';

/** The flags that {@link withDatabaseFlags} adds. */
export interface DatabaseFlags {
  readonly plugin?: readonly string[];
}

/** How a command opens its database. Unless it says `create`, a missing file is an error. */
export type Access = Omit<OpenOptions, 'plugins'>;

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

/** Opens a database with all first-party plugins, and those of `--plugin`. */
export async function openDatabase(
  path: string,
  flags: DatabaseFlags,
  access: Access = {},
): Promise<Database> {
  const plugins = await pluginsFor(flags);
  try {
    return open(path, { create: path === ':memory:', ...access, plugins });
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
  access: Access,
  work: (database: Database) => Result | Promise<Result>,
): Promise<Result> {
  const database = await openDatabase(path, flags, access);
  try {
    return await work(database);
  } finally {
    database.close();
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

/** Types, classes and methods have names too, but only a plugin holds these lists of things. */
function isPlugin(value: unknown): value is Plugin {
  const { name, ...rest } = Object(value) as Record<string, unknown>;
  if (typeof name !== 'string' || 'method' in rest) return false;
  const lists =
    /^(includes|types|patterns|operators|functions|aggregates|casts|classes|families|methods|tableOptions|collations|objectKinds|virtualTables)$/;
  return Object.keys(rest).some((key) => lists.test(key));
}
