// Browsers differ in how they report a held file and a full quota. These mocks act as each does.
import { open, opfs, text } from '@coppice/core';
import { afterEach, expect, test, vi } from 'vitest';
import { codeOf } from '../../../test/support/databases';
import { MemoryFile } from '../src/storage/memory-storage';

afterEach(() => void vi.unstubAllGlobals());

const failure = (name: string) => Object.assign(new Error(name), { name });

/** Puts a file system in place. Once `quota.left` is used up, a write gives what `whenFull` does. */
function mockBrowser(heldError: string, whenFull: (fitting: number) => number = () => 0) {
  const quota = { left: Infinity };
  const files = new Map<string, MemoryFile>();
  const held = new Set<string>();
  const handleOf = (name: string, file: MemoryFile) => ({
    read: (target: Uint8Array, { at }: { at: number }) => file.read(target, at),
    write(source: Uint8Array, { at }: { at: number }) {
      const count = source.length <= quota.left ? source.length : whenFull(quota.left);
      if (count > source.length || count === 0) return count;
      quota.left -= count;
      return file.write(source.subarray(0, count), at);
    },
    flush() {},
    getSize: () => file.size(),
    truncate: (size: number) => file.truncate(size),
    close: () => held.delete(name),
  });
  const getFileHandle = async (name: string) => ({
    async createSyncAccessHandle() {
      if (held.has(name)) throw failure(heldError);
      held.add(name);
      if (!files.has(name)) files.set(name, new MemoryFile());
      return handleOf(name, files.get(name)!);
    },
  });
  vi.stubGlobal('FileSystemSyncAccessHandle', {});
  vi.stubGlobal('navigator', { storage: { getDirectory: async () => ({ getFileHandle }) } });
  return quota;
}

test.each(['NoModificationAllowedError', 'InvalidStateError'])(
  'a file that is held with %s is 55006, and is waited for',
  async (name) => {
    mockBrowser(name);
    const holder = open(await opfs('app.db'));
    await expect(opfs('app.db', { wait: 30 })).rejects.toMatchObject({ code: '55006' });
    setTimeout(() => holder.close(), 40);
    open(await opfs('app.db', { wait: 60_000 })).close();
  },
);

test('an InvalidStateError from any other call is not taken for a held file', async () => {
  mockBrowser('');
  const getDirectory = () => Promise.reject(failure('InvalidStateError'));
  vi.stubGlobal('navigator', { storage: { getDirectory } });
  await expect(opfs('app.db', { wait: 60_000 })).rejects.toMatchObject({ code: '58030' });
});

test.each<[string, string, (fitting: number) => number]>([
  ['returns 4294967288', '53100', () => 4294967288],
  ['writes short', '53100', (fitting) => fitting],
  [
    'throws',
    '53100',
    () => {
      throw failure('QuotaExceededError');
    },
  ],
  ['returns another error code', '58030', () => 4294967295],
])('a write that %s at a full quota is %s, and loses no commit', async (_, code, whenFull) => {
  const quota = mockBrowser('', whenFull);
  const db = open(await opfs('app.db'));
  const notes = db.createTable('notes', { note: text });
  notes.insert({ note: 'kept' });
  quota.left = 40;
  expect(codeOf(() => notes.insert({ note: 'lost'.repeat(100) }))).toBe(code);
  db.close();

  quota.left = Infinity;
  const again = open(await opfs('app.db'));
  expect(again.table('notes').all()).toEqual([{ note: 'kept' }]);
  again.close();
});
