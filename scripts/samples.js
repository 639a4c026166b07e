// Checks the code samples of the guides and READMEs, or of just the pages given as arguments.
// TypeScript is compiled strictly, then run on the built packages, each program in an empty folder.
// The SQL of a page runs in order, in one new database. A block marked `fragment` is not run.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createSession, loadParser, open } from 'coppice';
import { compile } from './samples/compile.js';
import { blocksOf, pages, programsOf } from './samples/extract.js';
import { instrument } from './samples/instrument.js';
import { root } from './workspaces.js';

const STATED = new URL('samples/stated.js', import.meta.url).href;
/** Inside the checkout, so that a program finds the packages. */
const PROGRAM = join(root, '.samples', 'sample.js');

const chosen = process.argv.length > 2 ? process.argv.slice(2) : pages();
const programs = chosen.flatMap(programsOf);
const faults = compile(programs);
const counts = { programs: 0, results: 0, scripts: 0 };

function runProgram(program) {
  const { script, checks } = instrument(program, STATED);
  writeFileSync(PROGRAM, script);
  const cwd = mkdtempSync(join(tmpdir(), 'coppice-sample-'));
  const options = { cwd, encoding: 'utf8', timeout: 300_000 };
  const { status, stderr } = spawnSync(process.execPath, [PROGRAM], options);
  rmSync(cwd, { recursive: true });
  if (status !== 0) faults.push(`${program.page}:${program.line}: the sample fails.\n${stderr}`);
  counts.programs++;
  counts.results += checks;
}

function runSql(page) {
  const db = open(':memory:');
  const session = createSession(db);
  for (const { code, line } of blocksOf(page, 'sql').filter(({ isFragment }) => !isFragment)) {
    try {
      session.execute(code);
    } catch (error) {
      faults.push(`${page}:${line}: error ${error.code}: ${error.message}`);
    }
    counts.scripts++;
  }
  db.close();
}

mkdirSync(join(PROGRAM, '..'), { recursive: true });
programs.filter(({ isFragment }) => !isFragment).forEach(runProgram);
rmSync(join(PROGRAM, '..'), { recursive: true });
await loadParser();
chosen.forEach(runSql);

for (const fault of faults) console.error(fault);
console.log(
  `Ran ${counts.programs} programs with ${counts.results} stated results, and ${counts.scripts} SQL ` +
    `scripts. Compiled ${programs.length - counts.programs} fragments. Faults: ${faults.length}.`,
);
if (faults.length > 0) process.exitCode = 1;
