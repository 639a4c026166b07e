import fs from 'node:fs';
import { createServer } from 'node:net';
import { Worker } from 'node:worker_threads';

// A process id means nothing in another container, but a Unix socket does. The kernel accepts a
// connection to it while its owner lives, however busy, and refuses one from the moment it dies.

/** What the prober answers; 0 until it has. */
const Answer = { alive: 1, dead: 2, unknown: 3 } as const;

const PROBE_MILLISECONDS = 5000;

/** Connecting cannot be waited for, so it is done in a worker. A full backlog is EAGAIN. */
const PROBER = `
  import { connect } from 'node:net';
  import { parentPort } from 'node:worker_threads';
  parentPort.on('message', ({ path, answer }) => {
    const socket = connect(path);
    const say = (value) => {
      socket.destroy();
      Atomics.store(answer, 0, value);
      Atomics.notify(answer, 0);
    };
    const byCode = { EAGAIN: ${Answer.alive}, ECONNREFUSED: ${Answer.dead}, ENOENT: ${Answer.dead} };
    socket.on('connect', () => say(${Answer.alive}));
    socket.on('error', ({ code }) => say(byCode[code] ?? ${Answer.unknown}));
  });`;

let prober: Worker | undefined;

/**
 * Binds a socket in a folder, and returns what closes it; `undefined` where that cannot be done.
 * Throws ENOENT if the folder is removed meanwhile, since its successor could have held one.
 */
export function lightBeacon(folder: string, name: string): (() => void) | undefined {
  // Elsewhere there are no containers on one kernel, and a full backlog looks like death.
  if (process.platform !== 'linux') return undefined;
  const descriptor = fs.openSync(folder, 'r');
  const path = shortPath(descriptor, folder, name);
  const server = createServer((socket) => socket.destroy()).on('error', () => {});
  const close = (): void => {
    server.close();
    try {
      fs.rmSync(`${folder}/${name}`, { force: true });
    } finally {
      fs.closeSync(descriptor);
    }
  };
  try {
    // With `exclusive`, it is bound before `listen` returns, even in a cluster's worker.
    if (path) server.listen({ path, exclusive: true, writableAll: true }).unref();
    if (path && fs.existsSync(path)) return close;
  } catch {
    // Not every file system has sockets, or their permissions.
  }
  const isRemoved = fs.fstatSync(descriptor).nlink === 0;
  close();
  if (isRemoved) throw Object.assign(new Error(`"${folder}" was removed`), { code: 'ENOENT' });
  return undefined;
}

/** Whether the owner of a socket on this machine lives. */
export function probeBeacon(folder: string, name: string): keyof typeof Answer {
  let descriptor: number | undefined;
  try {
    if (!fs.lstatSync(`${folder}/${name}`, { throwIfNoEntry: false })) return 'dead';
    const path = shortPath((descriptor = fs.openSync(folder, 'r')), folder, name);
    if (!path) return 'unknown';
    const answer = new Int32Array(new SharedArrayBuffer(4));
    (prober ??= startProber()).postMessage({ path, answer });
    Atomics.wait(answer, 0, 0, PROBE_MILLISECONDS);
    return answer[0] === Answer.alive ? 'alive' : answer[0] === Answer.dead ? 'dead' : 'unknown';
  } catch {
    return 'unknown';
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function startProber(): Worker {
  const source = new URL(`data:text/javascript,${encodeURIComponent(PROBER)}`);
  const worker = new Worker(source, { execArgv: [], env: {} });
  worker.on('error', () => (prober = undefined)).unref();
  return worker;
}

/** A socket's path holds about 100 bytes, so it goes through the open folder if it can. */
function shortPath(descriptor: number, folder: string, name: string): string | undefined {
  const opened = `/proc/self/fd/${descriptor}`;
  const path = `${fs.existsSync(opened) ? opened : folder}/${name}`;
  return Buffer.byteLength(path) <= 100 ? path : undefined;
}
