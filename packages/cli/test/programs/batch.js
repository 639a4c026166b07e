// Runs the commands that standard input lists, and marks the end of each on both streams.
import { readFileSync, writeSync } from 'node:fs';
import { main } from '../../dist/index.js';

for (const command of JSON.parse(readFileSync(0, 'utf8'))) {
  const status = await main(command);
  for (const stream of [1, 2]) writeSync(stream, `\0end ${status}\0`);
}
