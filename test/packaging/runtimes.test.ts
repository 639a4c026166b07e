import { expect, test } from 'vitest';
import { COMBINATIONS } from './combinations';
import { Project, tarballs } from './project';

/** Each runtime's npm package, and how its version starts. None is a dependency of the checkout. */
const RUNTIMES = [
  { name: 'node', major: 20 },
  { name: 'node', major: 22 },
  { name: 'node', major: 24 },
  { name: 'bun', major: 1 },
];

test('the same programs give the same results on Node 20, 22 and 24, and on Bun', async () => {
  const project = new Project();
  await project.install(...tarballs(...new Set(COMBINATIONS.flatMap(({ packages }) => packages))));
  const programs = [];
  for (const { program, result } of COMBINATIONS) {
    programs.push(...(await project.compile(program)).map((file) => ({ file, result })));
  }

  for (const { name, major } of RUNTIMES) {
    const home = new Project();
    await home.install(`${name}@${major}`);
    const runtime = home.path('node_modules/.bin', name);
    expect(await home.run(runtime, '--version')).toMatch(new RegExp(`^v?${major}\\.`));
    for (const { file, result } of programs) {
      expect(await project.resultOf(file, runtime), `${file} on ${name} ${major}`).toEqual(result);
    }
  }
});
