import assert from 'node:assert/strict';
import { open } from '@coppice/core';
import { FaultyDisk, type DiskCall } from '@coppice/testkit';
import { addMarker, at, hasMarker, History } from './history';
import { Random } from './random';
import type { Workload } from './workloads';

export interface PowerLossOptions {
  readonly seed: number;
  /** The share of crash points that are tried; by default, all. */
  readonly share?: number;
  /** The share of crashes whose recovery is cut in its turn, at each of its writes and syncs. */
  readonly recoveries: number;
  /** Asked at every sync. If it says yes, the sync does nothing. */
  readonly skipsSync?: () => boolean;
}

/** How many disks were opened and verified after a power cut. */
export interface CrashCounts {
  inWorkload: number;
  inRecovery: number;
}

/** Cuts the power at every write and sync of a workload, and verifies what each cut leaves. */
export function cutPowerThroughout(workload: Workload, options: PowerLossOptions): CrashCounts {
  const history = new History(workload, options.seed);
  const random = new Random(options.seed);
  const counts = { inWorkload: 0, inRecovery: 0 };

  /** Runs `work`, and calls `crash` before each change to the disk, and at the end. */
  const watching = (disk: FaultyDisk, work: () => void, crash: (isDone: boolean) => void) => {
    disk.intercept = ({ file, operation }: DiskCall) => {
      if (file === 'scratch' || operation === 'read' || operation === 'size') return undefined;
      crash(false);
      return operation === 'sync' && options.skipsSync?.() ? 'ignored sync' : undefined;
    };
    work();
    crash(true);
  };

  /** Recovers, maybe commits, and closes. What a killed writer left may not be durable yet. */
  const cutRecovery = (disk: FaultyDisk, least: number, most: number) => {
    const cuts: { cut: FaultyDisk; isMarked: boolean }[] = [];
    let isMarked = false;
    let recovered = -1;
    const recover = () => {
      const db = open(disk, { ...workload.options, sync: true });
      recovered = history.verify(db, least, most);
      if (random.below(2) === 0) {
        addMarker(db);
        isMarked = true;
      }
      db.close();
    };
    watching(disk, recover, () => cuts.push({ cut: disk.afterPowerCut(random.seed()), isMarked }));
    for (const { cut, isMarked } of cuts) {
      const db = open(cut, workload.options);
      assert.ok(hasMarker(db) || !isMarked, 'a commit made after recovery is lost');
      history.verify(db, hasMarker(db) ? recovered : least, recovered);
      counts.inRecovery++;
    }
  };

  const disk = new FaultyDisk();
  const phase = (name: string, before: number, after: number, work: () => void) => {
    // Verifying waits for the step's end, so that no database runs inside another's call.
    const verifications: (() => void)[] = [];
    watching(disk, work, (isDone) => {
      if (options.share !== undefined && random.fraction() >= options.share) return;
      const least = history.durable(isDone ? after : before);
      const cut = disk.afterPowerCut(random.seed());
      const killed = random.fraction() < options.recoveries ? disk.afterKill() : undefined;
      const readOnly = random.below(4) === 0 && cut.main.size() > 0;
      verifications.push(() => {
        if (killed) cutRecovery(random.below(3) === 0 ? cut.afterKill() : killed, least, after);
        history.verify(open(cut, { ...workload.options, readOnly }), least, after);
        counts.inWorkload++;
      });
    });
    verifications.forEach((verify, point) => {
      at(`seed ${options.seed}, "${workload.name}", ${name}, crash point ${point}`, verify);
    });
  };

  let db!: ReturnType<typeof open>;
  const { length } = workload.steps;
  phase('opening', 0, 0, () => (db = open(disk, workload.options)));
  const sessions = [db, db.connect()];
  for (let step = 0; step < length; step++) {
    const pinned = step % 3 === 1 ? db.snapshot() : undefined;
    phase(`step ${step}`, step, step + 1, () => history.run(sessions[step % 2], step));
    if (pinned) history.verify(pinned, step, step);
    pinned?.close();
  }
  phase('closing', length, length, () => db.close());
  history.verify(open(disk.afterPowerCut(random.seed()), workload.options), length, length);
  return counts;
}
