import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FaultyDisk } from '@coppice/testkit';
import { SimulatedFile } from '../../../packages/testkit/src/disk/simulated-file';
import type { Random } from './random';

export type FileCall = 'read' | 'write' | 'truncate' | 'sync' | 'name';

/** Sees each call before it takes effect. It may use the files itself, or name a fault. */
export type Watcher = (call: FileCall, path: string) => 'fail' | 'skip' | undefined;

/**
 * A real folder with one database, whose file calls are watched. It knows what of the main file
 * and the log has been synced, and which files have had the log's name since the folder was.
 */
export class WatchedFolder {
  readonly folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'coppice-')));
  readonly path = join(this.folder, 'test.db');
  private watcher: Watcher | undefined;
  private readonly real = { ...fs };
  private readonly replaced: string[];
  private readonly opened = new Map<number, { path: string; file?: SimulatedFile }>();
  private readonly files = new Map<string, SimulatedFile>();
  private logs: (SimulatedFile | undefined)[] = [undefined];

  constructor() {
    const { real, opened, files } = this;
    const log = `${this.path}-wal`;
    const name = (path: string, file: SimulatedFile | undefined) => {
      if (file) files.set(path, file);
      else files.delete(path);
      if (path === log) this.logs.push(file);
    };
    const calls = {
      openSync: (path: string, flags: string, mode?: number) => {
        const descriptor = real.openSync(path, flags, mode);
        const isShadowed = path === this.path || path === log || String(path).endsWith('log,next');
        if (isShadowed && flags === 'wx+') name(path, new SimulatedFile());
        opened.set(descriptor, { path: String(path), file: files.get(path) });
        return descriptor;
      },
      readSync: (descriptor: number, ...rest: [Uint8Array, number, number, number]) => {
        this.before('read', opened.get(descriptor)?.path);
        return real.readSync(descriptor, ...rest);
      },
      writeSync: (descriptor: number, ...rest: [Uint8Array, number, number, number]) => {
        const { path, file } = opened.get(descriptor) ?? {};
        this.before('write', path);
        file?.change({ position: rest[3], bytes: rest[0].slice() });
        return real.writeSync(descriptor, ...rest);
      },
      ftruncateSync: (descriptor: number, size: number) => {
        const { path, file } = opened.get(descriptor) ?? {};
        this.before('truncate', path);
        file?.change({ position: size });
        real.ftruncateSync(descriptor, size);
      },
      fdatasyncSync: (descriptor: number) => {
        const { path, file } = opened.get(descriptor) ?? {};
        if (this.before('sync', path)) file?.sync();
      },
      fsyncSync: () => {
        if (this.before('sync', this.folder)) this.logs = [files.get(log)];
      },
      linkSync: (from: string, to: string) => {
        this.before('name', to);
        real.linkSync(from, to);
      },
      renameSync: (from: string, to: string) => {
        if (to === log) this.before('name', to);
        real.renameSync(from, to);
        if (to === log) name(to, files.get(from));
      },
      rmSync: (path: string, options?: fs.RmOptions) => {
        if (path === log) this.before('name', path);
        real.rmSync(path, options);
        if (path === log) name(path, undefined);
      },
    };
    this.replaced = Object.keys(calls);
    Object.assign(fs, calls);
  }

  /** Runs `work` under a watcher, which does not see its own calls. */
  watching<Result>(watcher: Watcher | undefined, work: () => Result): Result {
    const outer = this.watcher;
    this.watcher = watcher;
    try {
      return work();
    } finally {
      this.watcher = outer;
    }
  }

  /** A disk with what a power cut now could leave. */
  afterPowerCut(random: Random): FaultyDisk {
    const [main, log] = [this.files.get(this.path), random.pick(this.logs)];
    return new FaultyDisk({
      main: main?.afterPowerCut(random).bytes,
      log: log?.afterPowerCut(random).bytes,
    });
  }

  remove(): void {
    for (const name of this.replaced) fs[name] = this.real[name];
    fs.rmSync(this.folder, { recursive: true });
  }

  /** Returns whether the call is to take effect. */
  private before(call: FileCall, path = ''): boolean {
    const { watcher } = this;
    if (!watcher || !path.startsWith(this.folder)) return true;
    const fault = this.watching(undefined, () => watcher(call, path));
    if (fault !== 'fail') return fault !== 'skip';
    throw Object.assign(new Error(`EIO: simulated failure, ${call}`), { code: 'EIO' });
  }
}
