// The command, told that its three pipes are a terminal. Node alone cannot open a real one.
import { syncBuiltinESMExports } from 'node:module';
import tty from 'node:tty';

for (const stream of [process.stdin, process.stdout, process.stderr]) stream.isTTY = true;
process.stdin.setRawMode = () => process.stdin;
process.stdout.columns = process.stderr.columns = 200;
tty.isatty = () => true;
syncBuiltinESMExports();
await import('../../dist/bin.js');
