// `coppice import`, from the start of its process, against a program that is told the types.
import { execFileSync } from 'node:child_process';
import { createReadStream, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse';
import { below, random, ROWS } from '../support/data.js';
import { discard, newCoppice, newPath, newSqlite } from '../support/databases.js';
import { race } from '../support/race.js';

const COMMAND = fileURLToPath(new URL('../../packages/cli/dist/bin.js', import.meta.url));

/** Its edges lie between the file's coordinates, where the R*Tree's 32-bit floats cannot err. */
const WINDOW = { west: -20.0005, south: -10.0005, east: 20.0005, north: 10.0005 };

function writePlaces() {
  const path = newPath('csv');
  const degrees = (most) => ((random() * 2 - 1) * most).toFixed(3);
  const lines = Array.from(
    { length: ROWS },
    (_, id) =>
      `${id + 1},Place ${below(1e9).toString(36)},${degrees(90)},${degrees(180)},${below(1e6)}\n`,
  );
  writeFileSync(path, `id,name,latitude,longitude,population\n${lines.join('')}`);
  return path;
}

const coppice = {
  before: () => newPath(),
  run: (file, path) =>
    execFileSync(process.execPath, [COMMAND, 'import', path, file, '--table', 'places']),
  after(_, path) {
    const db = newCoppice([], path);
    const places = db.table('places');
    const inWindow = places.where('location', '<@', WINDOW).using('places_location_idx');
    const answer = [places.count(), inWindow.count()];
    discard(db);
    return answer;
  },
};

const sqlite = {
  before: () => newSqlite(),
  async run(file, db) {
    db.exec(`BEGIN;
      CREATE TABLE places (id INTEGER, name TEXT, latitude REAL, longitude REAL, population INTEGER);
      CREATE VIRTUAL TABLE tree USING rtree(id, west, east, south, north)`);
    const insertRow = db.prepare('INSERT INTO places VALUES (?, ?, ?, ?, ?)');
    const insertKey = db.prepare('INSERT INTO tree VALUES (?, ?, ?, ?, ?)');
    await new Promise((resolve, reject) => {
      const records = createReadStream(file).pipe(parse({ from: 2 }));
      records.on('error', reject).on('end', resolve);
      records.on('data', ([id, name, lat, lng, population]) => {
        const { lastInsertRowid } = insertRow.run(+id, name, +lat, +lng, +population);
        insertKey.run(lastInsertRowid, +lng, +lng, +lat, +lat);
      });
    });
    db.exec('COMMIT');
  },
  after(_, db) {
    const inWindow = 'west >= @west AND east <= @east AND south >= @south AND north <= @north';
    const answer = [
      db.prepare('SELECT count(*) FROM places').pluck().get(),
      db.prepare(`SELECT count(*) FROM tree WHERE ${inWindow}`).pluck().get(WINDOW),
    ];
    discard(db);
    return answer;
  },
};

export const rows = [
  {
    name: 'import and index a CSV file of places',
    target: 0.5,
    run() {
      const file = writePlaces();
      return race(
        { coppice, 'csv-parse + SQLite': sqlite },
        { input: () => file, rounds: 1, warmUps: 0, collect: true },
      );
    },
  },
];
