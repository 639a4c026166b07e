import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

/** The built command. */
export const bin = fileURLToPath(new URL('../dist/bin.js', import.meta.url));

/** A module for `--plugin`. */
export const plugin = fileURLToPath(new URL('programs/plugin.js', import.meta.url));

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
}

const batchProgram = fileURLToPath(new URL('programs/batch.js', import.meta.url));
const END = /\0end (\d+)\0/;

/** A folder that lasts as long as the test, and a way to run the built command in it. */
export function workplace(files: Record<string, string | Uint8Array> = {}): {
  path(name: string): string;
  coppice(args: string[], input?: string | Uint8Array): Outcome;
  /** Runs several commands in one process, which saves starting one for each. */
  batch(...commands: (string | string[])[]): Outcome[];
} {
  const cwd = mkdtempSync(join(tmpdir(), 'coppice-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  return {
    path: (name) => join(cwd, name),
    coppice(args, input) {
      const options = { cwd, input, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
      const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...args], options);
      return { status, stdout, stderr };
    },
    batch(...commands) {
      const lists = commands.map((one) => (typeof one === 'string' ? one.split(' ') : one));
      const input = JSON.stringify(lists);
      const options = { cwd, input, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
      const { stdout, stderr } = spawnSync(process.execPath, [batchProgram], options);
      const [results, messages] = [stdout.split(END), stderr.split(END)];
      if (results.length !== 2 * commands.length + 1) throw new Error(stderr);
      return commands.map((_, at) => ({
        status: Number(results[2 * at + 1]),
        stdout: results[2 * at],
        stderr: messages[2 * at],
      }));
    },
  };
}

/** The lines that `--json` or `--format jsonl` printed. */
export function jsonLines({ stdout }: Pick<Outcome, 'stdout'>): ReturnType<typeof JSON.parse>[] {
  return stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

/** The columns that `import` says it made, with their types. */
export function typesIn({ stdout }: Outcome): Record<string, string> {
  const [, columns = ''] = stdout.split(/^Columns:\n|^Indexes:/m);
  return Object.fromEntries(Array.from(columns.matchAll(/(\S+) +(\S+)\n/g), ([, ...pair]) => pair));
}

/** Standard error, when a command has failed as it should: status 1, and no stack trace. */
export function failureOf({ status, stderr }: Outcome): string {
  expect(status, stderr).toBe(1);
  expect(stderr).not.toMatch(/^\s+at .*:\d+/m);
  return stderr;
}
