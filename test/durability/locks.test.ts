import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { int4, open, text } from '@coppice/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { codeOf, crashCopy, errorOf, openChecked, temporaryPath } from '../support/databases';
import {
  bundleOpener,
  container,
  database,
  end,
  isAllowed,
  keptLogs,
  signal,
  start,
  tell,
  unshared,
  upTo,
} from './support/openers';

const { program } = bundleOpener();
const hasContainers = isAllowed(container('elsewhere'));
const filesBeside = (path: string) => fs.readdirSync(dirname(path), { recursive: true });

async function holder(path: string, options = {}, wrapper: string[] = []) {
  const child = start([program], wrapper);
  expect(await tell(child, 'open', path, options)).toBe('done');
  return child;
}

/** Requires that the file opens at once with this many rows, and that it closes without a trace. */
function expectFree(path: string, rows: number): void {
  const db = open(path);
  expect([db.table('t').count(), db.check()]).toEqual([rows, []]);
  db.close();
  expect(filesBeside(path)).toEqual(['test.db']);
}

describe.runIf(hasContainers)('a holder in another container', () => {
  test.each(['exit', 'throw', 'SIGTERM', 'SIGKILL'])(
    'keeps others out until it ends by %s',
    async (way) => {
      const command = way.startsWith('SIG') ? ['signal', way] : [way];
      const path = database();
      const child = await holder(path, {}, container('elsewhere'));
      await tell(child, 'insert', 1);
      expect(errorOf(() => open(path)).message).toContain('of another container');
      await end(child, ...command);
      expectFree(path, 1);
    },
  );

  test('is replaced by its successor, which has the same process id, on a long path', async () => {
    const folder = join(dirname(temporaryPath()), 'a'.repeat(200), 'b'.repeat(200));
    fs.mkdirSync(folder, { recursive: true });
    const path = database(0, join(folder, 'test.db'));
    for (const host of ['first', 'second']) {
      const child = await holder(path, {}, container(host));
      await tell(child, 'insert', 1);
      expect(codeOf(() => open(path))).toBe('55006');
      await end(child, 'signal', 'SIGKILL');
    }
    expectFree(path, 2);
  });

  test('is known to live and to die if only the host name differs', async () => {
    const path = database();
    const child = await holder(path, {}, unshared('hostname renamed', '--uts'));
    expect(errorOf(() => open(path)).hint).toContain('Close it there first');
    await end(child, 'signal', 'SIGKILL');
    expectFree(path, 0);
  });
});

describe.each([
  { place: 'this container', wrapper: [], isPossible: process.platform !== 'win32' },
  { place: 'another container', wrapper: container('elsewhere'), isPossible: hasContainers },
])('in $place', ({ wrapper, isPossible }) => {
  test.runIf(isPossible)('a holder that is busy or stopped is never displaced', async () => {
    const path = database();
    const child = await holder(path, {}, wrapper);
    const flag = temporaryPath('flag');
    fs.writeFileSync(flag, '');
    expect(await tell(child, 'block', flag)).toBe('blocked');
    // Each attempt asks three times, so this is more than a socket's backlog holds.
    expect(new Set(upTo(200).map(() => codeOf(() => open(path))))).toEqual(new Set(['55006']));
    signal(child, 'SIGSTOP');
    expect(codeOf(() => open(path, { wait: 100 }))).toBe('55006');
    signal(child, 'SIGCONT');
    const unblocked = new Promise((resolve) => child.once('message', resolve));
    fs.rmSync(flag);
    await unblocked;
    await tell(child, 'insert', 1);
    expect(await tell(child, 'close')).toBe('done');
    expectFree(path, 1);
  });

  test.runIf(isPossible)(
    'the turn stays with a stopped writer, and leaves a dead one',
    async () => {
      const path = database();
      const child = await holder(path, { shared: true }, wrapper);
      const table = openChecked({ shared: true, wait: 150 }, path).table('t');
      for (const command of [['insert', 1], ['begin'], ['insert', 2]])
        await tell(child, ...command);
      signal(child, 'SIGSTOP');
      expect(codeOf(() => table.insert({ n: 3 }))).toBe('55P03');
      signal(child, 'SIGCONT');
      await end(child, 'signal', 'SIGKILL');
      table.insert({ n: 4 });
      expect(table.all()).toEqual([{ n: 1 }, { n: 4 }]);
    },
  );

  test.runIf(isPossible)('a reader holds logs back only while it lives', async () => {
    const path = database(10);
    const db = openChecked({}, path);
    const reader = await holder(path, { readOnly: true }, wrapper);
    await tell(reader, 'hold');
    const endEpoch = () => (db.table('t').insert({ n: 0 }), db.checkpoint());
    upTo(3).forEach(endEpoch);
    expect(keptLogs(path)).toHaveLength(3);
    await end(reader, 'signal', 'SIGKILL');
    endEpoch();
    expect(keptLogs(path)).toEqual([]);
  });
});

test("a cluster's worker holds the lock itself, and not through its primary", async () => {
  const path = database();
  const primary = start([program, 'cluster'], hasContainers ? container('elsewhere') : []);
  expect(await tell(primary, 0, 'open', path, { shared: true })).toBe('done');
  expect(await tell(primary, 1, 'open', path, { shared: true })).toBe('done');
  for (const worker of [0, 1, 0]) await tell(primary, worker, 'insert', worker);
  expect(await tell(primary, 0, 'signal', 'SIGKILL')).toBe('dead');
  expect(codeOf(() => open(path))).toBe('55006');
  expect(await tell(primary, 1, 'numbers')).toEqual([0, 1, 0]);
  expect(await tell(primary, 1, 'signal', 'SIGKILL')).toBe('dead');
  expectFree(path, 3);
});

test('many openers that come and go at once leave one file behind', async () => {
  const path = database();
  const openers = upTo(5).map(() => start([program]));
  const rounds = 12;
  for (let round = 0; round < rounds; round++) {
    const writing = round % 2 === 0 ? { shared: true } : {};
    const answers = openers.map((child, at) => {
      const options = { ...(at < 3 ? writing : { readOnly: true }), sync: false, wait: 60_000 };
      return tell(child, 'visit', 2, path, options);
    });
    expect(new Set(await Promise.all(answers))).toEqual(new Set(['done']));
    expect(filesBeside(path)).toEqual(['test.db']);
  }
  expectFree(path, rounds * 3 * 2);
});

test.runIf(process.platform === 'linux')(
  'an opener binds its socket even if the folder is replaced as it arrives',
  () => {
    const path = database();
    const { openSync } = fs;
    const spy = vi.spyOn(fs, 'openSync').mockImplementation((file, ...rest) => {
      const descriptor = openSync(file, ...rest);
      if (!String(file).endsWith('-lock')) return descriptor;
      spy.mockRestore();
      fs.rmdirSync(file);
      fs.mkdirSync(file);
      return descriptor;
    });
    onTestFinished(() => spy.mockRestore());
    openChecked({}, path);
    expect(fs.readdirSync(`${path}-lock`)).toContainEqual(expect.stringMatching(/^socket,/));
  },
);

test.each([{ shared: true }, { readOnly: true }])(
  'a writer that comes just after an opener is not taken for one that crashed: %o',
  (options) => {
    const path = database();
    const { truncateSync } = fs;
    const enter = vi.spyOn(fs, 'truncateSync').mockImplementation((...values) => {
      truncateSync(...values);
      enter.mockRestore();
      const other = openChecked({ shared: true }, path);
      other.createTable('u', { n: int4 }, { persistence: 'unlogged' }).insert({ n: 1 });
    });
    onTestFinished(() => enter.mockRestore());
    expect(openChecked(options, path).table('u').all()).toEqual([{ n: 1 }]);
  },
);

test("a reader that finds a dead writer's temporary table keeps its snapshots", () => {
  const live = database(2);
  openChecked({}, live).createTable('own', { n: int4 }, { persistence: 'temporary' });
  const path = crashCopy(live);
  const reader = openChecked({ readOnly: true }, path);
  const snapshot = reader.snapshot();
  openChecked({}, path).table('t').insert({ n: 2 });
  expect([reader, snapshot].map((db) => db.table('t').count())).toEqual([3, 2]);
});

/** A crashed file with 3,000 rows in `t`, and some in the unlogged `u`. */
function crashedWithUnlogged(): string {
  const live = database(2999);
  const db = openChecked({}, live);
  const rows = upTo(3000).map((n) => ({ n }));
  db.createTable('u', { n: int4 }, { persistence: 'unlogged' }).insertMany(rows);
  db.checkpoint();
  db.table('u').insertMany(rows);
  db.table('t').insert({ n: 2999 });
  return crashCopy(live);
}

test.each([{}, { shared: true }, { checkpoints: true }, { cacheSize: 0 }])(
  'a reader that finds unlogged rows after a crash keeps its snapshots: %o',
  ({ checkpoints, ...options }: { checkpoints?: boolean; cacheSize?: number }) => {
    const path = crashedWithUnlogged();
    const reader = openChecked({ readOnly: true, cacheSize: options.cacheSize }, path);
    const snapshot = reader.snapshot();
    const counts = () =>
      [reader, snapshot].map((db) => ['t', 'u'].map((name) => db.table(name).all().length));
    const writer = openChecked(options, path);
    for (const n of [1, 2]) {
      for (const name of ['t', 'u']) writer.table(name).insert({ n });
      if (checkpoints) writer.vacuum({ compact: true });
      expect(counts()).toEqual([
        [3000 + n, n],
        [3000, 0],
      ]);
    }
    expect(snapshot.check()).toEqual([]);
  },
);

test('after a crash, no writer comes before the one that empties the unlogged tables', () => {
  const path = crashedWithUnlogged();
  const { truncateSync } = fs;
  let insert = (): unknown => undefined;
  let early: string | undefined;
  const enter = vi.spyOn(fs, 'truncateSync').mockImplementation((...values) => {
    truncateSync(...values);
    enter.mockRestore();
    const second = openChecked({ shared: true }, path);
    early = codeOf((insert = () => second.table('u').insert({ n: -1 })));
  });
  onTestFinished(() => enter.mockRestore());
  const first = openChecked({ shared: true }, path);
  expect(early).toBe('55P03');
  insert();
  expect(first.table('u').all()).toEqual([{ n: -1 }]);
});

test('the first writer after a crash gives up the turn, also with nothing to tidy', () => {
  const live = database(1);
  openChecked({}, live).table('t').insert({ n: 1 });
  const path = crashCopy(live);
  openChecked({ shared: true }, path);
  expect(openChecked({ shared: true }, path).table('t').insert({ n: 2 })).toBe(3);
});

test('a wait for the turn refuses what is not a signal', async () => {
  const options = { signal: new AbortController() as never, wait: 1 };
  await expect(openChecked().inTurn(() => 1, options)).rejects.toMatchObject({ code: '22023' });
});

test('a slow reader makes the logs grow only to their limit, is told, and reads again', async () => {
  const keptLogSize = 300_000;
  const path = database(5000);
  const db = openChecked({ keptLogSize, sync: false }, path);
  const reader = await holder(path, { readOnly: true, cacheSize: 0 });
  await tell(reader, 'hold');
  let most = 0;
  for (let n = 1; n <= 20; n++) {
    db.table('t').where('n', '>=', 0).update({ n });
    db.checkpoint();
    // The newest log is kept whatever its size.
    const sizes = keptLogs(path);
    most = Math.max(most, sizes.reduce((a, b) => a + b, 0) - Math.max(0, ...sizes));
    if (n === 1) expect(await tell(reader, 'heldNumbers')).toEqual(upTo(5000));
  }
  expect(most).toBeLessThanOrEqual(keptLogSize);
  expect(await tell(reader, 'numbers')).toEqual(upTo(5000).fill(20));
  expect(await tell(reader, 'heldNumbers')).toBe('72000');
  expect(await tell(reader, 'hint')).toContain('keptLogSize');
  await tell(reader, 'release');
  db.table('t').insert({ n: 0 });
  expect(await tell(reader, 'count')).toBe(5001);
});

test("a reader's memory stays within its cache beside a large writer", async () => {
  const MEBIBYTE = 1024 * 1024;
  const path = temporaryPath();
  const db = openChecked({ sync: false }, path);
  const table = db.createTable('t', { n: int4, body: text });
  const reader = start(['--expose-gc', program]);
  await tell(reader, 'open', path, { readOnly: true, cacheSize: MEBIBYTE });
  const before = (await tell(reader, 'memory')) as number;
  const expectSmall = async () =>
    expect(await tell(reader, 'memory')).toBeLessThan(before + 5 * MEBIBYTE);

  // 30 MB are written, and then written over while the reader holds on to them.
  for (let n = 0; n < 100; n++)
    table.insertMany(upTo(200).map(() => ({ n, body: 'a'.repeat(1500) })));
  expect(await tell(reader, 'count')).toBe(20_000);
  await expectSmall();
  await tell(reader, 'hold');
  const ids = table.ids();
  for (let first = 0; first < ids.length; first += 200) {
    const patch = { n: -1, body: 'b'.repeat(1500) };
    db.transaction(() => ids.slice(first, first + 200).forEach((id) => table.update(id, patch)));
  }
  expect(await tell(reader, 'numbers')).toEqual(ids.map(() => -1));
  expect(await tell(reader, 'heldNumbers')).toEqual(ids.map((_, at) => Math.floor(at / 200)));
  await expectSmall();
});
