// Keeps both tables' rows equal in number, in small commits and checkpoints, until its input ends.
import { int4, open } from '@coppice/core';

const db = open(process.argv[2], { sync: false });
const tables = ['a', 'b'].map((name) => db.createTable(name, { n: int4 }));
let commits = 0;
const timer = setInterval(() => {
  for (let step = 0; step < 10; step++) {
    db.transaction(() => tables.forEach((table) => table.insert({ n: commits })));
    if (++commits % 70 === 0) db.checkpoint();
  }
  if (commits === 10) console.log('writing');
  if (commits === 200_000) clearInterval(timer);
}, 4);
process.stdin.resume().on('end', () => {
  clearInterval(timer);
  db.close();
});
