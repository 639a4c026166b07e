// Runs actors in real processes, kills them at random, and judges their journal by the model.
import assert from 'node:assert/strict';
import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { open } from '@coppice/core';
import type { Event, Part } from './actor';
import { Random } from './random';
import { createTables, plugins, shapeOf, slotsOf, type Receipt } from './serial-database';
import { digestOf, digestsUpTo } from './serial-model';

/** The roles in each process. */
export const CASTS = {
  'one writer that is restarted': [['writer'], ['reader', 'reader']],
  'writers that take turns': [['sharer'], ['sharer', 'sharer'], ['reader']],
} satisfies Record<string, Part['roles'][]>;

export interface Counts {
  commits: number;
  reads: number;
  kills: number;
}

const POLL_MILLISECONDS = 50;
const STALLED_MILLISECONDS = 60_000;

/** Plays until this many commits are acknowledged. Throws if the history is not a serial one. */
export async function playHistory(
  actor: string,
  cast: Part['roles'][],
  seed: number,
  commits: number,
): Promise<Counts> {
  const folder = fs.mkdtempSync(join(tmpdir(), 'coppice-'));
  const path = join(folder, 'history.db');
  try {
    const db = open(path, { plugins });
    createTables(db);
    db.close();
    fs.writeFileSync(`${path}.journal`, '');
    const kills = await play(actor, cast, path, seed, commits);
    return { ...judge(path, seed), kills };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

function eventsOf(path: string): Event[] {
  const lines = fs.readFileSync(`${path}.journal`, 'utf8').split('\n').slice(0, -1);
  // A kill may cut a line short, and the next one then follows it at once.
  return lines.map((line) => JSON.parse(line.slice(line.lastIndexOf('{"kind"'))));
}

const isRunning = (child: ChildProcess) => child.exitCode === null && child.signalCode === null;

async function play(
  actor: string,
  cast: Part['roles'][],
  path: string,
  seed: number,
  commits: number,
): Promise<number> {
  const random = new Random(seed);
  let started = 0;
  const start = (roles: Part['roles']) => {
    const part: Part = { path, seed, roles, name: `p${++started}`, ownSeed: random.seed() };
    return fork(actor, [JSON.stringify(part)], { execArgv: [] });
  };
  const children = cast.map(start);
  try {
    for (let done = 0, nextKill = 20, movedAt = Date.now(); done < commits;) {
      await sleep(POLL_MILLISECONDS);
      const events = eventsOf(path);
      if (events.some(({ kind }) => kind === 'failed')) break;
      const now = events.filter(({ kind }) => kind === 'committed').length;
      if (now > done) [done, movedAt] = [now, Date.now()];
      assert.ok(Date.now() - movedAt < STALLED_MILLISECONDS, `no commit follows number ${done}`);
      if (done >= nextKill) {
        random.pick(children).kill('SIGKILL');
        nextKill = done + 10 + random.below(40);
      }
      children.forEach((child, at) => {
        assert.equal(child.exitCode, null, 'an actor ended by itself');
        if (!isRunning(child)) children[at] = start(cast[at]);
      });
    }
    return started;
  } finally {
    const running = children.filter(isRunning);
    await Promise.all(running.map((child) => (child.kill('SIGKILL'), once(child, 'exit'))));
  }
}

function judge(path: string, seed: number): Omit<Counts, 'kills'> {
  const events = eventsOf(path);
  for (const event of events) if (event.kind === 'failed') assert.fail(event.error);
  const db = open(path, { plugins });
  try {
    const entries = db.table('receipts').orderBy('commit').entries();
    const receipts = entries.map(({ id, row }) => ({ id, ...row }) as Receipt);
    const digests = digestsUpTo(seed, receipts.length);
    assert.deepEqual(db.check(), []);
    assert.equal(digestOf(slotsOf(db), shapeOf(db)), digests.at(-1), 'the last state is wrong');
    assert.equal(db.tables().length, 2, 'a temporary table outlived its session');
    receipts.forEach(({ id, commit, ticket }, at) => {
      const before = receipts[at - 1] ?? { id: -1, ticket: 0 };
      assert.equal(commit, at + 1, 'a commit is missing');
      assert.ok(id > before.id && ticket > before.ticket, `commit ${commit} reused a number`);
    });

    const floors = new Map<string, number>();
    let acknowledged = 0;
    let reads = 0;
    for (const event of events) {
      if (event.kind === 'committed') {
        const { receipt } = event;
        assert.deepEqual(receipts[receipt.commit - 1], receipt, `commit ${receipt.commit} is lost`);
        acknowledged = Math.max(acknowledged, receipt.commit);
      } else if (event.kind === 'began') floors.set(event.read, acknowledged);
      else if (event.kind === 'read') {
        const { read, commit, digest } = event;
        const floor = floors.get(read) as number;
        assert.equal(digest, digests[commit], `read ${read} is not the state of commit ${commit}`);
        assert.ok(commit >= floor, `read ${read} saw commit ${commit}, after ${floor} returned`);
        reads++;
      }
    }
    return { commits: receipts.length, reads };
  } finally {
    db.close();
  }
}
