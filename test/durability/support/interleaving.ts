import assert from 'node:assert/strict';
import fs from 'node:fs';
import { isCoppiceError, open, type Database } from '@coppice/core';
import { at, History } from './history';
import { Random } from './random';
import { WatchedFolder, type FileCall, type Watcher } from './watched-folder';
import type { Workload } from './workloads';

export interface InterleavingOptions {
  readonly seed: number;
  /** One is the only writer; more share the file. */
  readonly writers: number;
  /** The share of a writer's file calls before which readers read, and at which the power is cut. */
  readonly share: number;
  /** The share of steps in which the writer's disk fails for good at some call, as if it were killed. */
  readonly deaths: number;
  /** Asked at every call of a writer. If it says yes to a sync, that does nothing. */
  readonly skips?: (call: FileCall, path: string) => boolean;
}

/** How many states were verified. */
export interface InterleavingCounts {
  reads: number;
  powerCuts: number;
  deaths: number;
}

/**
 * Runs a workload on real files, each step by any of the writers. Readers with openers of their own
 * read between two file calls of a step, and whole steps run between two file calls of a reader.
 */
export function interleave(workload: Workload, options: InterleavingOptions): InterleavingCounts {
  const history = new History(workload, options.seed);
  const disk = new WatchedFolder();
  const run = new Interleaving(history, disk, options);
  try {
    at(`seed ${options.seed}, "${workload.name}", ${options.writers} writers`, () => run.run());
    return run.counts;
  } finally {
    try {
      run.close();
    } finally {
      disk.remove();
    }
  }
}

/** A database that must stay at one state, and the writer whose session it is, if it is one's. */
interface Pinned {
  readonly db: Database;
  readonly done: number;
  readonly owner?: Database;
}

class Interleaving {
  readonly counts = { reads: 0, powerCuts: 0, deaths: 0 };
  private readonly random: Random;
  private readonly writers: Database[] = [];
  private readonly readers: Database[] = [];
  private pinned: Pinned[] = [];
  /** How many steps have returned. */
  private done = 0;
  /** A failure inside a file call would pass for a disk's, so it waits for the call's end. */
  private failure: unknown;

  constructor(
    private readonly history: History,
    private readonly disk: WatchedFolder,
    private readonly options: InterleavingOptions,
  ) {
    this.random = new Random(options.seed);
  }

  run(): void {
    const { random, history, writers, readers } = this;
    while (writers.length < this.options.writers) writers.push(this.openWriter());
    while (readers.length < 3) readers.push(this.openReader());
    while (this.done < history.workload.steps.length) {
      if (random.below(3) === 0) this.pin();
      if (random.below(6) === 0) this.reopen(random.pick(writers));
      const choice = random.below(8);
      if (choice < 2) this.stepInsideRead();
      else if (choice === 2) this.failRead();
      else this.step(true);
      for (const { db, done } of this.pinned)
        if (random.below(4) === 0) this.verify(db, done, done);
    }
    for (const { db, done } of this.pinned) this.verify(db, done, done);
    for (const db of [...readers, ...writers]) this.verify(db, this.done, this.done);
    this.close();
    const last = this.openWriter();
    history.verify(last, this.done, this.done);
    last.close();
    assert.deepEqual(fs.readdirSync(this.disk.folder), ['test.db']);
  }

  close(): void {
    for (const db of [...this.writers.splice(0), ...this.readers.splice(0)]) db.close();
  }

  private openWriter(): Database {
    const shared = this.options.writers > 1;
    return open(this.disk.path, { ...this.history.workload.options, shared });
  }

  private openReader(): Database {
    return open(this.disk.path, { ...this.history.workload.options, readOnly: true });
  }

  private verify(db: Database, least: number, most: number): number {
    this.counts.reads++;
    return at(`after ${this.done} steps`, () =>
      db.read(() => this.history.verify(db, least, most)),
    );
  }

  /** The last reader is used for nothing else, so that it falls behind. */
  private pin(): void {
    const { random, pinned, readers } = this;
    const owner = random.below(3) === 0 ? random.pick(this.writers) : undefined;
    pinned.push({ db: (owner ?? random.pick(readers)).snapshot(), done: this.done, owner });
    if (pinned.length > 3) pinned.splice(random.below(3), 1)[0].db.close();
  }

  private reopen(writer: Database): void {
    this.watched(this.onlookers(this.done), () => writer.close());
    this.replace(writer);
  }

  private replace(writer: Database): Database {
    this.pinned = this.pinned.filter(({ owner }) => owner !== writer);
    return (this.writers[this.writers.indexOf(writer)] = this.openWriter());
  }

  private step(isWatched: boolean, writer = this.random.pick(this.writers)): void {
    const { random, history, done } = this;
    const onlookers = isWatched ? this.onlookers(done + 1) : undefined;
    // Whether a rollback's gap in the ids outlives a death cannot be seen.
    const mayDie = isWatched && !history.workload.steps[done].isUndone;
    let callsLeft =
      mayDie && random.fraction() < this.options.deaths
        ? random.below(2 ** random.below(7))
        : Infinity;
    const watcher: Watcher = (call, path) => {
      // It may still remove its entry from the lock folder, as others would for a dead process.
      if (call !== 'read' && !path.includes('writer,') && callsLeft-- <= 0) return 'fail';
      return onlookers?.(call, path);
    };
    let isDone = false;
    const unlessDead = (work: () => void) => {
      try {
        this.watched(watcher, work);
      } catch (error) {
        if (callsLeft >= 0 || !isCoppiceError(error) || error.code !== '58030') throw error;
      }
    };
    unlessDead(() => {
      history.run(writer, done);
      isDone = true;
    });
    if (callsLeft >= 0) return void this.done++;

    unlessDead(() => writer.close());
    this.counts.deaths++;
    const least = isDone ? done + 1 : done;
    // A process that is killed returns from nothing, so readers need not have heard of the step.
    this.verify(this.readers[0], done, done + 1);
    // Taking the turn settles whether the step is in. Writing tells the readers.
    const next = this.replace(writer);
    if (random.below(2) === 0 || this.options.writers === 1)
      this.watched(this.onlookers(done + 1), () => next.checkpoint());
    else next.transaction(() => {});
    this.done = this.verify(next, least, done + 1);
  }

  private stepInsideRead(): void {
    const { random, done } = this;
    const frozen = this.pinned.filter(({ owner }) => !owner);
    const { db, done: least } = random.pick([...frozen, { db: this.readers[1], done }]);
    let readsLeft = random.below(2 ** random.below(8));
    const watcher: Watcher = (call) => {
      if (call === 'read' && readsLeft-- === 0) this.step(false);
      return undefined;
    };
    this.watched(watcher, () => this.verify(db, least, db === this.readers[1] ? done + 1 : least));
  }

  /** One read of a reader fails. It must say so, and read right afterwards. */
  private failRead(): void {
    const { random, done } = this;
    const reader = this.openReader();
    this.step(false);
    let readsLeft = random.below(2 ** random.below(7));
    const watcher: Watcher = (call) => (call === 'read' && readsLeft-- === 0 ? 'fail' : undefined);
    try {
      this.watched(watcher, () =>
        reader.read(() => this.history.verify(reader, done + 1, done + 1)),
      );
    } catch (error) {
      if (!isCoppiceError(error) || error.code !== '58030') throw error;
    }
    this.verify(reader, done + 1, done + 1);
    reader.close();
  }

  /** What happens before each file call of a writer, which may be committing step `most`. */
  private onlookers(most: number): Watcher {
    const { random, history, disk, options } = this;
    let least = this.done;
    return (call, path) => {
      if (call === 'read' || path.includes('-scratch-')) return undefined;
      if (random.fraction() < options.share) {
        const frozen = this.pinned.filter(({ owner }) => !owner);
        const choice = random.below(4);
        if (choice === 0 && frozen.length > 0) {
          const { db, done } = random.pick(frozen);
          this.verify(db, done, done);
        } else if (choice === 1) {
          const newcomer = this.openReader();
          this.verify(newcomer, least, most);
          newcomer.close();
        } else {
          // Several steps may leave the same state.
          least = Math.max(
            least,
            history.digests.indexOf(
              history.digests[this.verify(this.readers[0], least, most)],
              least,
            ),
          );
        }
      }
      if (random.fraction() < options.share) {
        at(`crash point in step ${this.done}`, () => {
          const cut = open(disk.afterPowerCut(random), history.workload.options);
          history.verify(cut, history.durable(this.done), most);
        });
        this.counts.powerCuts++;
      }
      return options.skips?.(call, path) ? 'skip' : undefined;
    };
  }

  private watched(watcher: Watcher, work: () => unknown): void {
    const guarded: Watcher = (call, path) => {
      try {
        return this.failure ? undefined : watcher(call, path);
      } catch (error) {
        return void (this.failure = error);
      }
    };
    try {
      this.disk.watching(guarded, work);
    } catch (error) {
      throw this.failure ?? error;
    }
    if (this.failure) throw this.failure;
  }
}
