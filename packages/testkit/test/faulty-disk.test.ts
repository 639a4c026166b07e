import { int4, open } from '@coppice/core';
import { describe, expect, test } from 'vitest';
import { FaultyDisk } from '../src';

const filled = (length: number, byte: number) => new Uint8Array(length).fill(byte);
const seeds = Array.from({ length: 200 }, (_, seed) => seed);

/** Every state of the main file that a power cut leaves, as the distinct bytes of each sector. */
function outcomes(disk: FaultyDisk): string[] {
  const states = seeds.map((seed) => {
    const bytes = disk.afterPowerCut(seed).contents('main');
    const sectors = Array.from({ length: Math.ceil(bytes.length / 512) }, (_, at) =>
      [...new Set(bytes.subarray(at * 512, at * 512 + 512))].join(''),
    );
    return sectors.join(' ');
  });
  return [...new Set(states)].sort();
}

describe('a power cut', () => {
  test('keeps what was synced', () => {
    const disk = new FaultyDisk();
    disk.main.write(filled(1024, 1), 0);
    disk.main.sync();
    expect(outcomes(disk)).toEqual(['1 1']);
  });

  test('drops or tears an unsynced write, but only between sectors', () => {
    const disk = new FaultyDisk({ main: filled(1024, 1) });
    disk.main.write(filled(768, 2), 256);
    expect(outcomes(disk)).toEqual(['1 1', '1 2', '12 1', '12 2']);
  });

  test('may keep a later write without an earlier one, and undo a truncation', () => {
    const disk = new FaultyDisk({ main: filled(1024, 1) });
    disk.main.truncate(0);
    disk.main.write(filled(512, 2), 0);
    expect(outcomes(disk)).toEqual(['', '1 1', '2', '2 1']);
  });

  test('may forget a file that was never synced', () => {
    const disk = new FaultyDisk();
    disk.main.write(filled(512, 1), 0);
    expect(outcomes(disk)).toEqual(['', '1']);
  });

  test('may lose what an ignored sync should have kept', () => {
    const disk = new FaultyDisk({ main: filled(512, 1) });
    disk.ignoreSync(2);
    for (const byte of [2, 3]) {
      disk.main.write(filled(512, byte), 0);
      disk.main.sync();
    }
    expect(outcomes(disk)).toEqual(['2', '3']);
  });

  test('strikes at the chosen change, and fails every later call', () => {
    const disk = new FaultyDisk();
    disk.cutPowerAt(2);
    disk.main.write(filled(8, 1), 0);
    expect(disk.main.size()).toBe(8);
    expect(() => disk.main.sync()).toThrow(/power cut/);
    expect(() => disk.log.size()).toThrow(/power cut/);
    expect(disk.counts).toEqual({ read: 0, write: 1, sync: 1, size: 1, truncate: 0 });
  });

  test('can still lose what a killed process left unsynced', () => {
    const disk = new FaultyDisk({ main: filled(512, 1) });
    disk.main.write(filled(512, 2), 0);
    expect(disk.afterKill().contents('main')).toEqual(filled(512, 2));
    expect(outcomes(disk.afterKill())).toEqual(['1', '2']);
  });
});

test.each([
  ['disk full', 'ENOSPC', 4],
  ['io error', 'EIO', 0],
] as const)('a write that meets "%s" throws %s, once', (fault, code, stored) => {
  const disk = new FaultyDisk();
  disk.failAt(1, fault);
  expect(() => disk.log.write(filled(8, 1), 0)).toThrow(expect.objectContaining({ code }));
  expect(disk.log.size()).toBe(stored);
  expect(disk.log.write(filled(8, 1), 0)).toBe(8);
});

test('short reads and writes move half their bytes, and never none', () => {
  const disk = new FaultyDisk();
  disk.intercept = () => 'short';
  expect([disk.main.write(filled(8, 1), 0), disk.main.write(filled(1, 2), 4)]).toEqual([4, 1]);
  const target = new Uint8Array(4);
  expect(disk.main.read(target, 1)).toBe(2);
  expect([...target]).toEqual([1, 1, 0, 0]);
});

test('a file grows with zeros, also where it was once longer', () => {
  const disk = new FaultyDisk({ main: filled(4, 1) });
  disk.main.truncate(1);
  disk.main.write(filled(1, 2), 3);
  expect([...disk.contents('main')]).toEqual([1, 0, 0, 2]);
});

test('shows that a commit needs its sync', () => {
  const countsAfterCrash = (ignoresSync: boolean): Set<number> => {
    const disk = new FaultyDisk();
    const table = open(disk).createTable('numbers', { n: int4 });
    if (ignoresSync) disk.intercept = () => 'ignored sync';
    table.insert({ n: 1 });
    const crashed = seeds.slice(0, 20).map((seed) => open(disk.afterPowerCut(seed)));
    return new Set(crashed.map((db) => db.table('numbers').count()));
  };
  expect(countsAfterCrash(false)).toEqual(new Set([1]));
  expect(countsAfterCrash(true)).toEqual(new Set([0, 1]));
});
