// Data larger than memory. Run as a program: `points ROWS PATH` or `large-file MEBIBYTES PATH`.
import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import { bytea, float8, int4, open, type Query } from '@coppice/core';
import { geo, point } from '@coppice/types-geo';
import { Random } from './random';

const MEBIBYTE = 2 ** 20;
const options = { plugins: [btree, gist, spgist, geo], cacheSize: 64 * MEBIBYTE };
const QUERIES = 200;
const HITS = 100;

/** Prints one figure for the soak to compare, with the most memory that was resident so far. */
function report(name: string, value: number, unit: string): void {
  const resident = (process.resourceUsage().maxRSS * 1024) / 1e6;
  console.log(JSON.stringify({ name, value, unit, resident }));
}

function points(rows: number, path: string): void {
  const timed = (name: string, work: () => unknown): void => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    report(name, (user + system) / rows, 'µs of CPU a row');
  };
  function* generate() {
    const random = new Random(1);
    for (let row = 0; row < rows; row++) {
      yield { at: { x: random.fraction(), y: random.fraction() }, rank: random.fraction() };
    }
  }

  const db = open(path, options);
  const table = db.createTable(
    'points',
    { at: point, rank: float8 },
    { with: { autovacuum_enabled: false } },
  );
  const side = Math.sqrt(HITS / rows);
  const windowAt = (x: number, y: number) => ({ minX: x, minY: y, maxX: x + side, maxY: y + side });
  const touched = (name: string, query: (x: number, y: number) => Pick<Query, 'ids'>): void => {
    const random = new Random(2);
    const before = db.statistics().pagesTouched;
    for (let run = 0; run < QUERIES; run++) query(random.fraction(), random.fraction()).ids();
    report(name, (db.statistics().pagesTouched - before) / QUERIES, 'pages a query');
  };

  timed('load', () => table.insertMany(generate()));
  for (const using of ['spgist', 'gist']) {
    timed(`${using} build`, () => table.createIndex(using, { using, on: 'at' }));
    touched(`${using} window`, (x, y) => table.where('at', '<@', windowAt(x, y)).using(using));
    touched(`${using} nearest`, (x, y) => table.nearest('at', { x, y }).limit(10).using(using));
  }
  timed('btree build', () => table.createIndex('btree', { on: 'rank' }));
  touched('btree range', (x) => {
    const end = x + HITS / rows;
    return table.where('rank', '>=', x).where('rank', '<', end).using('btree');
  });
  timed('delete a tenth', () => table.where('rank', '<', 0.1).using(null).delete());
  timed('vacuum', () => table.vacuum());

  const window = { minX: 0.25, minY: 0.25, maxX: 0.3, maxY: 0.3 };
  const [expected, ...found] = [null, 'spgist', 'gist'].map((index) => {
    return Float64Array.from(table.where('at', '<@', window).using(index).ids()).sort();
  });
  assert.ok(expected.length > 0);
  for (const ids of found) assert.deepEqual(ids, expected);
  let kept = 0;
  for (const { rank } of generate()) kept += Number(rank >= 0.1);
  assert.equal(table.where('rank', '>=', 0).using('btree').count(), kept);
  db.close();
  report('file', statSync(path).size / rows, 'bytes a row');
}

/** Puts rows and an index beyond the given size. */
function largeFile(mebibytes: number, path: string): void {
  const blobOf = (n: number) => new Uint8Array(new Uint32Array(MEBIBYTE / 4).fill(n).buffer);
  let db = open(path, options);
  const blobs = db.createTable('blobs', { n: int4, blob: bytea });
  db.transaction(() => {
    for (let n = 1; n <= mebibytes; n++) blobs.insert({ n, blob: blobOf(n) });
  });
  blobs.createIndex('n', { on: 'n' });
  blobs.insert({ n: mebibytes + 1, blob: blobOf(mebibytes + 1) });
  db.close();

  db = open(path, options);
  let count = 0;
  for (const { n, blob } of db.table('blobs', { n: int4, blob: bytea }).orderBy('n').using('n')) {
    assert.equal(n, ++count);
    assert.equal(Buffer.compare(blob, blobOf(n)), 0);
  }
  assert.equal(count, mebibytes + 1);
  assert.deepEqual(db.check(), []);
  db.close();
  report('file', statSync(path).size / 1e9, 'GB');
}

const [job, size, path] = process.argv.slice(2);
(job === 'points' ? points : largeFile)(Number(size), path);
