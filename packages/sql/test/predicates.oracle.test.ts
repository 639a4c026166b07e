import { expect, test } from 'vitest';
import { differences, newSession } from './support';

const listOf = (texts: string[]) => `unnest(ARRAY[${texts.map((text) => `'${text}'`)}, NULL])`;

test('IS JSON agrees with PostgreSQL, also when it is stored', async () => {
  const texts = listOf(
    String.raw`| 1 |01|null| "a" |"\u0000"|"\ud83d"|"\ud83d\ude04"|[|[] | {}|{"a":1,"\u0061":2}|[{"a":1},{"a":"a"}]|{"a":{"a":1},"b":"}","b" :2}|{"a\"":1,"a":{}}`.split(
      '|',
    ),
  );
  const tests = ['', 'VALUE', 'SCALAR', 'ARRAY', 'OBJECT'].flatMap((kind) => [
    `t IS JSON ${kind}`,
    `t IS NOT JSON ${kind} WITH UNIQUE KEYS`,
  ]);
  const found = await differences([
    `SELECT t, ${tests} FROM ${texts} t`,
    `SELECT '1' IS JSON, NULL IS JSON, '[]'::json IS JSON ARRAY, '1'::char(3) IS JSON`,
    'SELECT 1 IS JSON',
    `SELECT ARRAY['1'] IS JSON`,
    'CREATE TABLE notes (t text CONSTRAINT valid CHECK (t IS JSON OBJECT WITH UNIQUE KEYS))',
    `INSERT INTO notes VALUES ('{}')`,
    `INSERT INTO notes VALUES ('[]')`,
    `SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conname = 'valid'`,
    `SELECT t::json #> '{}', t::json #>> '{}' FROM ${listOf([' 1 ', ' "a" ', ' null ', ' [1] '])} t`,
  ]);
  expect(found).toEqual([]);
});

test('nested repetition finds what PostgreSQL does', async () => {
  const patterns = listOf(
    String.raw`(a+)+b ^(\w+\s?)*$ (a|ab)*c? (a*)* (a|🌳)+?b (\.[a-z]+)+ \m(a+|b)+\M ((a*){2},)+ (?i)(A+b?)+$`.split(
      ' ',
    ),
  );
  const texts = listOf(['', 'aab ab', 'x🌳🌳ab🌳', 'a.b.cd,aa,', 'ababc!', `${'-'.repeat(21)}aab`]);
  const found = await differences([
    `SELECT t, p, t ~ p, regexp_replace(t, p, '<\\&>', 'g'), regexp_count(t, p, 2) FROM ${texts} t, ${patterns} p`,
  ]);
  expect(found).toEqual([]);
});

test('nested repetition ends on a long text that it does not match', () => {
  const patterns = listOf(['^(a+)+b', '^(\\w+\\s?)*$', '(a|aa)+$', '(a*a)*b']);
  const found = newSession().query(
    `SELECT t ~ p, regexp_count(t, p) FROM concat(repeat('a', 200), '!') t, ${patterns} p WHERE p <> ''`,
  );
  expect(found.arrays()).toEqual(Array(4).fill([false, 0]));
});

test('numbers of two sizes are compared as in PostgreSQL', async () => {
  const found = await differences([
    'SELECT btint42cmp(2, 2::int2), btint28cmp(1::int2, 9007199254740993), btint84cmp(3, -3)',
    `SELECT btfloat48cmp('NaN', 'Infinity'), btfloat48cmp(0.1::float4, 0.1), btfloat84cmp('-0', 0)`,
    `SELECT oid, proname FROM pg_proc WHERE proname ~ '^bt(int|float)[248]{2}cmp'`,
  ]);
  expect(found).toEqual([]);
});
