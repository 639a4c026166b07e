import { readFileSync } from 'node:fs';
import { publint } from 'publint';
import { describe, expect, test } from 'vitest';
import { manifestOf, root, workspaces } from '../../scripts/workspaces.js';
import { Project, run, tool } from './project';

/** Holds a packed package to publint, with warnings as errors, and to Are The Types Wrong. */
async function lint(tarball: string): Promise<void> {
  const { buffer } = new Uint8Array(readFileSync(tarball));
  const { messages } = await publint({ pack: { tarball: buffer }, level: 'warning' });
  expect(messages).toEqual([]);
  await run(root, tool('attw'), tarball, '--no-definitely-typed');
}

describe.each(workspaces)('$manifest.name', ({ name, manifest, tarball }) => {
  test('passes publint and Are The Types Wrong', () => lint(tarball));

  test('has no side effects, exact exports, and core only as a peer', () => {
    expect(manifest.sideEffects).toBe(false);
    expect(Object.keys(manifest.exports).join()).not.toContain('*');
    expect(manifest.dependencies?.['@coppice/core']).toBeUndefined();
    if (name !== 'core') expect(manifest.peerDependencies['@coppice/core']).toBe('>=0.1.0 <1');
  });

  test('ships its build, a README and the licence, and nothing else', async () => {
    const paths = (await run(root, 'tar', '-tzf', tarball)).trim().split('\n');
    const top = new Set(paths.map((path) => path.split('/')[1]));
    expect([...top].sort()).toEqual(['LICENSE', 'README.md', 'dist', 'package.json']);
  });
});

describe('coppice', () => {
  const libraries = workspaces.filter(({ name }) => name !== 'cli' && name !== 'testkit');

  test('passes publint and Are The Types Wrong', async () => {
    const project = new Project();
    await run(root, 'npm', 'pack', '--ignore-scripts', '--pack-destination', project.folder);
    await lint(project.path(`coppice-${manifestOf(root).version}.tgz`));
  });

  test('depends on what the packages that it bundles depend on', () => {
    const outside = workspaces
      .flatMap(({ manifest }) => Object.entries(manifest.dependencies ?? {}))
      .filter(([name]) => !name.startsWith('@coppice/'));
    expect(manifestOf(root).dependencies).toEqual(Object.fromEntries(outside));
  });

  test('exports all that the libraries do, and opens with all their plugins', async () => {
    const coppice = await import('../../dist/index.js');
    const db = coppice.open(':memory:');
    const loaded = db.registry.plugins.map(({ name }: { name: string }) => name);
    for (const { manifest } of libraries) {
      for (const [name, value] of Object.entries(await import(manifest.name))) {
        expect(Object.keys(coppice)).toContain(name);
        if (isPlugin(value)) expect(loaded).toContain(value.name);
      }
    }
    db.close();
  });
});

function isPlugin(value: unknown): value is { name: string } {
  const lists = ['types', 'functions', 'methods', 'collations', 'includes', 'objectKinds'];
  return typeof value === 'object' && 'name' in value! && lists.some((list) => list in value);
}
