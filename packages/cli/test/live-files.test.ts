import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { int4, open, readLog } from '@coppice/core';
import { expect, onTestFinished, test } from 'vitest';
import { bin, failureOf, workplace } from './run';

const busyWriter = fileURLToPath(new URL('programs/busy-writer.js', import.meta.url));

function start(...args: string[]): ChildProcessWithoutNullStreams {
  const child = spawn(process.execPath, args);
  onTestFinished(() => void child.kill('SIGKILL'));
  return child;
}

async function reply(child: ChildProcessWithoutNullStreams, statement: string): Promise<string> {
  child.stdin.write(`${statement};\n`);
  const [line] = await once(child.stdout, 'data');
  return JSON.parse(String(line)).rows[0][0];
}

async function finish(child: ChildProcessWithoutNullStreams): Promise<void> {
  child.stdin.end();
  expect(await once(child, 'exit')).toEqual([0, null]);
}

test('every command that only reads works beside an open transaction, and does not see it', async () => {
  const { batch, path } = workplace({
    'p.csv': 'name,lng,lat\nkept,10,60\n',
    's.geojson': JSON.stringify({
      type: 'FeatureCollection',
      features: [
        {
          type: 'Feature',
          properties: { name: 'kept' },
          geometry: {
            type: 'Polygon',
            coordinates: [
              [
                [0, 0],
                [2, 0],
                [2, 2],
                [0, 0],
              ],
            ],
          },
        },
      ],
    }),
  });
  await batch('import a.db p.csv', 'import a.db s.geojson');
  const writer = start(bin, 'sql', path('a.db'), '--json');
  await reply(writer, "UPDATE p SET name = 'kept' RETURNING name");
  writer.stdin.write('BEGIN;\n');
  await once(writer.stdout, 'data');
  await reply(writer, "UPDATE p SET name = 'pending' RETURNING name");

  const listing = [
    'dump a.db',
    'export a.db p',
    'near a.db p 10,60',
    'within a.db p 9,59,11,61',
    'at a.db s 1.5,0.5',
  ];
  const others = ['check a.db', 'info a.db', 'wal a.db', 'plot a.db p_location_idx'];
  const copying = ['backup a.db b.db', 'salvage a.db c.db', 'init d.db --template a.db'];
  for (const { status, stderr } of await batch(...others, ...copying))
    expect(status, stderr).toBe(0);
  const query = ['export', 'a.db', '--query', 'TABLE p'];
  for (const { stdout, stderr } of await batch(
    ...listing,
    query,
    'dump b.db',
    'dump c.db',
    'dump d.db',
  )) {
    expect(stdout, stderr).toContain('kept');
    expect(stdout).not.toContain('pending');
  }
  await finish(writer);
});

test('beside a busy writer, a command reads one commit, and the log never seems damaged', async () => {
  const { batch, path } = workplace();
  const writer = start(busyWriter, path('a.db'));
  await once(writer.stdout, 'data');
  const sizes = new Set<number>();
  for (let round = 0; round < 4; round++) {
    const outcomes = await batch('dump a.db --copy', 'info a.db', 'check a.db', 'wal a.db');
    for (const { status, stderr } of outcomes) expect(status, stderr).toBe(0);
    const [a, b] = outcomes[0].stdout.match(/^(\d+\n)+/gm) ?? [];
    expect(a).toBe(b);
    sizes.add(String(a).length);
    const [first, second] = outcomes[1].stdout.match(/[\d,]+ rows/g) ?? [];
    expect(first ?? 'missing').toBe(second);
    for (let read = 0; read < 100; read++) readLog(path('a.db'));
  }
  expect(sizes.size).toBeGreaterThan(1);
  await finish(writer);
});

test('wal still reports damage in a log that nobody is writing', async () => {
  const { batch, path } = workplace();
  const db = open(path('a.db'));
  const table = db.createTable('t', { n: int4 });
  for (let n = 0; n < 20; n++) table.insert({ n });
  writeFileSync(path('b.db'), readFileSync(path('a.db')));
  writeFileSync(path('b.db-wal'), readFileSync(path('a.db-wal')).fill(7, 600, 700));
  db.close();
  expect(failureOf((await batch('wal b.db'))[0])).toContain('XX001');
});

test('sql --read-only sees the latest commit in each statement', async () => {
  const { path } = workplace();
  const db = open(path('a.db'));
  const table = db.createTable('t', { n: int4 });
  const shell = start(bin, 'sql', path('a.db'), '--read-only', '--json');
  expect(await reply(shell, 'SELECT count(*) FROM t')).toBe('0');
  table.insert({ n: 1 });
  expect(await reply(shell, 'SELECT count(*) FROM t')).toBe('1');
  await finish(shell);
  db.close();
});

test('commands write beside a shared writer, and a refusal names the flag that helps', async () => {
  const { batch, path } = workplace({ 'u.csv': 'n\n1\n', 'add.sql': 'INSERT INTO t VALUES (1)' });
  const db = open(path('a.db'), { shared: true });
  const table = db.createTable('t', { n: int4 });
  const commands = ['sql a.db -f add.sql', 'import a.db u.csv', 'vacuum a.db --compact'];
  for (const outcome of await batch(...commands))
    expect(failureOf(outcome)).toMatch(/55006[^]*--wait.*add --shared/);
  db.begin();
  for (const outcome of await batch(...commands.map((one) => `${one} --shared --wait 10`)))
    expect(failureOf(outcome)).toMatch(/55P03[^]*a longer --wait/);
  const patient = batch(...commands.map((one) => `${one} --shared --wait 60000`));
  setTimeout(() => db.commit(), 100);
  for (const { status, stderr } of await patient) expect(status, stderr).toBe(0);
  expect([table.count(), db.table('u').count()]).toEqual([1, 1]);
  db.close();

  const alone = open(path('a.db'));
  const [refused, malformed] = await batch(
    'vacuum a.db --shared --wait 0',
    'vacuum a.db --wait 1s',
  );
  expect(failureOf(refused)).toMatch(/55006[^]*must open the file as shared/);
  expect(failureOf(malformed)).toContain('milliseconds');
  setTimeout(() => alone.close(), 100);
  expect((await batch('vacuum a.db --wait 60000'))[0].status).toBe(0);
});

test.each([{ readOnly: true }, { shared: true }])(
  'sql leaves a new, empty file that is open with %o',
  async (options) => {
    const { path } = workplace();
    const shell = start(bin, 'sql', path('a.db'), '--shared', '--json');
    await reply(shell, 'SELECT 1');
    const db = open(path('a.db'), options);
    await finish(shell);
    expect(existsSync(path('a.db'))).toBe(true);
    db.close();
  },
);

test('a backup is as private as its original, and overwrites nothing', async () => {
  const { batch, path } = workplace({ 'taken.db': 'precious' });
  open(path('a.db')).close();
  chmodSync(path('a.db'), 0o600);
  const [made, taken, missing] = await batch(
    'backup a.db b.db',
    'backup a.db taken.db',
    'backup no.db c.db',
  );
  expect(made.status, made.stderr).toBe(0);
  expect(statSync(path('b.db')).mode).toBe(statSync(path('a.db')).mode);
  expect(failureOf(taken)).toContain('already exists');
  expect(readFileSync(path('taken.db'), 'utf8')).toBe('precious');
  expect(failureOf(missing)).toContain('does not exist');
  expect(existsSync(path('c.db'))).toBe(false);
});
