import { int4, open } from '@coppice/core';
import { FaultyDisk } from '@coppice/testkit';
import { expect, test } from 'vitest';
import { cutPowerThroughout } from './support/power-loss';
import { seed } from './support/seed';
import { briefWorkload, workloads } from './support/workloads';

test.each(workloads)('a power cut at any write or sync loses no commit: $name', (workload) => {
  const [share, recoveries] = workload === briefWorkload ? [1, 1] : [0.3, 0.02];
  const { inWorkload } = cutPowerThroughout(workload, { seed, share, recoveries });
  expect(inWorkload).toBeGreaterThan(workload.steps.length * 2 * share);
});

test('a sequence never repeats a number that a commit holds', () => {
  const disk = new FaultyDisk();
  const db = open(disk);
  const [numbers, table] = [db.createSequence('numbers'), db.createTable('t', { n: int4 })];
  for (let n = 1; n < 5; n++) {
    db.transaction(() => table.insert({ n: Number(numbers.next()) }));
    expect(open(disk.afterPowerCut(n)).sequence('numbers').next()).toBeGreaterThan(n);
  }
});

/** Each place where the engine syncs, by the functions that lead there. */
const SYNCS = [
  'create < start',
  'writeHeader < start',
  'sync < commit',
  'sync < preserve',
  'checkpoint < finish',
  'writeHeader < checkpoint',
  'sync < trim',
  'writeHeader < settleHeader',
];

const twoCommits = { ...briefWorkload, steps: briefWorkload.steps.slice(0, 4) };

function placeOfSync(): string {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 16;
  const frames = new Error().stack!.split('\n');
  Error.stackTraceLimit = stackTraceLimit;
  const callers = frames.slice(frames.findLastIndex((frame) => frame.includes('CheckedFile.')) + 1);
  return callers
    .slice(0, 2)
    .map((frame) => /(\w+) \(/.exec(frame)?.[1])
    .join(' < ');
}

test('the engine syncs in no other place than those that are tried below', () => {
  const places = new Set<string>();
  const skipsSync = () => !places.add(placeOfSync());
  for (let seed = 1; seed <= 30 && places.size < SYNCS.length; seed++) {
    cutPowerThroughout(twoCommits, { seed, recoveries: 1, skipsSync });
  }
  expect([...places].sort()).toEqual(SYNCS.toSorted());
});

test.each(SYNCS)('the harness fails without the sync in %s', (place) => {
  const skipsSync = () => placeOfSync() === place;
  expect(() => {
    for (let seed = 1; seed <= 30; seed++) {
      cutPowerThroughout(twoCommits, { seed, recoveries: 1, skipsSync });
    }
  }).toThrow(/crash point/);
});
