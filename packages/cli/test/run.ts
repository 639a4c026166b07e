import { spawn, spawnSync, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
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
const END = /\0end (\d+)\0$/;
let shared: ChildProcessWithoutNullStreams | undefined;

/** The process ends when its input does, which is when the tests' own process has ended. */
async function runShared(cwd: string, args: string[]): Promise<Outcome> {
  shared ??= spawn(process.execPath, [batchProgram]);
  shared.stdin.write(`${JSON.stringify({ cwd, args })}\n`);
  const [[stdout, status], [stderr]] = await Promise.all(
    [shared.stdout, shared.stderr].map(untilEnd),
  );
  if (status === undefined) shared = undefined;
  return { status: status === undefined ? null : Number(status), stdout, stderr };
}

/** What a command wrote, then its status, which is missing if the process died. */
async function untilEnd(stream: Readable): Promise<string[]> {
  let text = '';
  for await (const chunk of stream.setEncoding('utf8').iterator({ destroyOnReturn: false }))
    if (END.test((text += chunk).slice(-16))) break;
  return text.split(END);
}

/** A folder that lasts as long as the test, and a way to run the built command in it. */
export function workplace(files: Record<string, string | Uint8Array> = {}): {
  path(name: string): string;
  coppice(args: string[], input?: string | Uint8Array): Outcome;
  /** Runs commands in turn, in a process that all tests share: starting one costs more than most. */
  batch(...commands: (string | string[])[]): Promise<Outcome[]>;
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
    async batch(...commands) {
      const outcomes = [];
      for (const one of commands)
        outcomes.push(await runShared(cwd, typeof one === 'string' ? one.split(' ') : one));
      return outcomes;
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
