// From a new process to the first answer.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { point } from '@coppice/types-geo';
import { keysOf } from '../support/data.js';
import { newCoppice } from '../support/databases.js';
import { race } from '../support/race.js';
import { rowsOf } from '../support/spatial.js';

function node(script, argument) {
  const path = fileURLToPath(new URL(`../support/${script}`, import.meta.url));
  // Extra certificates are read at every start, which would hide our share of the time.
  const env = {
    ...process.env,
    NODE_EXTRA_CA_CERTS: undefined,
    NO_COLOR: '1',
    FORCE_COLOR: undefined,
  };
  return () => execFileSync(process.execPath, [path, argument], { encoding: 'utf8', env });
}

function start() {
  const keys = keysOf('uniform');
  const db = newCoppice();
  const table = db.createTable('t', { key: point });
  table.insertMany(rowsOf(keys));
  table.createIndex('i', { on: 'key', using: 'gist' });
  db.close();
  const answer = keys.filter(({ x, y }) => x >= 500 && x <= 510 && y >= 500 && y <= 510).length;
  return race(
    {
      coppice: node('one-query.js', db.name),
      'an empty process': node('nothing.js', String(answer)),
    },
    { rounds: 21 },
  );
}

export const rows = [{ name: 'start, open a file and answer one query', target: 2, run: start }];
