import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import { anyelement, bool, int4, open, text, type Plugin, type Type } from '@coppice/core';
import { createSession, loadParser, sql } from '@coppice/sql';
import { describe, expect, test } from 'vitest';
import { codeOf, crashCopy, errorOf, openChecked, temporaryPath } from './support/databases';
import { pathsWith, pathType } from './support/paths-plugin';

await loadParser();

const returning = (result: string) => ({ returns: text, call: () => result });

/** A plugin with one of each kind of name, all of which tell whose they are. */
function namesOf(owner: string, changes: Partial<Plugin> = {}): Plugin {
  const type = pathType(1, { description: owner });
  const [method] = btree.methods!;
  return {
    name: 'names',
    types: [type],
    methods: [
      {
        ...method,
        name: 'tree',
        default: false,
        description: owner,
        classFor: (one) => {
          const offered = method.classFor!(one);
          return offered && { ...offered, method: 'tree' };
        },
      },
    ],
    classes: [
      { name: 'word_ops', method: 'btree', type: text, operators: ['='], description: owner },
    ],
    functions: [
      { name: 'owner', parameters: [text], ...returning(owner) },
      { name: `${owner}_only`, parameters: [type.array], ...returning(owner) },
    ],
    operators: [{ name: '%', left: text, right: text, ...returning(owner) }],
    casts: [{ from: int4, to: type, call: () => owner }],
    ...changes,
  };
}

const ours = namesOf('ours', { yields: true });
const theirs = namesOf('theirs');

const valuesOf = (plugins: Plugin[], script: string, query: string) => {
  const session = createSession(openChecked({ plugins: [sql, btree, ...plugins] }));
  session.execute(script);
  return Object.values(session.query(query).rows[0]);
};

describe('a plugin that yields', () => {
  test.each([
    [[ours], 'ours'],
    [[ours, theirs], 'theirs'],
    [[theirs, ours], 'theirs'],
    [
      [
        { name: 'all', includes: [ours] },
        { name: 'app', includes: [theirs] },
      ],
      'theirs',
    ],
  ])('gives each of its names to a namesake, in any order: %#', (plugins, winner) => {
    const { registry } = openChecked({ plugins: [btree, ...plugins] });
    const found = [
      registry.type('ltree'),
      registry.method('tree'),
      registry.operatorClass('btree', text, 'word_ops'),
    ];
    expect(found.map((one) => one.description)).toEqual([winner, winner, winner]);
    expect(valuesOf(plugins, '', `SELECT owner('a'), 'a'::text % 'b' AS op, 1::ltree`)).toEqual([
      winner,
      winner,
      winner,
    ]);
    expect(registry.functionsNamed('ours_only')).toHaveLength(winner === 'ours' ? 1 : 0);
  });

  test('keeps the names that nobody else has, while two firm plugins still clash', () => {
    const other = { name: 'names', functions: theirs.functions!.slice(0, 1) };
    expect(valuesOf([ours, other], '', `SELECT owner('a'), 1::ltree`)).toEqual(['theirs', 'ours']);
    expect(codeOf(() => open(':memory:', { plugins: [theirs, { ...other, name: 'b' }] }))).toBe(
      '42723',
    );
  });

  test('does not take a call from a namesake that fits less closely', () => {
    const other = {
      name: 'loose',
      functions: [{ name: 'owner', parameters: [anyelement], ...returning('theirs') }],
    };
    expect(valuesOf([ours, other], '', `SELECT owner('a'::text)`)).toEqual(['theirs']);
    const { registry } = openChecked({ plugins: [ours, other] });
    expect(registry.resolveFunction('owner', [text])?.definition).toBe(other.functions[0]);
    const script = `CREATE FUNCTION owner(varchar) RETURNS text RETURN 'sql'`;
    expect(valuesOf([ours], script, `SELECT owner('a')`)).toEqual(['sql']);
  });

  test.each([
    [`CREATE FUNCTION owner(text) RETURNS text RETURN 'sql'`, `owner('a')`],
    [
      `CREATE FUNCTION f(text, text) RETURNS text RETURN 'sql';
      CREATE OPERATOR % (FUNCTION = f, LEFTARG = text, RIGHTARG = text)`,
      `'a'::text % 'b'`,
    ],
    [
      `CREATE FUNCTION f(int4) RETURNS ltree RETURN 'sql'::ltree; CREATE CAST (int4 AS ltree) WITH FUNCTION f(int4)`,
      '1::ltree',
    ],
    [`CREATE DOMAIN ltree AS text CHECK (VALUE = 'sql')`, `'sql'::ltree || ''`],
    [`CREATE TYPE ltree AS ENUM ('sql')`, 'enum_first(NULL::ltree)'],
    [`CREATE TYPE ltree AS (a text)`, `('(sql)'::ltree).a`],
    [
      `CREATE TYPE r AS RANGE (subtype = text, multirange_type_name = ltree)`,
      `lower('{[sql,z)}'::ltree)`,
    ],
    [
      `CREATE OPERATOR FAMILY word_ops USING btree;
      CREATE OPERATOR CLASS word_ops FOR TYPE text USING btree FAMILY word_ops AS OPERATOR 3 =, FUNCTION 1 bttextcmp(text, text)`,
      `'sql'`,
    ],
  ])('gives way to %s', (script, expression) => {
    expect(valuesOf([ours], script, `SELECT ${expression}`)).toEqual(['sql']);
  });

  test('is the last to be given an operand, or a constraint that names no method', () => {
    const type = pathType();
    const testing = (right: Type, result: boolean) => [
      { name: '%%', left: text, right, returns: bool, call: () => result },
    ];
    const early = {
      ...gist.methods![0],
      name: 'a',
      classFor: (one: Type) => ({ ...gist.methods![0].classFor!(one)!, method: 'a' }),
    };
    const plugins = [
      gist,
      { name: 'ours', yields: true, operators: testing(text, false), methods: [early] },
      { name: 'theirs', types: [type], operators: testing(type, true) },
    ];
    const words = openChecked({ plugins }).createTable(
      'words',
      { word: text },
      { exclude: [{ on: { word: '=' } }] },
    );
    words.insert({ word: 'oak' });
    expect(words.where('word', '%%' as '=', 'a.b').count()).toBe(1);
    expect(words.info.indexes[0].method).toBe('gist');
  });

  test('gives way to the objects of a file that was made without it, until they are dropped', () => {
    const path = temporaryPath();
    const earlier = open(path, { plugins: [sql] });
    createSession(earlier).execute(
      `CREATE DOMAIN ltree AS int4; CREATE TABLE t (n ltree); INSERT INTO t VALUES (7)`,
    );
    earlier.close();
    const db = openChecked({ plugins: [sql, btree, ours] }, path);
    expect(db.table('t').all()).toEqual([{ n: 7 }]);
    expect(codeOf(() => db.createTable('u', { path: ours.types![0] }))).toBe('42804');
    createSession(db).execute('DROP DOMAIN ltree CASCADE');
    expect(db.registry.type('ltree')).toBe(ours.types![0]);
  });

  test.each([
    ['CREATE TABLE t (p ltree[])', 'CREATE DOMAIN ltree AS text'],
    ['CREATE DOMAIN d AS ltree', `CREATE TYPE ltree AS ENUM ('a')`],
    ['CREATE FUNCTION f(ltree) RETURNS int4 RETURN 1', 'CREATE DOMAIN ltree AS text'],
    [
      `CREATE TABLE t (a text CHECK (owner(a) = 'ours'))`,
      `CREATE FUNCTION owner(text) RETURNS text RETURN 'sql'`,
    ],
  ])('keeps a name that is in use after %s', (use, definition) => {
    const session = createSession(openChecked({ plugins: [sql, btree, ours] }));
    session.execute(use);
    expect(errorOf(() => session.execute(definition))).toMatchObject({
      code: '42710',
      message: expect.stringContaining('uses it'),
    });
  });

  test("does not answer another's operator from its own class", () => {
    const equals = (call: (a: string, b: string) => boolean) => [
      { name: '~=', left: text, right: text, returns: bool, call },
    ];
    const classes = [
      {
        name: 'same_ops',
        method: 'btree',
        type: text,
        operators: [{ name: '~=', operand: text, strategy: 3 }],
      },
    ];
    const exact = { name: 'exact', yields: true, operators: equals((a, b) => a === b), classes };
    const lax = { name: 'lax', operators: equals((a, b) => a[0] === b[0]) };
    const words = openChecked({ plugins: [btree, exact, lax] }).createTable('words', {
      word: text,
    });
    words.insertMany([{ word: 'oak' }, { word: 'olive' }]);
    words.createIndex('i', { on: 'word', opclass: 'same_ops' });
    expect(
      words
        .where('word', '~=' as '=', 'oak')
        .using('i')
        .count(),
    ).toBe(2);
  });
});

describe('a file', () => {
  const uses = {
    type: 'CREATE TABLE t (p ltree)',
    'access method': `CREATE TABLE t (a text); CREATE INDEX ON t USING tree (a); INSERT INTO t VALUES ('a')`,
    'operator class': 'CREATE TABLE t (a text); CREATE INDEX ON t (a word_ops)',
  };

  test.each(Object.entries(uses))(
    'never takes a namesake for its %s, even after a crash',
    (what, script) => {
      for (const [first, next] of [
        [theirs, ours],
        [ours, theirs],
        [theirs, { ...theirs, name: 'stranger' }],
      ]) {
        const path = temporaryPath();
        const db = open(path, { plugins: [sql, btree, first] });
        createSession(db).execute(script);
        const crashed = crashCopy(path);
        db.close();
        for (const file of [path, crashed]) {
          expect(errorOf(() => open(file, { plugins: [sql, btree, next] }))).toMatchObject({
            code: '42704',
            message: expect.stringContaining(what),
          });
          openChecked({ plugins: [sql, btree, first] }, file);
        }
      }
    },
  );

  test("has an index stale whose function is now a namesake's", () => {
    const path = temporaryPath();
    const db = open(path, { plugins: [sql, btree, theirs] });
    createSession(db).execute('CREATE TABLE t (a text); CREATE INDEX i ON t (owner(a))');
    db.close();
    expect(openChecked({ plugins: [sql, btree, ours] }, path).index('i').isStale).toBe(true);
  });

  test.each(
    [
      pathsWith({ name: 'trees', formerly: ['paths'] }),
      [{ name: 'paths', includes: pathsWith({ name: 'inner' }) }],
    ].map((plugins) => ({ plugins })),
  )('follows a plugin that was renamed or split: %#', ({ plugins }) => {
    const path = temporaryPath();
    const db = open(path, { plugins: pathsWith() });
    db.createTable('t', { path: db.registry.type('ltree') }).insert({ path: 'a' });
    db.close();
    expect(openChecked({ plugins }, path).table('t').all()).toEqual([{ path: 'a' }]);
  });
});
