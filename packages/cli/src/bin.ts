#!/usr/bin/env node
import { main } from './main';

// Ctrl-C has no handler: it ends the process at once, and a database survives that as any crash.
void main(process.argv.slice(2)).then((status) => {
  process.exitCode = status;
});
