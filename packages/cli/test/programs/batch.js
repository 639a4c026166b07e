// Runs a command for each line of standard input, and marks the end of each on both streams.
import { writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { createInterface } from 'node:readline';
import { main } from '../../dist/index.js';

for await (const line of createInterface({ input: process.stdin })) {
  const { cwd, args } = JSON.parse(line);
  process.chdir(cwd);
  const status = await main(args);
  process.chdir(tmpdir());
  for (const stream of [1, 2]) writeSync(stream, `\0end ${status}\0`);
}
