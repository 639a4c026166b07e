import {
  bindFunction,
  defaultSettings,
  isPattern,
  parametersOf,
  text,
  type Callable,
  type Type,
  type TypeRef,
} from '@coppice/core';
import { int4range, ranges, tstzrange, type RangeType } from '@coppice/types-range';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ask, oracle } from '../../../test/support/oracle';
import { GRIDS, literalsOf, outcome, randomIntegers, textrange, validTexts } from './grids';

beforeAll(async () => {
  await (
    await oracle()
  ).exec(`
    BEGIN;
    CREATE TYPE textrange AS RANGE (subtype = text, collation = "C");
    CREATE FUNCTION attempt(expression text) RETURNS text LANGUAGE plpgsql AS $$
      DECLARE result text;
      BEGIN EXECUTE 'SELECT (' || expression || ')::text' INTO result; RETURN result;
      EXCEPTION WHEN OTHERS THEN RETURN 'error ' || SQLSTATE; END $$;
    ${['range_union', 'range_minus']
      .map(
        (name) => `CREATE FUNCTION try_${name}(a anyrange, b anyrange) RETURNS text AS $$
          BEGIN RETURN ${name}(a, b);
          EXCEPTION WHEN OTHERS THEN RETURN 'error ' || SQLSTATE; END $$ LANGUAGE plpgsql;`,
      )
      .join('')}`);
});
afterAll(async () => void (await ask('ROLLBACK')));

async function column(statement: string, lists: (readonly string[])[] = []): Promise<unknown[]> {
  const parameters = lists.map((list) => text.array.format(list));
  const answer = await ask(`SELECT json_agg(result) FROM (${statement}) AS t (result)`, parameters);
  if ('code' in answer) throw new Error(`${answer.code} from ${statement}`);
  return JSON.parse(answer.rows[0][0]!) as unknown[];
}

const attempt = (expressions: string[]): Promise<unknown[]> =>
  column('SELECT attempt(e) FROM unnest($1::text[]) AS e', [expressions]);
const quote = (literal: string): string => `'${literal.replaceAll("'", "''")}'`;

async function expectSameReading(type: Type, literals: string[]): Promise<void> {
  const theirs = await attempt(literals.map((literal) => `${quote(literal)}::${type.name}`));
  const ours = literals.map((literal) => outcome(() => type.format(type.parse(literal))));
  expect(literals.map((literal, at) => [literal, ours[at]])).toEqual(
    literals.map((literal, at) => [literal, theirs[at]]),
  );
}

/** Hashes are our own, and `empty` and `non_empty` are not in PostgreSQL. */
const NOT_COMPARED = /^(hash_|empty$|non_empty$|unnest$)/;

interface Call extends Callable {
  name: string;
  parameters: readonly TypeRef[];
  returns: TypeRef;
}

const CALLS: Call[] = [
  ...ranges.operators!.map((operator) => ({
    ...operator,
    name: operator.function!,
    parameters: parametersOf(operator),
  })),
  ...ranges.functions!.filter(
    ({ name, parameters }) =>
      !NOT_COMPARED.test(name) && parameters.length > 0 && parameters.every(isPattern),
  ),
];

function multirangeTexts(type: RangeType, pieces: string[]): string[] {
  const random = randomIntegers(7);
  const pick = (): string => pieces[random(pieces.length)];
  const all = Array.from({ length: 400 }, () => type.multirange.of(pick(), pick(), pick()));
  const split = all.filter((each) => each.ranges.length > 1).slice(0, 9);
  return ['{}', ...new Set([...all.slice(0, 3), ...split].map(String))];
}

describe.each(GRIDS.map(([type, values]) => ({ name: type.name, type, values })))(
  '$name',
  ({ type, values }) => {
    const literals = literalsOf(values);
    const rangeTexts = validTexts(type, literals);
    const operands: Record<string, [Type, string[]]> = {
      anyrange: [type, rangeTexts],
      anymultirange: [type.multirange, multirangeTexts(type, rangeTexts)],
      anyelement: [type.rules.subtype, values],
    };

    test('reads every pair of bounds as PostgreSQL does', () => expectSameReading(type, literals));

    test('has the results of PostgreSQL for every operator and function', async () => {
      for (const call of CALLS) {
        const inputs = call.parameters.map((parameter) => operands[parameter.name]);
        const argumentTypes = inputs.map(([each]) => each);
        const returnType = isPattern(call.returns) ? operands[call.returns.name][0] : call.returns;
        const run = bindFunction(call, { argumentTypes, returnType, settings: defaultSettings });
        const [left, right = [undefined]] = inputs.map(([each, texts]) =>
          texts.map((literal) => each.parse(literal)),
        );
        const show = (result: unknown): string | null =>
          result === null
            ? null
            : typeof result === 'boolean'
              ? `${result}`
              : returnType.format(result);
        const ours = left.flatMap((a) => right.map((b) => outcome(() => show(run(a, b)))));

        const lists = argumentTypes.map(
          ({ name }, at) =>
            `unnest($${at + 1}::text[]::${name}[]) WITH ORDINALITY AS t${at} (v, n)`,
        );
        const each = (field: string): string => lists.map((_, at) => `t${at}.${field}`).join();
        const guarded = /^range_(union|minus)$/.test(call.name) ? `try_${call.name}` : call.name;
        const result = `${guarded}(${each('v')})`;
        const theirs = await column(
          `SELECT ${call.name.endsWith('_cmp') ? `sign(${result})` : result}::text
             FROM ${lists.join()} ORDER BY ${each('n')}`,
          inputs.map(([, texts]) => texts),
        );
        expect(ours.join('\n'), call.name).toBe(theirs.join('\n'));
      }
    });

    test('has the binary form of PostgreSQL, and reads it back', async () => {
      for (const kind of ['range', 'multirange']) {
        const [each, texts] = operands[`any${kind}`];
        const theirs = await column(
          `SELECT encode(${kind}_send(v), 'hex') FROM unnest($1::text[]::${each.name}[]) AS v`,
          [texts],
        );
        const hex = (literal: string): string =>
          Buffer.from(each.toBinary(each.parse(literal))).toString('hex');
        expect(texts.map(hex)).toEqual(theirs);
        const read = theirs.map((bytes) => each.fromBinary(Buffer.from(bytes as string, 'hex')));
        expect(read.map(String)).toEqual(texts);
      }
    });

    test('hashes equal ranges alike, and others mostly apart', () => {
      const all = rangeTexts.map((literal) => type.parse(literal));
      for (const a of all) {
        for (const b of all.filter((each) => each.equals(a)))
          expect(type.hash(b)).toBe(type.hash(a));
      }
      expect(new Set(all.map(type.hash)).size).toBeGreaterThan(all.length / 2);
    });
  },
);

test('declares every operator that PostgreSQL has on ranges and multiranges', async () => {
  const theirs = await column(`
    SELECT concat_ws(' ', oprleft::regtype, oprname, oprright::regtype, oprresult::regtype,
        (SELECT proname FROM pg_proc WHERE oid = oprcode),
        (SELECT oprname FROM pg_operator c WHERE c.oid = o.oprcom))
      FROM pg_operator o WHERE oprleft::regtype::text || oprright::regtype::text LIKE '%range%'`);
  const ours = ranges.operators!.map((each) =>
    [each.left!.name, each.name, each.right.name, each.returns.name.replace('bool', 'boolean')]
      .concat(each.function!, each.commutator ?? [])
      .join(' '),
  );
  expect(ours.sort()).toEqual(theirs.sort());
});

test('follows the quoting, escapes and white space of PostgreSQL', async () => {
  const random = randomIntegers(11);
  const parts = ['a', 'b', ' ', '\t', '"', '""', '\\', ',', ',', '(', ')', '[', ']', '{', '}', 'é'];
  const noise = (): string =>
    Array.from({ length: random(4) }, () => parts[random(parts.length)]).join('');
  const range = (): string => `${'[( '[random(3)]}${noise()},${noise()}z${'])'[random(2)]}`;
  const fixed = [
    '',
    ' ',
    'empty',
    ' EMPTY\n',
    'empt',
    'empty x',
    '(,)',
    '[,]',
    '(,',
    '( , )',
    '[a]',
  ];
  await expectSameReading(textrange, [...fixed, ...Array.from({ length: 500 }, range)]);

  // PostgreSQL loses track of a backslash before white space, but only inside a multirange.
  const lists = Array.from({ length: 300 }, () => `{${range()}${noise()}${range()}}`);
  await expectSameReading(textrange.multirange, [
    ...fixed.flatMap((literal) => [literal, `{${literal}}`, ` { ${literal} , [a,b] } `]),
    ...['{', '}', '{,}', '{[a,b],}', '{} x', '{[a,b][c,d]}', '{[b,a]}', '{[a,b),[b,c)}'],
    ...lists.filter((literal) => !/\\\s/.test(literal)),
  ]);
  await expectSameReading(int4range, ['[1,2,3)', '[ 1 , 2 )', '[a,2)', '[a,2) x', '["1","2"]']);
  await expectSameReading(tstzrange, ['["2027-01-05 14:00:00+01","2027-01-06 09:30:00+01")']);
});

test('combines multiranges of many pieces as PostgreSQL does', async () => {
  const random = randomIntegers(3);
  const piece = (): string => {
    const lower = random(60);
    return `${'[('[random(2)]}${lower},${lower + random(8)}${'])'[random(2)]}`;
  };
  const literal = (): string => `{${Array.from({ length: random(9) }, piece).join()}}`;
  const pairs = Array.from({ length: 150 }, () => [literal(), literal()]);
  for (const [{ multirange }] of [GRIDS[0], GRIDS[2]]) {
    const theirs = await column(
      `SELECT concat_ws(' ', a + b, a * b, a - b, (a && b)::text, (a @> b)::text, (a @> a - b)::text)
         FROM unnest($1::text[]::${multirange.name}[], $2::text[]::${multirange.name}[]) AS t (a, b)`,
      [0, 1].map((side) => pairs.map((pair) => pair[side])),
    );
    const ours = pairs.map(([left, b]) => {
      const a = multirange.parse(left);
      const sets = [a.union(b), a.intersection(b), a.difference(b)];
      return [...sets, a.overlaps(b), a.contains(b), a.contains(a.difference(b))].join(' ');
    });
    expect(ours).toEqual(theirs);
  }
});
