// Installs and builds whatever is missing, so that any npm script works first in a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** Runs a command quietly, and shows its output only if it fails. */
function run(command) {
  const env = { ...process.env, TURBO_TELEMETRY_DISABLED: '1' };
  const { status, stdout, stderr } = spawnSync(command, { shell: true, env, encoding: 'utf8' });
  if (status === 0) return;
  console.error(`${stdout}${stderr}\n"${command}" failed.`);
  process.exit(status ?? 1);
}

const installed = 'node_modules/.package-lock.json';
if (!existsSync(installed) || statSync(installed).mtimeMs < statSync('package-lock.json').mtimeMs) {
  console.error('Installing dependencies…');
  run('npm ci --include=dev --ignore-scripts');
}

// What is slow is built on request: all declarations, the root package's alone, builds for browsers.
const tasks = ['build', 'bundle'];
if (process.argv.includes('--types')) tasks.push('build:types', 'bundle:types');
if (process.argv.includes('--browser')) tasks.push('bundle:browser');
if (process.argv.includes('--package')) tasks.push('bundle:types');
run(`npx --no -- turbo run ${tasks.join(' ')} --output-logs=errors-only`);
