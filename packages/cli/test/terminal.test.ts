// Help, colour, progress, the prompt, closed pipes and Ctrl-C.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { COMMANDS } from '../src/command-list';
import { bin, workplace } from './run';

const asTerminal = fileURLToPath(new URL('programs/as-terminal.js', import.meta.url));
const MANY = `n,lat,lng\n${'1,2,3\n'.repeat(400_000)}`;

/** Starts the command at a terminal. `shows` waits until the screen has some text, and clears it. */
function atTerminal(
  cwd: string,
  args: string[],
  variables = {},
): { child: ChildProcessWithoutNullStreams; shows(text: string): Promise<string> } {
  const env = { TERM: 'xterm', COPPICE_HISTORY: 'history', ...variables };
  const child = spawn(process.execPath, [asTerminal, ...args], { cwd, env });
  let screen = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (screen += data));
  return {
    child,
    async shows(text) {
      await expect.poll(() => screen, { timeout: 100_000, interval: 5 }).toContain(text);
      const shown = screen;
      screen = '';
      return shown;
    },
  };
}

test('every command has help with an example, and a place in the manual', async () => {
  const manual = readFileSync(new URL('../../../docs/cli.md', import.meta.url), 'utf8');
  (await workplace().batch(...COMMANDS.map(({ name }) => `${name} --help`))).forEach(
    ({ status, stdout }, at) => {
      const { name } = COMMANDS[at];
      expect([status, stdout]).toEqual([0, expect.stringMatching(RegExp(`\\$ .*coppice ${name}`))]);
      expect(manual).toContain(`\`${name}`);
    },
  );
});

test('the prompt takes several lines, survives errors and Ctrl-C, and remembers', async () => {
  const { path } = workplace({ history: 'SELECT 6 * 7;\n' });
  const { child, shows } = atTerminal(path('.'), ['sql', ':memory:']);
  const type = (keys: string, awaited: string): Promise<string> => {
    child.stdin.write(keys);
    return shows(awaited);
  };
  await shows('memory=> ');
  await type('\x1b[A\r', '42');
  await type('SELECT\r', 'memory-> ');
  expect(await type('oops;\r', '^')).toContain('\x1b[31merror:');
  await type("SELECT 'never\r", 'memory-> ');
  await type('\x03', 'memory=> ');
  await type('BEGIN;\r', 'memory=*> ');
  child.stdin.end('\\q\r');
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(readFileSync(path('history'), 'utf8')).toBe('SELECT 6 * 7;\nSELECT oops;\nBEGIN;\n\\q\n');
});

test('NO_COLOR turns colour off at a terminal', async () => {
  const { shows } = atTerminal(workplace().path('.'), ['info', 'a.db'], { NO_COLOR: '1' });
  expect(await shows('a.db')).toMatch(/^error: /);
});

test.skipIf(process.platform === 'win32')(
  'Ctrl-C under the progress bar leaves no new database, and an old one as it was',
  async () => {
    const { path, batch } = workplace({ 'many.csv': MANY, 'few.csv': 'n\n7\n' });
    await batch('import old.db few.csv');
    for (const [db, stage] of [
      ['new.db', 'Reading'],
      ['old.db', 'Storing'],
    ]) {
      const args = ['import', db, 'many.csv', '--table', 'few', '--replace'];
      const { child, shows } = atTerminal(path('.'), args);
      expect(await shows(stage)).toMatch(/░+ \d+%/);
      child.kill('SIGINT');
      expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
    }
    expect(readdirSync(path('.')).filter((name) => name.startsWith('new'))).toEqual([]);
    expect(await batch('export old.db', 'check old.db')).toMatchObject([
      { stdout: 'n\n7\n' },
      { status: 0 },
    ]);
  },
);

test('a reader that leaves early ends the command quietly', async () => {
  const query = 'SELECT generate_series(1, 100000)';
  for (const args of [
    ['export', ':memory:', '--query', query],
    ['sql', ':memory:', '--csv', '-c', query],
  ]) {
    const child = spawn(process.execPath, [bin, ...args]);
    let messages = '';
    child.stderr.on('data', (data) => (messages += data));
    child.stdout.once('data', () => child.stdout.destroy());
    expect([await once(child, 'close'), messages]).toEqual([[0, null], '']);
  }
});
