import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { withExamples } from '../examples';
import { findSources } from '../new-plugin/sources';
import { pluginFiles } from '../new-plugin/template';
import { Failure } from '../terminal/errors';
import { note } from '../terminal/output';

const PACKAGE_NAME = /^(?=.{1,214}$)(@[a-z\d][a-z\d._-]*\/)?[a-z\d][a-z\d._-]*$/;

export function define(command: Command): void {
  withExamples(
    command,
    'coppice new-plugin coppice-phrases',
    'coppice new-plugin . --name @acme/phrases',
  )
    .argument('<dir>', 'the folder to write; it must be new or empty')
    .option('--name <package>', "the package's name; by default, the folder's")
    .action(run);
}

function run(folder: string, { name = basename(resolve(folder)) }: { name?: string }): void {
  if (!PACKAGE_NAME.test(name)) {
    const hint = 'Give --name one of lower-case letters, digits and hyphens.';
    throw new Failure(`"${name}" is not a name that npm takes`, hint);
  }
  if (existsSync(folder) && !isEmptyFolder(folder))
    throw new Failure(
      `${folder} already exists, and is not an empty folder`,
      'Choose another name.',
    );

  mkdirSync(folder, { recursive: true });
  const sources = findSources(folder);
  for (const [path, content] of Object.entries(pluginFiles(name, sources))) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content, { flag: 'wx' });
  }
  note(`Wrote the package ${name} in ${folder}. There, run: npm install && npm test`);
  for (const advice of sources.advice) note(advice);
}

function isEmptyFolder(path: string): boolean {
  return statSync(path).isDirectory() && readdirSync(path).every((name) => name === '.git');
}
