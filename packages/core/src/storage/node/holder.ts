import fs from 'node:fs';
import { hostname } from 'node:os';
import { codeOf } from './node-file';

/** Who holds a lock: enough to tell later whether they still live. Unknown parts are empty. */
export interface Holder {
  readonly host: string;
  /** Changes when the machine restarts. */
  readonly boot: string;
  /** The process id namespace, which differs between containers. */
  readonly namespace: string;
  readonly pid: string;
  readonly thread: string;
  /** When the thread started, which tells it from a later one with the same id. */
  readonly started: string;
}

const FIELDS = ['host', 'boot', 'namespace', 'pid', 'thread', 'started'] as const;

/** Linux's numbers for file systems that other machines may mount: NFS, SMB, 9p, Ceph and FUSE. */
const SHARED_FILE_SYSTEMS = [
  0x6969, 0x517b, 0xfe534d42, 0xff534d42, 0x01021997, 0x00c36400, 0x65735546,
];

/** The calling thread. */
export function currentHolder(): Holder {
  const pid = String(process.pid);
  // A /proc that was mounted for another namespace shows other ids, which are of no use.
  const [procPid, , procThread] = fromProc(() => fs.readlinkSync('/proc/thread-self')).split('/');
  const thread = procPid === pid ? procThread : '';
  return {
    host: hostname()
      .replace(/[^\w.-]/g, '_')
      .slice(0, 64),
    boot: fromProc(() => fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8')).trim(),
    namespace: fromProc(() => fs.readlinkSync('/proc/self/ns/pid')).replace(/\D/g, ''),
    pid,
    thread,
    started: thread && fromProc(() => startOf(pid, thread)),
  };
}

export function formatHolder(holder: Holder): string {
  return FIELDS.map((field) => holder[field]).join(',');
}

export function parseHolder(parts: readonly string[]): Holder | undefined {
  if (parts.length !== FIELDS.length) return undefined;
  const [host, boot, namespace, pid, thread, started] = parts;
  return /^[1-9]\d*$/.test(pid) ? { host, boot, namespace, pid, thread, started } : undefined;
}

/** Whether the holder of an entry in `folder` still runs, as far as `self` can tell. Age never counts. */
export function lifeOf(holder: Holder, self: Holder, folder: string): 'alive' | 'dead' | 'unknown' {
  if (holder.host !== self.host) return 'unknown';
  if (holder.boot !== self.boot) {
    // Either this machine has restarted, or another one has the same name.
    return holder.boot && self.boot && !isShared(folder) ? 'dead' : 'unknown';
  }
  if (holder.namespace !== self.namespace) return 'unknown';
  try {
    process.kill(Number(holder.pid), 0);
  } catch (error) {
    return codeOf(error) === 'ESRCH' ? 'dead' : 'alive';
  }
  if (!holder.started || !self.started) return 'alive';
  try {
    return startOf(holder.pid, holder.thread) === holder.started ? 'alive' : 'dead';
  } catch (error) {
    return ['ENOENT', 'ESRCH'].includes(codeOf(error)) ? 'dead' : 'alive';
  }
}

function isShared(folder: string): boolean {
  return SHARED_FILE_SYSTEMS.includes(fs.statfsSync(folder).type >>> 0);
}

/** A thread's start time on Linux; empty if it has ended and only awaits its parent. */
function startOf(pid: string, thread: string): string {
  const stat = fs.readFileSync(`/proc/${pid}/task/${thread}/stat`, 'utf8');
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const [state, startTime] = [fields[0], fields[19]];
  return state === 'Z' || state === 'X' ? '' : startTime;
}

function fromProc(read: () => string): string {
  try {
    return process.platform === 'linux' ? read() : '';
  } catch {
    return '';
  }
}
