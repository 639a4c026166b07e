import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  int4,
  isCoppiceError,
  open,
  salvage,
  type Database,
  type OpenOptions,
} from '@coppice/core';
import { PAGE_SIZE } from '@coppice/core/am';
import { FaultyDisk } from '@coppice/testkit';
import { at } from './history';
import { Random } from './random';
import { filesOf, flipped, framesOf, pageOf, questions, specimen, type Files } from './specimen';
import { plugins } from './workloads';

const DAMAGE_CODES = ['XX001', 'XX002', '0A000'];

const answersOf = (files: Files) => {
  const db = open(new FaultyDisk(files), { plugins });
  return questions.map((ask) => JSON.stringify(ask(db)));
};

function unlessDamaged<Result>(work: () => Result, onRefusal?: () => void): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!isCoppiceError(error) || !DAMAGE_CODES.includes(error.code)) throw error;
    return void onRefusal?.();
  }
}

/** Asks every question. Each gets the right answer or names damage. Returns whether any did. */
function isNoticed(files: Files, expected: readonly string[]): boolean {
  let isRefused = false;
  const unlessRefused = <Result>(work: () => Result) =>
    unlessDamaged(work, () => (isRefused = true));
  const disk = new FaultyDisk(files);
  const db = unlessRefused(() => open(disk, { plugins }));
  if (!db) {
    const { main, log } = filesOf(disk);
    assert.ok(!Buffer.compare(main, files.main) && log.length === (files.log?.length ?? 0));
    assert.equal(disk.counts.write + disk.counts.truncate, 0);
    return true;
  }
  questions.forEach((ask, number) => {
    unlessRefused(() => assert.ok(JSON.stringify(ask(db)) === expected[number], 'a wrong answer'));
  });
  const isReported = db.check().length > 0;
  assert.ok(isReported || !isRefused, 'check() misses damage that a query met');
  return isReported;
}

/**
 * The same questions on real files, of a reader that is pinned while two writers take turns, and
 * then of one that follows them.
 */
function askBesideWriters(files: Files, expected: readonly string[]): void {
  const folder = mkdtempSync(join(tmpdir(), 'coppice-'));
  const path = join(folder, 'test.db');
  const opened: Database[] = [];
  const opener = (options: OpenOptions) =>
    opened[opened.push(open(path, { plugins, cacheSize: 0, ...options })) - 1];
  writeFileSync(path, files.main);
  if (files.log) writeFileSync(`${path}-wal`, files.log);
  try {
    const reader = unlessDamaged(() => opener({ readOnly: true }));
    const pinned = unlessDamaged(() => reader?.snapshot());
    for (const name of ['one', 'other']) {
      unlessDamaged(() => {
        const writer = opener({ shared: true, sync: false });
        writer.createTable(name, { n: int4 });
        writer.checkpoint();
      });
    }
    for (const db of [pinned, ...opened]) {
      questions.forEach((ask, number) => {
        if (db)
          unlessDamaged(() =>
            assert.ok(JSON.stringify(ask(db)) === expected[number], 'a wrong answer'),
          );
      });
    }
  } finally {
    for (const db of opened) unlessDamaged(() => db.close());
    rmSync(folder, { recursive: true });
  }
}

/** Salvage gives a sound database, with no row that is not right, and owns up to any loss. */
function verifySalvage(files: Files, expected: string): void {
  const target = new FaultyDisk();
  const { tables, problems } = salvage(new FaultyDisk(files), target, { plugins });
  const db = open(target, { plugins });
  assert.deepEqual(db.check(), []);
  const saved = tables.length > 0 ? db.table('t').using(null).entries() : [];
  if (problems.length === 0) assert.ok(JSON.stringify(saved) === expected, 'an unreported loss');
  if (files.log) return;
  const rows = new Set((JSON.parse(expected) as unknown[]).map((row) => JSON.stringify(row)));
  for (const row of saved) assert.ok(rows.has(JSON.stringify(row)), 'salvage made a row up');
  if (tables[0]?.lost !== undefined) assert.equal(saved.length + tables[0].lost, rows.size);
}

/**
 * Damages each page and each frame of the log in each way, or a `share` of those, at places that
 * the seed picks. Returns how many damaged databases that made.
 */
export function damageEverywhere(seed: number, share: number): number {
  const random = new Random(seed);
  const { closed, killed, lastCommit } = specimen();
  const stranger = specimen().closed.main;
  const [asClosed, asKilled] = [closed, lastCommit].map(answersOf);
  const { main } = closed;
  const pages = main.length / PAGE_SIZE;
  const owners = new Uint32Array(main.buffer, PAGE_SIZE + 32);
  const withPage = (number: number, bytes: Uint8Array) => {
    const copy = main.slice();
    pageOf(copy, number).set(bytes);
    return { main: copy };
  };

  let count = 0;
  const trial = (name: string, mustShow: boolean, damage: () => Files) => {
    if (random.fraction() >= share) return;
    at(`seed ${seed}, ${name}`, () => {
      const files = damage();
      const expected = files.log ? asKilled : asClosed;
      assert.ok(isNoticed(files, expected) || !mustShow, 'the damage went unnoticed');
      if (count % 4 === 0) askBesideWriters(files, expected);
      if (files.main.length > 3 * PAGE_SIZE && name !== 'page 0 of another database')
        verifySalvage(files, expected[0]);
    });
    count++;
  };
  const flipWithin = (bytes: Uint8Array, start: number, end: number) =>
    flipped(bytes, start + random.below(end - start), random.below(8));

  for (let number = 0; number < pages; number++) {
    const isUsed = number === 0 || owners[number - 1] !== 0;
    const [start, end] = [number * PAGE_SIZE, (number + 1) * PAGE_SIZE];
    const other = (number + 1 + random.below(pages - 1)) % pages;
    trial(`a flipped bit on page ${number}`, isUsed, () => ({
      main: flipWithin(main, start, end),
    }));
    trial(`page ${number} zeroed`, isUsed, () => withPage(number, new Uint8Array(PAGE_SIZE)));
    trial(`page ${other} in place of ${number}`, isUsed, () =>
      withPage(number, pageOf(main, other)),
    );
    trial(`page ${number} of another database`, isUsed, () =>
      withPage(number, pageOf(stranger, number)),
    );
    trial(`a cut within page ${number}`, true, () => ({
      main: main.slice(0, start + 1 + random.below(PAGE_SIZE - 1)),
    }));
    // The log may hold the page's image, and then the damage does not matter.
    trial(`a flipped bit on page ${number} under a log`, false, () => ({
      ...killed,
      main: flipWithin(killed.main, start, end),
    }));
  }
  const { log } = killed;
  for (const { start, end } of [{ start: 0, end: 512 }, ...framesOf(log)]) {
    trial(`a flipped bit in the head of the frame at ${start}`, true, () => ({
      ...killed,
      log: flipWithin(log, start, start + 32),
    }));
    trial(`a flipped bit in the frame at ${start}`, true, () => ({
      ...killed,
      log: flipWithin(log, start, end),
    }));
    trial(`a cut within the frame at ${start}`, true, () => ({
      ...killed,
      log: log.slice(0, start + random.below(end - start - 8)),
    }));
  }
  return count;
}
