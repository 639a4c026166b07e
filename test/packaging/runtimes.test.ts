import { expect, test } from 'vitest';
import { COMBINATIONS } from './combinations';
import { Project, tarballs } from './project';

/** The Node that the variable `NODE_22`, say, names; otherwise conda-forge's build. */
async function installNode(major: number): Promise<string> {
  const given = process.env[`NODE_${major}`];
  if (given) return given;
  const home = new Project();
  const source = ['--override-channels', '--channel', 'conda-forge', `nodejs=${major}`];
  await home
    .run('micromamba', 'create', '--yes', '--prefix', home.path('node'), ...source)
    .catch((cause) => {
      throw new Error(
        `Put micromamba on the PATH, or the path of Node ${major} in NODE_${major}.`,
        { cause },
      );
    });
  return home.path('node/bin/node');
}

async function installBun(major: number): Promise<string> {
  const home = new Project();
  await home.install(`bun@${major}`);
  return home.path('node_modules/.bin/bun');
}

/** None is a dependency of the checkout. */
const RUNTIMES = [
  { name: 'Node', major: 20, install: installNode },
  { name: 'Node', major: 22, install: installNode },
  { name: 'Node', major: 24, install: installNode },
  { name: 'Bun', major: 1, install: installBun },
];

test('the same programs give the same results on Node 20, 22 and 24, and on Bun', async () => {
  const project = new Project();
  await project.install(...tarballs(...new Set(COMBINATIONS.flatMap(({ packages }) => packages))));
  const programs = [];
  for (const { program, result } of COMBINATIONS) {
    programs.push(...(await project.compile(program)).map((file) => ({ file, result })));
  }

  for (const { name, major, install } of RUNTIMES) {
    const runtime = await install(major);
    expect(await project.run(runtime, '--version')).toMatch(new RegExp(`^v?${major}\\.`));
    for (const { file, result } of programs) {
      expect(await project.resultOf(file, runtime), `${file} on ${name} ${major}`).toEqual(result);
    }
  }
});
