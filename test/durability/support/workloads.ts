// What the crash and I/O harnesses run. Keys are wide, so that few rows split many pages.
import { btree } from '@coppice/am-btree';
import { gin } from '@coppice/am-gin';
import { gist } from '@coppice/am-gist';
import { hashIndex } from '@coppice/am-hash';
import { spgist } from '@coppice/am-spgist';
import { int4, nullable, text, type Database, type OpenOptions } from '@coppice/core';
import { trigrams } from '@coppice/opclass-trigram';
import { addEnumLabel, createEnum, enums, renameEnumLabel } from '@coppice/types-enum';
import { geo, point } from '@coppice/types-geo';
import { geometries, geometry } from '@coppice/types-geometry';
import { jsonb, jsonbs } from '@coppice/types-json';
import { inet, networks } from '@coppice/types-net';
import type { Random } from './random';

export const plugins = [
  btree,
  gist,
  spgist,
  geo,
  enums,
  gin,
  hashIndex,
  trigrams,
  geometries,
  jsonbs,
  networks,
];

/** Makes at most one commit that changes what the database holds. */
export interface Step {
  (db: Database, random: Random): unknown;
  /** Whether it is rolled back, so that all it leaves is a gap in the ids. */
  isUndone?: boolean;
}

export interface Workload {
  readonly name: string;
  readonly options: OpenOptions;
  /** The first one finds an empty disk. */
  readonly steps: readonly Step[];
}

/** The smallest cache: 16 pages, and a log that asks for a checkpoint at 128 KiB. */
export const TINY = { plugins, cacheSize: 0 };

const word = (random: Random, length: number) =>
  Array.from({ length: 4 }, () =>
    random
      .below(36)
      .toString(36)
      .repeat(length / 4),
  ).join('');
const spot = (random: Random) => ({ x: random.below(1000), y: random.below(1000) });
const times = (count: number, ...steps: Step[]) =>
  Array.from({ length: count }, () => steps).flat();

const create: Step = (db) => db.createTable('t', { word: text, at: nullable(point) });
const index =
  (using: string, on: string): Step =>
  (db) =>
    db.table('t').createIndex(`${using} ${on}`, { using, on });
const insert =
  (count: number, length: number): Step =>
  (db, random) => {
    const rows = Array.from({ length: count }, () => ({
      word: word(random, length),
      at: random.below(20) === 0 ? null : spot(random),
    }));
    db.table('t').insertMany(rows);
  };
const forShare = (db: Database, random: Random, share: number, change: (id: number) => unknown) =>
  db.transaction(() => {
    for (const id of db.table('t').using(null).ids()) if (random.fraction() < share) change(id);
  });
const update =
  (share: number, length: number): Step =>
  (db, random) =>
    forShare(db, random, share, (id) => {
      db.table('t').update(id, { word: word(random, length), at: spot(random) });
    });
const remove =
  (share: number): Step =>
  (db, random) =>
    forShare(db, random, share, (id) => db.table('t').delete(id));
const together =
  (...steps: Step[]): Step =>
  (db, random) =>
    db.transaction(() => steps.forEach((step) => step(db, random)));
function undone(...steps: Step[]): Step {
  const step: Step = (db, random) => {
    const changeOfMind = new Error('roll back');
    try {
      together(...steps, () => {
        throw changeOfMind;
      })(db, random);
    } catch (error) {
      if (error !== changeOfMind) throw error;
    }
  };
  step.isUndone = true;
  return step;
}
const vacuum: Step = (db) => db.vacuum();
const compact: Step = (db) => db.vacuum({ compact: true });
const checkpoint: Step = (db) => db.checkpoint();

function splits(using: string, on: string, count: number, length: number): Workload {
  return {
    name: `${using} on ${on}: splits, vacuum and a bulk build`,
    options: TINY,
    steps: [
      together(create, index(using, on)),
      ...times(8, insert(count, length)),
      update(0.1, length),
      remove(0.7),
      vacuum,
      insert(count * 3, length),
      (db) => db.reindex(),
      insert(count, length),
    ],
  };
}

const indexes = together(index('btree', 'word'), index('gist', 'at'), index('spgist', 'word'));

const trigramIndexes: Step = (db) => {
  const gin = { using: 'gin', opclass: 'gin_trgm_ops', with: { fastupdate: false } };
  db.table('t').createIndex('gin', { on: 'word', ...gin });
  db.table('t').createIndex('gist', { on: 'word', using: 'gist', opclass: 'gist_trgm_ops' });
};

const createZones: Step = (db) =>
  db.createTable('t', { shape: geometry }).createIndex('i', { using: 'gist', on: 'shape' });
const insertZones: Step = (db, random) =>
  db.table('t').insertMany(
    Array.from({ length: 60 }, (_, at) => {
      // The first of each lot needs overflow pages.
      const positions = Array.from({ length: at === 0 ? 600 : 3 }, () => spot(random));
      const coordinates = positions.map(({ x, y }) => [x, y]);
      return { shape: { type: 'LineString', coordinates } };
    }),
  );

const createVisits: Step = (db) => {
  const table = db.createTable('t', { doc: jsonb, from: inet });
  for (const opclass of ['jsonb_ops', 'jsonb_path_ops'])
    table.createIndex(opclass, { using: 'gin', on: 'doc', opclass });
  for (const using of ['gist', 'spgist'])
    table.createIndex(using, { using, on: 'from', opclass: 'inet_ops' });
};
const insertVisits: Step = (db, random) =>
  db.table('t').insertMany(
    Array.from({ length: 60 }, () => ({
      doc: { tags: [word(random, 4), word(random, 4)], at: spot(random) },
      from: `2001:${random.below(9)}::${random.below(9999)}/${random.below(129)}`,
    })),
  );

/** A few commits of each kind, small enough to crash twice over at every call. */
export const briefWorkload: Workload = {
  name: 'creation, commits, checkpoints and closing',
  options: { ...TINY, plugins: [geo] },
  steps: [create, insert(2, 8), checkpoint, insert(3, 6000), update(1, 8), checkpoint, remove(0.5)],
};

export const workloads: readonly Workload[] = [
  briefWorkload,
  splits('btree', 'word', 6, 1200),
  splits('gist', 'word', 6, 600),
  splits('gist', 'at', 70, 4),
  splits('spgist', 'word', 6, 1200),
  splits('spgist', 'at', 70, 4),
  splits('gin', 'word', 7, 1200),
  splits('hash', 'word', 90, 4),
  {
    name: 'trigrams under GIN, with no pending list, and under GiST',
    options: TINY,
    steps: [together(create, trigramIndexes), ...times(3, insert(50, 8)), remove(0.6), vacuum],
  },
  {
    name: 'short and long shapes',
    options: TINY,
    steps: [together(createZones), ...times(3, insertZones), remove(0.6), vacuum, insertZones],
  },
  {
    name: 'documents and addresses under each of their classes',
    options: TINY,
    steps: [together(createVisits), ...times(4, insertVisits), remove(0.6), vacuum, insertVisits],
  },
  {
    name: 'transactions larger than the cache, with savepoints and long rows',
    options: TINY,
    steps: [
      together(create, insert(50, 3000)),
      update(1, 3200),
      insert(1, 40_000),
      undone(update(1, 2000), remove(0.5)),
      together(update(0.5, 2800), undone(remove(0.9), insert(4, 30_000)), insert(2, 20_000)),
      remove(0.8),
      insert(1, 8),
    ],
  },
  {
    name: 'bulk builds and a compacting vacuum',
    options: TINY,
    steps: [together(create, insert(90, 600)), indexes, remove(0.7), compact, insert(20, 600)],
  },
  {
    name: 'schema and enum changes',
    options: TINY,
    steps: [
      together(create, insert(30, 400)),
      (db) => createEnum(db, 'mood', ['low', 'high']),
      (db) => db.table('t').addColumn('mood', nullable(db.registry.type('mood'))),
      (db) => addEnumLabel(db, 'mood', 'even', { before: 'high' }),
      (db) => db.table('t').where('word', '<', 'k').update({ mood: 'even' }),
      index('btree', 'mood'),
      (db) => renameEnumLabel(db, 'mood', 'even', 'calm'),
      undone((db) => addEnumLabel(db, 'mood', 'wild'), indexes),
      (db) => db.createSequence('numbers'),
      (db) => db.createTable('u', { n: int4 }, { primaryKey: 'n' }),
      (db) =>
        db.transaction(() => db.table('u').insert({ n: Number(db.sequence('numbers').next()) })),
      (db) => db.table('t').alterColumn('word', { convert: { type: int4, value: () => 7 } }),
      (db) => db.table('t').dropColumn('at'),
      (db) => db.analyze(),
      (db) => db.table('u').rename('v'),
      (db) => db.table('v').truncate(),
      (db) => db.dropTable('t'),
    ],
  },
  {
    name: 'a long log under the default cache',
    options: { plugins },
    steps: [together(create, indexes), ...times(6, insert(8, 400), update(0.1, 400), remove(0.1))],
  },
  {
    name: 'commits that do not wait for the disk',
    options: { ...TINY, sync: false },
    steps: [together(create, indexes), ...times(5, insert(8, 800), update(0.1, 800), remove(0.1))],
  },
];
