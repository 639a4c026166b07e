// A whole program: opens a file, and prints how many rows lie in a window.
import { gist } from '@coppice/am-gist';
import { open } from '@coppice/core';
import { geo } from '@coppice/types-geo';

const db = open(process.argv[2], { plugins: [gist, geo], readOnly: true });
const window = { minX: 500, minY: 500, maxX: 510, maxY: 510 };
console.log(db.table('t').where('key', '<@', window).ids().length);
db.close();
