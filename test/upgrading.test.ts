import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import {
  int4,
  open,
  salvage,
  text,
  type Database,
  type Expression,
  type ObjectKind,
  type Plugin,
} from '@coppice/core';
import { createSession, loadParser, sql } from '@coppice/sql';
import { defineEnum, enums } from '@coppice/types-enum';
import { defineRange, ranges } from '@coppice/types-range';
import { describe, expect, test } from 'vitest';
import { codeOf, crashCopy, errorOf, openChecked, temporaryPath } from './support/databases';
import { fold, pathsWith, pathType } from './support/paths-plugin';

await loadParser();

const PATHS = Array.from({ length: 600 }, (_, at) => `top.${at % 6}.${at}`);

function fileWith(plugins: Plugin[], fill: (db: Database) => void): string {
  const path = temporaryPath();
  const db = open(path, { plugins, sync: false });
  fill(db);
  db.close();
  return path;
}

function fillNodes(db: Database, using = 'btree') {
  const nodes = db.createTable('nodes', { path: db.registry.type('ltree'), size: int4 });
  nodes.insertMany(PATHS.map((path, size) => ({ path, size })));
  nodes.createIndex('by_path', { on: 'path', using, unique: using === 'btree' });
  nodes.createIndex('by_size', { on: 'size', using: 'gist' });
}

const search = (db: Database, path: string) =>
  db
    .table('nodes')
    .where('path', '=', path as never)
    .using('by_path');

const staleIn = (db: Database) =>
  db.indexes().flatMap(({ name }) => (db.index(name).isStale ? name : []));

/** A class that sorts backwards from its version 2 on. */
function withClass(version: number, reads?: number[], name = 'path_ops') {
  const type = pathType();
  const compare = (a: string, b: string) => type.compare!(a, b) * (version > 1 && !reads ? -1 : 1);
  const opclass = { name, method: 'btree', type, default: true, operators: ['='], compare };
  return pathsWith({ classes: [{ ...opclass, version, reads }] }, type);
}

function withBtree(version: number, reads?: number[]): Plugin[] {
  const methods = btree.methods!.map((method) => ({ ...method, version, reads }));
  return [{ ...btree, methods }, ...pathsWith().slice(1)];
}

describe.each([
  { change: 'a class has another version', first: withClass(1), next: withClass(2) },
  { change: 'a class goes back a version', first: withClass(2), next: withClass(1) },
  { change: 'a method has another version', first: withBtree(1), next: withBtree(2) },
  {
    change: 'a class takes the name of the one that was offered',
    first: pathsWith(),
    next: withClass(1, undefined, 'ltree_ops'),
  },
  {
    change: 'a class leaves its name to the one that is offered',
    first: withClass(1, undefined, 'ltree_ops'),
    next: pathsWith(),
  },
  {
    change: 'a type has a version that reads the last',
    first: pathsWith(),
    next: pathsWith({}, pathType(2, { reads: [1] })),
  },
])('when $change', ({ first, next }) => {
  test('the file opens unchanged, and queries do without that index alone', () => {
    const path = fileWith(first, fillNodes);
    const before = readFileSync(path);
    const db = open(path, { plugins: next });
    expect(staleIn(db)).toEqual(['by_path']);
    expect(search(db, 'top.1.7').all()).toEqual([{ path: 'top.1.7', size: 7 }]);
    expect(search(db, 'top.1.7').explain().index).toBeUndefined();
    expect(db.check()).toEqual([]);
    db.close();
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  test.each<[string, (db: Database) => unknown]>([
    ['an insert', (db) => db.table('nodes').insert({ path: 'new', size: 1 })],
    ['an update', (db) => db.table('nodes').update(1, { size: 5 })],
    ['an upsert', (db) => db.table('nodes').upsert({ path: 'top.0.0', size: 5 })],
    ['a delete in a loop', (db) => db.table('nodes').where('size', '<', 3).delete()],
    ['a vacuum', (db) => db.vacuum()],
    ['reindex', (db) => db.reindex('by_path')],
  ])('%s rebuilds it, with its constraint', (_, write) => {
    const path = fileWith(first, fillNodes);
    const db = open(path, { plugins: next, sync: false });
    write(db);
    expect(staleIn(db)).toEqual([]);
    db.close();
    const again = openChecked({ plugins: next }, path);
    expect(search(again, 'top.1.7').ids()).toEqual([8]);
    expect(search(again, 'top.1.7').explain().index).toBe('by_path');
    expect(codeOf(() => again.table('nodes').insert({ path: 'top.1.7', size: 0 }))).toBe('23505');
  });

  test('it stays stale through a rollback, and through other changes to its table', () => {
    const path = fileWith(first, fillNodes);
    const db = open(path, { plugins: next, sync: false });
    db.begin();
    db.table('nodes').insert({ path: 'new', size: 1 });
    db.rollback();
    expect(staleIn(db)).toEqual(['by_path']);
    db.table('nodes').createIndex('fresh', { on: 'path' });
    db.close();
    expect(staleIn(openChecked({ plugins: next }, path))).toEqual(['by_path']);
  });

  test('the commits of a crashed writer are recovered, and salvaged', () => {
    const path = temporaryPath();
    const db = openChecked({ plugins: first }, path);
    fillNodes(db);
    db.checkpoint();
    db.table('nodes').insert({ path: 'last', size: 0 });

    const saved = temporaryPath();
    expect(salvage(crashCopy(path), saved, { plugins: next }).problems).toEqual([]);
    for (const copy of [saved, crashCopy(path)])
      expect(search(openChecked({ plugins: next }, copy), 'last').ids()).toEqual([601]);
  });
});

test('a class that takes the name which GiST had offered makes the index stale', () => {
  const path = fileWith(pathsWith(), (db) => fillNodes(db, 'gist'));
  const type = pathType();
  const offered = gist.methods![0].classFor!(pathType(2))!;
  expect(offered.name).toBe('gist_ltree_ops');
  const db = openChecked({ plugins: pathsWith({ classes: [{ ...offered, type }] }, type) }, path);
  expect(staleIn(db)).toEqual(['by_path']);
  expect(PATHS.filter((one) => search(db, one).count() === 1)).toHaveLength(600);
});

test.each([
  { what: 'class', first: withClass(1), next: withClass(2, [1]) },
  { what: 'method', first: withBtree(1), next: withBtree(2, [1]) },
])('a $what that reads its last version goes on with the index and its log', ({ first, next }) => {
  const crashed = temporaryPath();
  const writer = openChecked({ plugins: first }, crashed);
  fillNodes(writer);
  writer.checkpoint();
  writer.table('nodes').insert({ path: 'last', size: 0 });

  const path = crashCopy(crashed);
  const db = open(path, { plugins: next });
  expect(search(db, 'last').explain().index).toBe('by_path');
  expect(search(db, 'last').ids()).toEqual([601]);
  db.table('nodes').insert({ path: 'new', size: 1 });
  db.close();
  // The earlier release must not trust what the later one has written.
  expect(staleIn(openChecked({ plugins: first }, path))).toEqual(['by_path']);
});

test('an index whose log records were passed over stays stale for the release that wrote them', () => {
  const crashed = fileWith(withBtree(2), fillNodes);
  openChecked({ plugins: withBtree(2) }, crashed)
    .table('nodes')
    .insert({ path: 'last', size: 0 });
  const path = crashCopy(crashed);
  open(path, { plugins: withBtree(1) }).close();
  expect(search(openChecked({ plugins: withBtree(2) }, path), 'last').ids()).toEqual([601]);
});

test('beside a writer whose method has another version, a reader works and a writer is refused', () => {
  const path = fileWith(withBtree(2), fillNodes);
  const writer = openChecked({ plugins: withBtree(2), shared: true }, path);
  writer.table('nodes').insert({ path: 'last', size: 0 });
  const reader = openChecked({ plugins: withBtree(1), readOnly: true }, path);
  expect(search(reader, 'last').ids()).toEqual([601]);
  expect(codeOf(() => open(path, { plugins: withBtree(1), shared: true }))).toBe('42704');
  const recovered = openChecked({ plugins: withBtree(1), shared: true }, crashCopy(path));
  expect(search(recovered, 'last').ids()).toEqual([601]);
});

test('an index that one session rebuilds is whole for another, and stale still in a snapshot', () => {
  const db = openChecked({ plugins: withClass(2) }, fileWith(withClass(1), fillNodes));
  const [other, frozen] = [db.connect(), db.snapshot()];
  other.table('nodes').insert({ path: 'new', size: 1 });
  expect([staleIn(db), staleIn(frozen)]).toEqual([[], ['by_path']]);
  expect([db, frozen].map((one) => search(one, 'top.1.7').ids())).toEqual([[8], [8]]);
});

describe('a file of Coppice 0.1, with one index of an offered class and one of a declared class', () => {
  const bytes = gunzipSync(readFileSync(new URL('support/paths-0.1.db.gz', import.meta.url)));
  const type = pathType();
  const declared = {
    name: 'path_ops',
    method: 'btree',
    type,
    operators: ['='],
    compare: type.compare,
  };
  const release = (changes: Partial<Plugin>) => ({
    plugins: pathsWith({ classes: [declared], ...changes }, type),
  });

  test.each(['paths', 'renamed'])('has no stale index under the plugin "%s"', (name) => {
    expect(staleIn(openChecked(release({ name }), bytes))).toEqual([]);
  });

  test('has the first stale once the plugin declares a class of that name', () => {
    const own = { ...gist.methods![0].classFor!(pathType(2))!, type };
    const db = openChecked(release({ classes: [declared, own] }), bytes);
    expect(staleIn(db)).toEqual(['by_path']);
    expect(PATHS.filter((one) => search(db, one).count() === 1)).toHaveLength(100);
  });

  test('takes nothing from a plugin that yields', () => {
    expect(codeOf(() => open(bytes, release({ yields: true })))).toBe('42704');
  });
});

describe('a type', () => {
  const next = pathsWith({}, pathType(2, { reads: [1] }));

  test('is refused in a version that it does not read, or at another width', () => {
    const path = fileWith(pathsWith(), fillNodes);
    for (const [type, detail] of [
      [pathType(2), 'Its "reads" does not list 1.'],
      [pathType(2, { reads: [1], width: 8 }), 'Its "width" has changed.'],
    ] as const) {
      const error = errorOf(() => open(path, { plugins: pathsWith({}, type) }));
      expect(error).toMatchObject({ code: '0A000', detail });
    }
  });

  test('leaves a table to its last release until it writes to it, in arrays too', () => {
    const path = fileWith(pathsWith(), (db) =>
      db.createTable('lists', { paths: db.registry.type('ltree[]') }).insert({ paths: ['a'] }),
    );
    open(path, { plugins: next }).close();
    open(path, { plugins: pathsWith() }).close();
    const db = open(path, { plugins: next });
    db.table('lists').insertMany([{ paths: ['b'] }]);
    expect(db.table('lists').all()).toEqual([{ paths: ['a'] }, { paths: ['b'] }]);
    db.close();
    expect(codeOf(() => open(path, { plugins: pathsWith() }))).toBe('0A000');
  });

  test('has the indexes at both ends of a foreign key rebuilt by a cascade', () => {
    const path = fileWith(pathsWith(), (db) => {
      fillNodes(db);
      const references = [
        { on: 'path', table: 'nodes', columns: ['path'], onUpdate: 'cascade' as const },
      ];
      const links = db.createTable(
        'links',
        { path: db.registry.type('ltree') },
        { references, unique: ['path'] },
      );
      links.insert({ path: 'top.0.0' });
    });
    const db = openChecked({ plugins: next }, path);
    db.table('nodes').update(1, { path: 'moved' });
    expect(db.table('links').all()).toEqual([{ path: 'moved' }]);
    expect(staleIn(db)).toEqual([]);
  });
});

describe('a corrected function', () => {
  const release = (revision: number) => [
    btree,
    sql,
    { name: 'folding', functions: [fold(revision)] },
  ];
  const fileOf = (script: string) =>
    fileWith(release(0), (db) =>
      createSession(db).execute(`CREATE TABLE words (word text);
        INSERT INTO words VALUES ('Oak'), ('ash'), ('oak'); ${script}`),
    );

  test('makes stale the indexes that call it: in a key, in a filter, or through SQL', () => {
    const path = fileOf(`
      CREATE FUNCTION inner_fold(text) RETURNS text IMMUTABLE LANGUAGE sql AS 'SELECT fold($1)';
      CREATE FUNCTION outer_fold(text) RETURNS text IMMUTABLE RETURN inner_fold($1);
      CREATE INDEX in_key ON words (fold(word));
      CREATE INDEX in_filter ON words (word) WHERE fold(word) = 'oak';
      CREATE INDEX wrapped ON words (outer_fold(word));
      CREATE INDEX other ON words (upper(word))`);
    const db = open(path, { plugins: release(1) });
    const session = createSession(db);
    expect(staleIn(db)).toEqual(['in_key', 'in_filter', 'wrapped']);
    session.execute(`UPDATE words SET word = word || '!' WHERE fold(word) = 'oak'`);
    expect(db.table('words').all()).toEqual([{ word: 'Oak!' }, { word: 'ash' }, { word: 'oak!' }]);
    expect([staleIn(db), db.check()]).toEqual([[], []]);
    db.close();
    expect(staleIn(openChecked({ plugins: release(0) }, path))).toHaveLength(3);
  });

  test('that makes two rows clash lets only deletes through, until one of them is gone', () => {
    const path = fileOf('CREATE UNIQUE INDEX folded ON words (fold(word))');
    const db = openChecked({ plugins: release(1) }, path);
    const words = db.table('words');
    const refusal = { code: '23505', hint: expect.stringContaining('Delete the rows that clash') };
    expect(errorOf(() => words.insert({ word: 'elm' }))).toMatchObject(refusal);
    expect(errorOf(() => db.reindex())).toMatchObject(refusal);
    words.delete(2);
    db.vacuum();
    words.delete(3);
    words.insert({ word: 'elm' });
    expect(words.all()).toEqual([{ word: 'Oak' }, { word: 'elm' }]);
    expect(codeOf(() => words.insert({ word: 'OAK' }))).toBe('23505');
  });

  test('may be an operator or a cast', () => {
    const type = pathType();
    const call = (value: string) => value;
    const withRevision = (revision: number) =>
      pathsWith(
        {
          operators: [{ name: '~', right: text, returns: text, function: 'tilde', call, revision }],
          casts: [{ from: text, to: type, call, revision }],
        },
        type,
      );
    const given = { arguments: [{ kind: 'column', name: 'word' } as const] };
    const expressions: Expression[] = [
      { kind: 'operator', name: '~', ...given },
      { kind: 'function', name: 'tilde', ...given },
      { kind: 'cast', type: 'ltree', ...given },
    ];
    const path = fileWith(withRevision(0), (db) => {
      const words = db.createTable('words', { word: text });
      for (const expression of expressions)
        words.createIndex(expression.kind, { on: { expression } });
    });
    const db = openChecked({ plugins: withRevision(1) }, path);
    expect(staleIn(db)).toEqual(['operator', 'function', 'cast']);
  });
});

test('an object is upgraded in memory, and stored so when it is next changed', () => {
  const withKind = (kind: Partial<ObjectKind>) => [
    { name: 'notes', objectKinds: [{ name: 'note', revive: () => ({}), ...kind }] },
  ];
  const path = fileWith(withKind({}), (db) =>
    db.createObject({ kind: 'note', name: 'n', data: 'a' }),
  );
  expect(codeOf(() => open(path, { plugins: withKind({ version: 2 }) }))).toBe('0A000');

  const next = withKind({ version: 2, reads: [1], upgrade: (data) => [data] });
  open(path, { plugins: next }).close();
  open(path, { plugins: withKind({}) }).close();
  const db = open(path, { plugins: next });
  db.comment(db.schema.objects[0], 'kept');
  db.close();
  expect(codeOf(() => open(path, { plugins: withKind({}) }))).toBe('0A000');
  expect(openChecked({ plugins: next }, path).schema.objects).toMatchObject([{ data: ['a'] }]);
});

describe("a plugin's type that lives in the schema", () => {
  const textrange = defineRange({ name: 'textrange', subtype: text });
  const moods = (...labels: string[]) => [
    sql,
    textrange.plugin,
    { name: 'moods', types: [defineEnum('mood', labels)] },
  ];

  test('leaves no trace until something stored uses it', () => {
    const path = fileWith([], (db) => db.createTable('t', { n: int4 }));
    const before = readFileSync(path);
    const reader = open(path, { plugins: moods('sad') });
    const { rows } = createSession(reader).query(
      `SELECT textrange('a', 'c') @> 'b'::text AS has, 'sad'::mood`,
    );
    expect(rows).toEqual([{ has: true, mood: 'sad' }]);
    reader.close();
    expect(readFileSync(path).equals(before)).toBe(true);

    const writer = open(path, { plugins: moods('sad') });
    createSession(writer).execute(
      'CREATE TABLE u (n serial); BEGIN; CREATE TABLE v (m mood); ROLLBACK',
    );
    expect(writer.schema.objects).toEqual([]);
    writer.close();
    expect(openChecked({}, path).tables()).toHaveLength(2);
  });

  test.each([
    'CREATE TABLE t (m mood[])',
    `CREATE TABLE t (m text CHECK (m::mood = 'sad'))`,
    'CREATE TABLE t (m text); ALTER TABLE t ALTER m TYPE mood USING m::mood',
    'CREATE DOMAIN feeling AS mood',
    `CREATE TYPE mood AS ENUM ('sad')`,
  ])('is stored by %s', (script) => {
    const path = fileWith(moods('sad'), (db) => createSession(db).execute(script));
    const db = openChecked({ plugins: [sql] }, path);
    expect([db.registry.findType('mood')?.kind, db.registry.findType('textrange')]).toEqual([
      'enum',
      undefined,
    ]);
  });

  test('may be defined again by a dump, but only as it is declared', () => {
    const session = createSession(openChecked({ plugins: moods('sad') }));
    expect(codeOf(() => session.execute('CREATE TYPE textrange AS RANGE (subtype = int4)'))).toBe(
      '42804',
    );
    session.execute('CREATE TYPE textrange AS RANGE (subtype = text)');
    expect(codeOf(() => session.execute('CREATE TYPE textrange AS RANGE (subtype = text)'))).toBe(
      '42710',
    );
  });

  test('has its new labels stored by the first write to a table of it', () => {
    const path = fileWith(moods('sad'), (db) =>
      createSession(db).execute('CREATE TABLE t (m mood)'),
    );
    const before = readFileSync(path);
    open(path, { plugins: moods('glad', 'sad') }).close();
    expect(readFileSync(path).equals(before)).toBe(true);

    const db = open(path, { plugins: moods('glad', 'sad') });
    db.table('t').insert({ m: 'glad' });
    db.close();
    expect(
      openChecked({ plugins: [enums, ranges] }, path)
        .table('t')
        .all(),
    ).toEqual([{ m: 'glad' }]);
  });
});
