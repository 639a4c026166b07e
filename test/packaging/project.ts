import { execFile } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { root, workspaces } from '../../scripts/workspaces.js';

/** The environment of a user's shell: nothing that `npm run` adds leads back to the checkout. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|NODE_PATH$|NODE_ENV$)/.test(name),
    ),
  ),
  PATH: process.env
    .PATH!.split(delimiter)
    .filter((folder) => !folder.startsWith(root))
    .join(delimiter),
};

/** Runs a program, and gives what it printed. A failure throws, with all its output. */
export function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout);
    });
  });
}

/** The path of one of the checkout's own tools. */
export function tool(name: string): string {
  return join(root, 'node_modules', '.bin', name);
}

/** The packed files of these packages, by their short names. */
export function tarballs(...names: string[]): string[] {
  return names.map((name) => workspaces.find((workspace) => workspace.name === name)!.tarball);
}

/** An empty npm project outside the checkout, which is removed when the test ends. */
export class Project {
  readonly folder = mkdtempSync(join(tmpdir(), 'coppice-project-'));

  constructor() {
    writeFileSync(this.path('package.json'), '{ "private": true }');
    onTestFinished(() => rmSync(this.folder, { recursive: true, force: true }));
  }

  path(...steps: string[]): string {
    return join(this.folder, ...steps);
  }

  run(program: string, ...args: string[]): Promise<string> {
    return run(this.folder, program, ...args);
  }

  async install(...specifiers: string[]): Promise<void> {
    await this.run('npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...specifiers);
  }

  /**
   * Compiles one of `programs/` as an ES module and as CommonJS, and gives the two files. The
   * compiler is strict, checks the packages' declarations too, and knows neither Node nor the DOM.
   */
  async compile(name: string): Promise<string[]> {
    const sources = [`${name}.mts`, `${name}.cts`];
    for (const source of sources) {
      copyFileSync(join(root, 'test/packaging/programs', `${name}.ts`), this.path(source));
    }
    const compilerOptions = {
      strict: true,
      exactOptionalPropertyTypes: true,
      noUncheckedIndexedAccess: true,
      skipLibCheck: false,
      module: 'Node16',
      target: 'ES2022',
      lib: ['ES2022'],
      types: [],
    };
    writeFileSync(this.path('tsconfig.json'), JSON.stringify({ compilerOptions, files: sources }));
    await this.run(tool('tsc'));
    return [`${name}.mjs`, `${name}.cjs`];
  }

  /** Runs a compiled program, with no `app.db` left from before, and gives what it exports as `result`. */
  async resultOf(file: string, runtime = process.execPath): Promise<unknown> {
    rmSync(this.path('app.db'), { force: true });
    const loaded = file.endsWith('.cjs') ? `require('./${file}')` : `(await import('./${file}'))`;
    writeFileSync(
      this.path(`print-${file}`),
      `Promise.resolve(${loaded}.result).then((result) => console.log(JSON.stringify(result)));`,
    );
    return JSON.parse(await this.run(runtime, `print-${file}`));
  }
}
