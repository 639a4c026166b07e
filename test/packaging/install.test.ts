import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, workspaces } from '../../scripts/workspaces.js';
import { COMBINATIONS } from './combinations';
import { Project, tarballs } from './project';

function entryPointsOf({ name, exports }: { name: string; exports: object }): string[] {
  return Object.keys(exports).flatMap((path) =>
    path.endsWith('.json') ? [] : name + path.slice(1),
  );
}

test.each(COMBINATIONS)(
  '$program compiles strictly and runs as ESM and CommonJS with only $packages',
  async ({ program, packages, result }) => {
    const project = new Project();
    await project.install(...tarballs(...packages));
    expect(readdirSync(project.path('node_modules/@coppice'))).toEqual(packages);
    for (const file of await project.compile(program)) {
      expect(await project.resultOf(file)).toEqual(result);
    }
  },
);

test('two copies of core work together in one program', async () => {
  const project = new Project();
  await project.install(...tarballs('core', 'am-gist', 'types-range'));
  cpSync(project.path('node_modules/@coppice/core'), project.path('node_modules/other-core'), {
    recursive: true,
  });
  for (const file of await project.compile('two-cores')) {
    expect(await project.resultOf(file)).toEqual({
      areTwo: true,
      found: 'high',
      refusals: ['23P01', '22000'],
      problems: [],
    });
  }
});

test('every package loads with the same exports both ways, and the command runs', async () => {
  const project = new Project();
  await project.install(...workspaces.map(({ tarball }) => tarball));
  for (const name of workspaces.flatMap(({ manifest }) => entryPointsOf(manifest))) {
    const print = 'console.log(Object.keys(loaded).sort().join())';
    const imported = await project.run(
      'node',
      '-e',
      `import('${name}').then((loaded) => ${print})`,
    );
    expect(await project.run('node', '-e', `const loaded = require('${name}'); ${print}`)).toBe(
      imported,
    );
  }
  await project.run('npx', '--no', 'coppice', 'init', 'app.db');
  expect(readdirSync(project.folder)).toContain('app.db');
});

test('the example plugins build against the tarballs, and pass their tests', async () => {
  const project = new Project();
  cpSync(join(root, 'examples/plugins'), project.folder, { recursive: true });
  await project.install('--no-save', ...tarballs('core', 'am-gist', 'am-spgist', 'testkit'));
  expect(await project.run('npm', 'test')).toMatch(/ pass [1-9]/);
});
