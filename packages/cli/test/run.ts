import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

/** The built command. */
export const bin = fileURLToPath(new URL('../dist/bin.js', import.meta.url));

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** A folder that lasts as long as the test, and a way to run the built command in it. */
export function workplace(): {
  path(name: string): string;
  coppice(args: string[], input?: string | Uint8Array): Outcome;
} {
  const cwd = mkdtempSync(join(tmpdir(), 'coppice-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  return {
    path: (name) => join(cwd, name),
    coppice(args, input) {
      const options = { cwd, input, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
      const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...args], options);
      return { status, stdout, stderr };
    },
  };
}
