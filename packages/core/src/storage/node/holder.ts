import fs from 'node:fs';
import { hostname } from 'node:os';
import { codeOf, ignoring } from './node-file';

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

export type Life = 'alive' | 'dead' | 'unknown';

/** Linux's numbers for file systems that other machines may mount: NFS, SMB, 9p, Ceph and FUSE. */
const SHARED_FILE_SYSTEMS = [
  0x6969, 0x517b, 0xfe534d42, 0xff534d42, 0x01021997, 0x00c36400, 0x65735546,
];

/** And for those that they cannot: ext4, XFS, Btrfs, ZFS, F2FS, bcachefs, tmpfs, overlay, FAT, exFAT, NTFS. */
const LOCAL_FILE_SYSTEMS = [
  0xef53, 0x58465342, 0x9123683e, 0x2fc12fc1, 0xf2f52010, 0xca451a4e, 0x01021994, 0x794c7630,
  0x4d44, 0x2011bab0, 0x7366746e,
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

/** Where a boot has an id, the host's name does not count: it changes, and containers have their own. */
export function isOnSameMachine(holder: Holder, self: Holder): boolean {
  return holder.boot === self.boot && (self.boot !== '' || holder.host === self.host);
}

/**
 * Whether the holder of an entry in `folder` still runs, as far as `self` can tell. Age never counts.
 *
 * @param probe - Asks its socket, which is slower than its process id but works across containers.
 */
export function lifeOf(holder: Holder, self: Holder, folder: string, probe: () => Life): Life {
  if (!isOnSameMachine(holder, self))
    return hasRestarted(holder, self, folder) ? 'dead' : 'unknown';
  // Without their ids, two namespaces cannot be told apart.
  const isBlind = process.platform === 'linux' && self.namespace === '';
  if (holder.namespace !== self.namespace || isBlind) return probe();
  try {
    process.kill(Number(holder.pid), 0);
  } catch (error) {
    if (codeOf(error) === 'ESRCH') return 'dead';
  }
  try {
    if (holder.started && self.started)
      return startOf(holder.pid, holder.thread) === holder.started ? 'alive' : 'dead';
  } catch (error) {
    const isHidden = !fs.existsSync(`/proc/${holder.pid}`) && isSignalRefused(holder);
    if (['ENOENT', 'ESRCH'].includes(codeOf(error)) && !isHidden) return 'dead';
  }
  return probe() === 'dead' ? 'dead' : 'alive';
}

/** Whether another boot's entry must be from this machine's past. */
function hasRestarted(holder: Holder, self: Holder, folder: string): boolean {
  if (!holder.boot || !self.boot) return false;
  const type = fs.statfsSync(folder).type >>> 0;
  if (LOCAL_FILE_SYSTEMS.includes(type)) return true;
  return holder.host === self.host && !SHARED_FILE_SYSTEMS.includes(type);
}

/** Another user's process may be hidden in /proc, yet it refuses a signal. */
function isSignalRefused({ pid }: Holder): boolean {
  return !ignoring(['EPERM'], () => ignoring(['ESRCH'], () => process.kill(Number(pid), 0)));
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
