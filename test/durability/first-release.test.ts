// Today's code beside the first release's, which is built from the repository's history.
import fs from 'node:fs';
import { hashIndex } from '@coppice/am-hash';
import { int4, open } from '@coppice/core';
import { beforeAll, describe, expect, test } from 'vitest';
import { codeOf, crashCopy, openChecked } from '../support/databases';
import { bundleOpener, database, keptLogs, kill, start, tell, upTo } from './support/openers';
import { bundleReleased, hasReleasedCommit } from './support/other-builds';

const { folder, program } = bundleOpener();
const READ = { readOnly: true };
const SHARE = { shared: true };

describe.runIf(hasReleasedCommit)('the first release', () => {
  let released: string;
  beforeAll(async () => void (released = await bundleReleased('opener.ts', folder)));

  test('shares a file with this one only if both read', async () => {
    const path = database(1);
    const old = start([released]);
    expect(await tell(old, 'open', path, SHARE)).toBe('22023');
    for (const theirs of [{}, READ]) {
      for (const ours of [{}, SHARE, READ]) {
        const isShared = theirs === READ && ours === READ;
        const db = open(path, ours);
        expect(await tell(old, 'open', path, theirs)).toBe(isShared ? 'done' : '55006');
        db.close();
        if (!isShared) expect(await tell(old, 'open', path, theirs)).toBe('done');
        const visit = () => open(path, { ...ours, wait: 0 }).close();
        if (isShared) visit();
        else expect(codeOf(visit)).toBe('55006');
        expect(await tell(old, 'count')).toBe(1);
        await tell(old, 'close');
      }
    }
    expect(fs.existsSync(`${path}-lock`)).toBe(false);
  });

  test('takes over from a killed writer of this one, and the other way round', async () => {
    const path = database();
    const turns = [
      [program, SHARE],
      [released, {}],
      [program, {}],
      [released, {}],
    ] as const;
    for (const [n, [build, options]] of turns.entries()) {
      const writer = start([build]);
      expect(await tell(writer, 'open', path, options)).toBe('done');
      expect(await tell(writer, 'numbers')).toEqual(upTo(n));
      await tell(writer, 'insert', n);
      await kill(writer);
    }
    expect(openChecked(READ, path).table('t').count()).toBe(4);
    expect(openChecked(SHARE, path).table('t').count()).toBe(4);
  });

  test('refuses a file with a feature that it lacks, closed or crashed, and leaves it be', async () => {
    const path = database(10);
    const db = open(path, { plugins: [hashIndex] });
    db.table('t').createIndex('by_hash', { on: 'n', using: 'hash' });
    const inLog = crashCopy(path);
    db.checkpoint();
    db.table('t').insert({ n: 10 });
    const inFile = crashCopy(path);
    db.close();

    const old = start([released]);
    for (const file of [path, inLog, inFile]) {
      const contents = () =>
        [file, `${file}-wal`].map((one) => fs.existsSync(one) && fs.readFileSync(one, 'base64'));
      const before = contents();
      for (const options of [{}, READ]) {
        expect(await tell(old, 'open', file, options)).toBe('0A000');
        expect(await tell(old, 'hint')).toContain('Upgrade');
      }
      expect(contents()).toEqual(before);
    }
  });

  test('opens and recovers what shared writers, kept logs and sessions leave', async () => {
    const path = database(3000);
    const reader = open(path, { ...READ, cacheSize: 0 });
    reader.snapshot();
    const writers = upTo(2).map(() => open(path, { ...SHARE, cacheSize: 0 }));
    const sessions = writers.flatMap((db) => [db, db.connect()]);
    for (const session of sessions)
      session.createTable('own', { n: int4 }, { persistence: 'temporary' }).insert({ n: 1 });

    let numbers = upTo(3000);
    const left: [string, number[]][] = [];
    for (let step = 0; step < 12; step++) {
      const session = sessions[step % sessions.length];
      const table = session.table('t');
      if (step % 3 === 0) {
        table.where('n', '>=', 0).update(({ n }) => ({ n: (n as number) + 1 }));
        numbers = numbers.map((n) => n + 1);
      } else {
        table.insert({ n: step });
        numbers = [...numbers, step];
      }
      if (step === 4) session.checkpoint();
      if (step === 7) session.vacuum({ compact: true });
      session.begin();
      if (step % 2 === 0) table.insertMany(upTo(20_000).map((n) => ({ n })));
      left.push([crashCopy(path), numbers]);
      session.rollback();
    }
    expect(keptLogs(path).length).toBeGreaterThan(0);
    for (const db of [...writers, reader]) db.close();
    left.push([path, numbers]);

    const old = start([released]);
    for (const [file, expected] of left) {
      for (const options of [READ, {}]) {
        expect(await tell(old, 'open', file, options)).toBe('done');
        expect(await tell(old, 'numbers')).toEqual(expected);
        expect([await tell(old, 'tables'), await tell(old, 'check')]).toEqual([['t'], []]);
        if (options !== READ) await tell(old, 'insert', 0);
        expect(await tell(old, 'close')).toBe('done');
      }
      expect(openChecked({}, file).table('t').count()).toBe(expected.length + 1);
    }
  });
});
