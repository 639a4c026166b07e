// Moves rows of a file without a pause, for as long as each message asks, and says how many it moved.
import { gist } from '@coppice/am-gist';
import { open } from '@coppice/core';
import { geo } from '@coppice/types-geo';
import { below, random } from './data.js';

const { path, sync, movesEach } = JSON.parse(process.argv[2]);
const db = open(path, { plugins: [gist, geo], sync });
const table = db.table('t');
const rows = table.count();

function move() {
  for (let moved = 0; moved < movesEach; moved++)
    table.update(1 + below(rows), { key: { x: random() * 1000, y: random() * 1000 } });
}

process.on('message', (milliseconds) => {
  let moves = 0;
  for (const end = performance.now() + milliseconds; performance.now() < end; moves += movesEach)
    db.transaction(move);
  process.send(moves);
});
process.on('disconnect', () => db.close());
process.send(0);
