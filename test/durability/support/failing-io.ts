import assert from 'node:assert/strict';
import { isCoppiceError, open, type Database } from '@coppice/core';
import { FaultyDisk } from '@coppice/testkit';
import { addMarker, at, hasMarker, History } from './history';
import { Random } from './random';
import type { Workload } from './workloads';

/** A fault that lasts hits every call from its first on, until the database is closed. */
const FAULTS = [
  { fault: 'disk full', lasts: false },
  { fault: 'disk full', lasts: true },
  { fault: 'io error', lasts: false },
  { fault: 'io error', lasts: true },
  { fault: 'short', lasts: true },
] as const;

type Fault = (typeof FAULTS)[number];

/**
 * For each step of a workload: opens what a killed writer left before it, runs it and closes, with
 * each fault at each call, or at a `share` of them. Returns how many runs that made.
 */
export function failEveryCall(workload: Workload, seed: number, share: number): number {
  const history = new History(workload, seed);
  const random = new Random(seed);
  const disk = new FaultyDisk();
  const db = open(disk, { ...workload.options, sync: true });
  let runs = 0;
  for (let step = 0; step < workload.steps.length; step++) {
    const calls = attempt(history, step, disk.afterKill(), Infinity, FAULTS[0]);
    for (let call = 1; call <= calls; call++) {
      for (const fault of FAULTS.filter(() => random.fraction() < share)) {
        const place = `seed ${seed}, "${workload.name}", step ${step}, call ${call}`;
        at(`${place}, ${JSON.stringify(fault)}`, () =>
          attempt(history, step, disk.afterKill(), call, fault),
        );
        runs++;
      }
    }
    history.run(db, step);
  }
  return runs;
}

/** Returns the number of calls that the disk had. */
function attempt(
  history: History,
  step: number,
  disk: FaultyDisk,
  first: number,
  { fault, lasts }: Fault,
): number {
  const options = { ...history.workload.options, sync: true };
  disk.intercept = ({ number }) =>
    number === first || (lasts && number > first) ? fault : undefined;
  const succeeds = (work: () => unknown): boolean => {
    try {
      work();
      return true;
    } catch (error) {
      if (!isCoppiceError(error) || fault === 'short') throw error;
      // A snapshot whose pages could not be kept says why.
      const { code } = error.code === '72000' ? (error.cause as typeof error) : error;
      assert.equal(code, fault === 'disk full' ? '53100' : '58030', error.stack);
      assert.match(error.message, /faulty disk/);
      return false;
    }
  };

  let db!: Database;
  let isDone = false;
  let isMarked = false;
  if (succeeds(() => (db = open(disk, options)))) {
    let pinned: Database | undefined;
    if (step % 2 === 1) succeeds(() => (pinned = db.snapshot()));
    isDone = succeeds(() => history.run(pinned ? db.connect() : db, step));
    if (!(fault === 'io error' && lasts))
      succeeds(() => pinned && history.verify(pinned, step, step));
    if (!isDone) {
      // Whatever can still be read is as it was, and a later commit holds no trace of the step.
      if (!(fault === 'io error' && lasts)) succeeds(() => history.verify(db, step, step));
      isMarked = succeeds(() => addMarker(db));
    }
    succeeds(() => db.close());
  }

  const { calls } = disk;
  for (const after of [disk.afterKill(), disk.afterPowerCut(first)]) {
    const reopened = open(after, options);
    assert.ok(hasMarker(reopened) || !isMarked, 'a commit made after the failure is lost');
    history.verify(reopened, isDone ? step + 1 : step, isMarked ? step : step + 1);
  }
  return calls;
}
