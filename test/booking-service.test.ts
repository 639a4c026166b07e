import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { bin, jsonLines, workplace } from '../packages/cli/test/run';

const program = fileURLToPath(new URL('../examples/booking-service/server.js', import.meta.url));
const CLIENTS = 4;
const MOST_REQUESTS = 20_000;
const hour = (count: number): string => new Date(Date.UTC(2027, 0, 1, count)).toISOString();

test('clients race for rooms beside readers and a killed worker, and nothing overlaps or is lost', async () => {
  const { path, batch } = workplace();
  const service = spawn(process.execPath, [program, path('app.db'), '0'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void service.kill('SIGKILL'));
  const lines = createInterface(service.stdout)[Symbol.asyncIterator]();
  const nextWorker = async (): Promise<{ pid: number; url: string }> => {
    const [, pid, , url] = (await lines.next()).value.split(' ');
    return { pid: Number(pid), url: `${url}/bookings` };
  };
  const [victim, { url }] = [await nextWorker(), await nextWorker()];
  const post = async (body: unknown): Promise<number> => {
    const signal = AbortSignal.timeout(10_000);
    const response = await fetch(url, { method: 'POST', body: JSON.stringify(body), signal });
    await response.text();
    return response.status;
  };

  const acknowledged: string[] = [];
  const refused: string[] = [];
  const unanswered: string[] = [];
  let sent = 0;
  let isOver = false;
  // Each request overlaps the neighbouring ones for its room.
  const clients = Array.from({ length: CLIENTS }, async () => {
    while (!isOver && sent < MOST_REQUESTS) {
      const start = sent >> 2;
      const [room, guest] = [`room ${sent % 2}`, `guest ${sent++}`];
      const status = await post({ room, guest, from: hour(start), to: hour(start + 2) }).catch(
        () => 0,
      );
      expect([201, 409, 0]).toContain(status);
      (status === 201 ? acknowledged : status === 409 ? refused : unanswered).push(guest);
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  });
  const progress = async (): Promise<void> => {
    const goal = acknowledged.length + 10;
    await expect.poll(() => acknowledged.length, { timeout: 60_000 }).toBeGreaterThan(goal);
  };
  const coppice = (...args: string[]): Promise<{ stdout: string }> =>
    promisify(execFile)(process.execPath, [bin, ...args], { cwd: path('.') });

  /** The guests in a file, whose bookings are compared here, with no help from the constraint. */
  async function guestsIn(file: string): Promise<string[]> {
    const query = `SELECT guest, room, extract(epoch FROM lower(during)), extract(epoch FROM upper(during)) FROM bookings ORDER BY 2, 3`;
    const [{ rows }] = jsonLines(await coppice('sql', file, '--read-only', '--json', '-c', query));
    const ends = new Map<string, number>();
    for (const [, room, from, to] of rows) {
      expect(Number(from)).toBeGreaterThanOrEqual(ends.get(room) ?? 0);
      ends.set(room, Number(to));
    }
    return rows.map(([guest]: string[]) => guest);
  }

  let beforeBackup: string[];
  try {
    await progress();
    const beforeRead = [...acknowledged];
    expect(await guestsIn('app.db')).toEqual(expect.arrayContaining(beforeRead));
    process.kill(victim.pid, 'SIGKILL');
    beforeBackup = [...acknowledged];
    await Promise.all([coppice('backup', 'app.db', 'copy.db'), nextWorker()]);
    await progress();
  } finally {
    isOver = true;
    await Promise.all(clients);
  }

  const booking = { room: 'attic', guest: 'nobody', from: hour(1) };
  for (const to of [undefined, 'soon', hour(0), hour(1), 'infinity', '294000-01-01 00:00Z'])
    expect(await post({ ...booking, to }), to).toBe(400);
  const listed = (await (await fetch(url)).json()) as { guest: string }[];
  service.kill('SIGTERM');
  expect(await once(service, 'exit')).toEqual([0, null]);

  const guests = await guestsIn('app.db');
  expect(listed.map(({ guest }) => guest).sort()).toEqual([...guests].sort());
  expect(guests.filter((guest) => !unanswered.includes(guest)).sort()).toEqual(acknowledged.sort());
  expect(refused.length).toBeGreaterThan(0);
  expect(unanswered.length).toBeLessThanOrEqual(2 * CLIENTS);
  expect(await guestsIn('copy.db')).toEqual(expect.arrayContaining(beforeBackup));
  for (const { stdout } of await batch('check app.db', 'check copy.db'))
    expect(stdout).toContain('is sound');
  expect(readdirSync(path('.')).filter((name) => name.endsWith('-lock'))).toEqual([]);
});
