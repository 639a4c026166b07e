// Runs the benchmark: `npm run bench`, or some rows of it: `npm run bench -- "gist.*uniform"`.
// Each suite runs in a process of its own, so that none inherits another's heap.
import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { formatHeader, formatRow, isMissed } from './support/report.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rows: { type: 'string', default: '1000000' },
    json: { type: 'string' },
    list: { type: 'boolean', default: false },
    profile: { type: 'boolean', default: false },
  },
});
const here = fileURLToPath(new URL('.', import.meta.url));
const pattern = new RegExp(positionals.join('|'), 'i');

if (!existsSync(`${here}node_modules/.package-lock.json`)) {
  console.error('Installing the peers. better-sqlite3 may compile for a few minutes…');
  const { status } = spawnSync('npm ci', { cwd: here, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const machine = `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}`;
if (!values.list) console.log(`${machine}\n\n${formatHeader()}`);

const results = [];
for (const file of readdirSync(`${here}suites`).sort()) {
  const { rows } = await import(`./suites/${file}`);
  const names = rows.map((row) => row.name).filter((name) => pattern.test(name));
  if (values.list) names.forEach((name) => console.log(name));
  if (values.list || names.length === 0) continue;

  const child = fork(`${here}support/suite-process.js`, [file, pattern.source], {
    env: { ...process.env, BENCH_ROWS: values.rows },
    execArgv: [
      '--expose-gc',
      '--max-old-space-size=12000',
      ...(values.profile ? ['--cpu-prof'] : []),
    ],
  });
  child.on('message', (result) => {
    results.push(result);
    console.log(formatRow(result));
  });
  const [status] = await once(child, 'exit');
  if (status !== 0) process.exit(status ?? 1);
}

if (!values.list) {
  if (results.length === 0) {
    console.error(`No row matches ${pattern}. "npm run bench -- --list" shows them all.`);
    process.exit(1);
  }
  console.log(`\n${results.length} rows, ${results.filter(isMissed).length} over their target.`);
  if (values.json) writeFileSync(values.json, `${JSON.stringify({ machine, results }, null, 2)}\n`);
}
