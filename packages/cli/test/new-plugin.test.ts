import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { failureOf, workplace } from './run';

// That the package builds and passes is for the packaging tests to say.
test('new-plugin names a package after its folder, and overwrites nothing', async () => {
  const { batch, path } = workplace({ taken: 'mine' });
  const [made, again, onFile, badName, scoped] = await batch(
    'new-plugin a/phrases',
    'new-plugin a/phrases',
    'new-plugin taken',
    ['new-plugin', 'My Plugin'],
    'new-plugin b --name @acme/b',
  );
  const nameIn = (folder: string) =>
    JSON.parse(readFileSync(path(`${folder}/package.json`), 'utf8')).name;
  expect([made.status, scoped.status]).toEqual([0, 0]);
  expect([nameIn('a/phrases'), nameIn('b')]).toEqual(['phrases', '@acme/b']);
  for (const refused of [again, onFile])
    expect(failureOf(refused)).toContain('not an empty folder');
  expect(failureOf(badName)).toContain('--name');
  expect(readdirSync(path('.')).sort()).toEqual(['a', 'b', 'taken']);
});
