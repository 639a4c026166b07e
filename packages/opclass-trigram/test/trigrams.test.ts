import { gin } from '@coppice/am-gin';
import { gist } from '@coppice/am-gist';
import { collations, column, functionOf, open, text, type Table } from '@coppice/core';
import { trigrams, unaccent } from '@coppice/opclass-trigram';
import { checkOperatorClass } from '@coppice/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { demandOf } from '../src/demand';
import { showTrigrams, trigramSet } from '../src/trigrams';

const plugins = [gin, gist, trigrams, collations];
const CLASSES = [
  ['gin', 'gin_trgm_ops'],
  ['gist', 'gist_trgm_ops'],
] as const;

function tableOf(names: string[], using: string, opclass: string, collation?: string) {
  const db = open(':memory:', { plugins });
  const table = db.createTable('places', { name: column(text, { collation }) });
  table.insertMany(names.map((name) => ({ name })));
  table.createIndex('by_name', { using, on: 'name', opclass });
  return { db, table };
}

function expectAsScan(table: Table, operator: string, operand: string) {
  const [found, scanned] = ['by_name', null].map((using) =>
    table.using(using).where('name', operator, operand).ids().sort().join(),
  );
  expect(found, `${operator} ${operand}`).toBe(scanned);
  return scanned !== '';
}

describe.each(CLASSES)('%s', (method, opclass) => {
  test('keeps every law', () => {
    const unit = fc.constantFrom('ab', 'abc', 'Bc', 'é', ' ', '%', '_', '.', '|', 'σ', 'ς', '𝒜');
    const values = fc.string({ unit, maxLength: 6 });
    checkOperatorClass({ plugins, method, type: text, opclass, values, rows: 200, seed: 1 });
  });

  test.each([undefined, 'tr-TR'])('loses no letter to case, under collation %s', (collation) => {
    const names = ['ΟΔΟΣ ΑΣ', 'οδος ας', 'οδοσ ασ', 'Meſſe', 'messe', 'İZMİR', 'ızmır', 'izmir'];
    names.push(
      'I\u0307ZMI\u0307R',
      'STRAẞE',
      'straße',
      '\u212aelvin',
      'kelvin',
      'ǅungla',
      'ǆungla',
    );
    const { table } = tableOf(names, method, opclass, collation);
    for (const name of names) {
      for (const operator of ['like', 'ilike', '~', '~*', '=', '%']) {
        expect(expectAsScan(table, operator, name)).toBe(true);
      }
    }
  });

  test('follows the threshold as it changes, down to 0', () => {
    const { db, table } = tableOf(['Mannheim', 'Manheim', 'Weinheim', '', 'Oslo'], method, opclass);
    const query = table.using('by_name').where('name', '%', 'Mannheim');
    const counts = [1, 0.5, 0.2, 0].map((threshold) => {
      db.configure({ 'pg_trgm.similarity_threshold': threshold });
      return query.count();
    });
    expect(counts).toEqual([1, 2, 3, 5]);
    const tooHigh = () => db.configure({ 'pg_trgm.similarity_threshold': 2 });
    expect(tooHigh).toThrow(expect.objectContaining({ code: '22023' }));
  });

  test('takes a text of many pages', () => {
    const long = Array.from({ length: 9000 }, (_, n) => n.toString(36)).join(' ');
    const { db, table } = tableOf(['short', `${long} coppice`], method, opclass);
    expect(table.using('by_name').where('name', 'ilike', '%COPPICE').ids()).toEqual([2]);
    expect(table.using('by_name').where('name', '%', long).ids()).toEqual([2]);
    expect(db.check()).toEqual([]);
  });
});

test('an index finds what a scan does for any regular expression', () => {
  const letters = fc.constantFrom('a', 'b', 'c', 'ab', 'abc', 'B', ' ', '-');
  const { pattern } = fc.letrec((tie) => ({
    atom: fc.oneof(
      { depthSize: 'small' },
      ...[letters, letters, letters],
      fc.constantFrom('.', '[ab]', '[a-c]', '[^a]', '[ -]', '\\s', '\\w', '\\-', '\\u0061'),
      fc.tuple(fc.constantFrom('(', '(?:'), tie('pattern')).map((parts) => `${parts.join('')})`),
    ),
    piece: fc.oneof(
      {
        weight: 9,
        arbitrary: fc.tuple(
          tie('atom'),
          fc.constantFrom('', '', '', '', '?', '*', '+', '+?', '{2}', '{0,2}'),
        ),
      },
      {
        weight: 1,
        arbitrary: fc.constantFrom(['^'], ['$'], ['\\m'], ['\\y'], ['(?!ab)'], ['(?=b)']),
      },
    ),
    pattern: fc
      .array(fc.array(tie('piece'), { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 2 })
      .map((branches) => branches.map((pieces) => pieces.flat().join('')).join('|')),
  }));
  const names = fc.sample(fc.string({ unit: letters, maxLength: 6 }), { seed: 1, numRuns: 150 });
  const { table } = tableOf(names, 'gin', 'gin_trgm_ops');
  const patterns = fc
    .sample(pattern, { seed: 2, numRuns: 900 })
    .filter(({ length }) => length < 40);
  const narrowing = patterns.filter(
    (one, at) => expectAsScan(table, at % 2 ? '~' : '~*', one) && demandOf('~', one).atLeast > 0,
  );
  expect(narrowing.length).toBeGreaterThan(40);
});

test.each([
  ['~~', '%heim%', 2],
  ['~~', 'he%', 2],
  ['~~', '%a_b%', 0],
  ['~', '^(Mann|Wein)heim$', 5],
  ['~', 'colou?r', 3],
  ['~', 'ab[cd]+ef', 1],
  ['~', 'abc|.*', 0],
  ['~', '(?x) a b c', 0],
])('%s %s needs at least %i trigrams', (operator, pattern, fewest) => {
  const { atLeast } = demandOf(operator, pattern);
  expect(fewest === 0 ? atLeast : Math.min(atLeast, fewest)).toBe(fewest);
});

test('gives the most similar first, by GiST', () => {
  const { table } = tableOf(['Oslo', 'Weinheim', 'Mannheim'], 'gist', 'gist_trgm_ops');
  const nearest = table.using('by_name').nearest('name', 'Manheim');
  expect(nearest.explain().sorts).toBe(false);
  expect(nearest.ids()).toEqual([3, 2, 1]);
});

test("hashes trigrams beyond ASCII to PostgreSQL's", () => {
  expect(showTrigrams('Zürich é Москва İx ²3 a_b').join()).toBe(
    '0xa4d130,0xa7ceb7,0xbdc05e,0xd04d54,0xdf1c01,0xe69b54,0xe82c48,0xf24251,0x0922bf,  3,  a,  b,  i,  z, 3 , a , b , ix,0x34e61d,0x422f00,0x5b9c43,ch ,ich,ix ,ric',
  );
  expect(trigramSet('...')).toEqual([]);
});

test('searches without accents, by an index on unaccent', () => {
  expect(unaccent('Œuvré ½ Łódź ёж й e\u0301 “x”')).toBe('OEuvre  1/2 Lodz еж й e "x"');
  const db = open(':memory:', { plugins });
  const table = db.createTable('places', { name: text });
  table.insertMany([{ name: 'São Paulo' }, { name: 'Saos' }]);
  const expression = functionOf('unaccent', 'name');
  table.createIndex('plain', { using: 'gin', on: { expression }, opclass: 'gin_trgm_ops' });
  const query = table.using('plain').where(expression, 'ilike', 'sao p%');
  expect([query.explain().filters, query.ids()]).toEqual([[], [1]]);
});

test.each(CLASSES)("%s searches by its own session's threshold", (method, opclass) => {
  const { db } = tableOf(['Mannheim', 'Weinheim'], method, opclass);
  const other = db.connect();
  other.configure({ 'pg_trgm.similarity_threshold': 0.5 });
  const counts = [db, other, db].map((session) =>
    session.table('places').using('by_name').where('name', '%', 'Manheim').count(),
  );
  expect(counts).toEqual([2, 1, 2]);
});
