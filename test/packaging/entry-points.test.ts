import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { root } from '../../scripts/workspaces.js';
import { run } from './project';

/** For each entry point, a name that it shares with the main one. */
const VIEWS = {
  authoring: 'show',
  datetime: 'Timestamp',
  decimal: 'Decimal',
  functions: 'standardFunctions',
  salvage: 'salvage',
};

/** Prints the names that are one object in `main` and in a view, and those that are two. */
const COMPARE = `
  const shared = views.flatMap(Object.entries).filter(([name]) => name in main);
  const namesIf = (isSame) =>
    shared.filter(([name, value]) => (main[name] === value) === isSame).map(([name]) => name);
  console.log(JSON.stringify({ same: namesIf(true), different: namesIf(false) }));`;

async function expectSameObjects(program: string, type: string, ...flags: string[]) {
  const printed = await run(root, 'node', ...flags, `--input-type=${type}`, '-e', program);
  expect(JSON.parse(printed)).toEqual({
    same: expect.arrayContaining(Object.values(VIEWS)),
    different: [],
  });
}

describe.each(['@coppice/core', 'coppice'])('the entry points of %s', (name) => {
  const loading = (load: string) => {
    const views = Object.keys(VIEWS).map((view) => `${load}('${name}/${view}')`);
    return `const main = ${load}('${name}'); const views = [${views}]; ${COMPARE}`;
  };

  test('give the same objects to import', () =>
    expectSameObjects(loading('await import'), 'module'));

  test('give the same objects to require', () => expectSameObjects(loading('require'), 'commonjs'));

  test('give the same objects in a bundle for browsers', async () => {
    const outfile = join(root, 'node_modules/.cache/entry-points.mjs');
    const stdin = { contents: loading('await import'), resolveDir: root };
    await build({
      stdin,
      bundle: true,
      format: 'esm',
      tsconfigRaw: {},
      outfile,
      logLevel: 'error',
    });
    await expectSameObjects(`await import(${JSON.stringify(pathToFileURL(outfile))})`, 'module');
  });

  test('mark a helper as deprecated in the main one alone', () => {
    const path = join(root, 'program.ts').replaceAll('\\', '/');
    const program = `
      import { show as old, Decimal } from '${name}';
      import { show } from '${name}/authoring';
      import { numeric } from '${name}/decimal';
      export const value: Decimal = numeric.parse(show(1) + old(2));`;
    const read = (file: string) => (file === path ? program : ts.sys.readFile(file));
    const service = ts.createLanguageService({
      getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, strict: true, types: [] }),
      getCurrentDirectory: () => root,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      getScriptFileNames: () => [path],
      getScriptSnapshot: (file) => ts.ScriptSnapshot.fromString(read(file) ?? ''),
      getScriptVersion: () => '1',
      fileExists: (file) => read(file) !== undefined,
      readFile: read,
      realpath: ts.sys.realpath,
    });
    expect(service.getSemanticDiagnostics(path).map(({ messageText }) => messageText)).toEqual([]);
    const marked = service
      .getSuggestionDiagnostics(path)
      .filter(({ reportsDeprecated }) => reportsDeprecated)
      .map(({ start, length }) => program.slice(start, start + length));
    expect(marked.length).toBeGreaterThan(0);
    expect(marked.filter((text) => !text.endsWith('old'))).toEqual([]);
  });
});
