import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { root } from '../../scripts/workspaces.js';
import { Project } from './project';

test('the last commit, installed from git, is a typed package with every plugin loaded', async () => {
  const project = new Project();
  await project.install(`git+${pathToFileURL(root).href}`);
  expect(existsSync(project.path('node_modules/@coppice'))).toBe(false);

  for (const file of await project.compile('everything')) {
    expect(await project.resultOf(file)).toEqual({
      nearest: { x: 8, y: 9 },
      young: 'Hazel',
      old: [{ name: 'Oak' }],
      inCatalog: 1,
      pageSize: 8192,
      problems: [],
    });
  }
  await project.run('npx', '--no', 'coppice', 'init', 'new.db');
  expect(existsSync(project.path('new.db'))).toBe(true);
});
