import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../scripts/workspaces.js';
import { Project, run, tool } from './project';

test("the package that new-plugin writes installs, passes its tests, and packs for the command's use", async () => {
  const project = new Project();
  const coppice = (...args: string[]) =>
    project.run(process.execPath, join(root, 'packages/cli/dist/bin.js'), ...args);
  await coppice('new-plugin', 'phrases');
  const folder = project.path('phrases');
  await run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline');
  expect(await run(folder, 'npm', 'test')).toMatch(/pass 2/);
  await run(folder, tool('publint'), '--strict');
  const query = `SELECT 'found' WHERE 'A hazel coppice'::phrase @> 'hazel'`;
  expect(
    await coppice('sql', ':memory:', '--plugin', 'phrases/dist/index.js', '-c', query),
  ).toContain('found');
});
