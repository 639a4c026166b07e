// The long share of the durability tests: `npm run soak -- [JOB…] [--seed N] [--share S]`.
// See docs/testing.md.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { bundle } from '../test/durability/support/bundle.js';

const MOST_RESIDENT_MB = 400;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: String(Date.now() % 1_000_000) },
    share: { type: 'string', default: '1' },
  },
});
const { seed } = values;
const share = Number(values.share);
assert.ok(/^\d+$/.test(seed), 'the seed is a whole number');
assert.ok(share > 0, 'the share is a number above 0');
const folder = mkdtempSync(join(tmpdir(), 'coppice-soak-'));

function run(program, args, output = 'inherit') {
  const file = bundle(`${program}.ts`, join(folder, `${program}.mjs`));
  const options = { encoding: 'utf8', stdio: ['ignore', output, 'inherit'] };
  return execFileSync(process.execPath, [file, ...args], options);
}

function measure(job, size) {
  const path = join(folder, 'scale.db');
  const figures = run('scale', [job, size, path], 'pipe')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  rmSync(path);
  return figures;
}

const JOBS = {
  power: () => run('soak', ['power', seed, 100_000 * share]),
  io: () => run('soak', ['io', seed, 1, share]),
  interleaving: () => run('soak', ['interleaving', seed, 10_000 * share]),
  processes() {
    const actor = bundle('actor.ts', join(folder, 'actor.mjs'));
    run('process-soak', [actor, seed, 10_000 * share]);
  },
  damage: () => run('soak', ['damage', seed, 2000 * share]),
  fuzz() {
    const env = { ...process.env, SEED: seed, FUZZ_FACTOR: String(20 * share) };
    const vitest = ['node_modules/vitest/vitest.mjs', 'run', 'test/durability/fuzz'];
    execFileSync(process.execPath, vitest, { env, stdio: 'inherit' });
  },
  scale() {
    const [small, large] = [2e6, 2e7].map((rows) => measure('points', rows));
    large.forEach(({ name, value, unit, resident }, at) => {
      const before = small[at].value;
      console.log(`${name}: ${before.toFixed(2)} at 2M, ${value.toFixed(2)} at 20M (${unit})`);
      assert.ok(value < 2 * before, `${name} doubles`);
      assert.ok(resident < MOST_RESIDENT_MB, `${resident} MB were resident by ${name}`);
    });
    console.log(`at most ${Math.ceil(large.at(-1).resident)} MB were resident`);
  },
  'large-file'() {
    const [{ value, resident }] = measure('large-file', 4200);
    console.log(`${value.toFixed(2)} GB read back and checked, in ${Math.ceil(resident)} MB`);
    assert.ok(resident < MOST_RESIDENT_MB, 'too much was resident');
  },
};

try {
  for (const job of positionals.length > 0 ? positionals : Object.keys(JOBS)) {
    assert.ok(Object.hasOwn(JOBS, job), `the jobs are ${Object.keys(JOBS).join(', ')}`);
    console.log(`npm run soak -- ${job} --seed ${seed}${share === 1 ? '' : ` --share ${share}`}`);
    JOBS[job]();
  }
} catch (error) {
  console.error(`${error.message}\nTo see it again, run that job with the last seed named above.`);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
