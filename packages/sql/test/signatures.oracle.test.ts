// Calls every built-in function, operator, cast and aggregate with generated arguments, beside the
// oracle. To search further: SEED=7 CALLS=200 ONLY='^to_char' npx vitest run signatures
import { isPattern, parametersOf, type TypeRef } from '@coppice/core';
import { quoteIdentifier, quoteLiteral } from '@coppice/sql';
import { jsonbs } from '@coppice/types-json';
import { networks } from '@coppice/types-net';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { ask, oracle } from '../../../test/support/oracle';
import { VALUES, datedText, makerFor, type Pick } from './call-inputs';
import { newSession, outcomeOf } from './support';

const SEED = Number(process.env.SEED ?? 1);
const CALLS = Number(process.env.CALLS ?? 2);
const ONLY = new RegExp(process.env.ONLY ?? '');

/** Their arguments are little languages, so they are called this many times as often. */
const RICH = /^(to_char|to_date|to_timestamp|regexp_|substring|format|extract|date_trunc)/;
const RICH_FACTOR = 10;

/** Their answers are not PostgreSQL's by design, as docs/sql.md says, or tell of the database. */
const OWN_ANSWERS =
  /^(version|now|\w+_timestamp\(\)|age\(\w+\)|current_s|pg_(?!size_pretty|typeof)|to_reg|\w+_description|format_type|hash|\w+_hash|\w+_subdiff)/;

/** The C library and JavaScript may round the last digit of these differently. */
const INEXACT =
  /^(a?(sin|cos|tan)h?|atan2|cot|d?exp|ln|log|log10|d?cbrt|d?pow|power|polygon|\^|\|\|\/)\(/;

/** The types that patterns stand for: an element, its array, its range and its multirange. */
const FAMILIES = [
  ['int4', 'int4[]', 'int4range', 'int4multirange'],
  ['text', 'text[]'],
  ['numeric', undefined, 'numrange', 'nummultirange'],
  ['date', undefined, 'daterange', 'datemultirange'],
];

const session = newSession(':memory:', jsonbs, networks);
const { registry } = session.database;
afterAll(() => session.database.close());

interface Callee {
  readonly name: string;
  readonly parameters: readonly TypeRef[];
  /** The query that calls it on these arguments. `more` makes another set of them. */
  write(args: string[], more: () => string[]): string;
}

async function rowsOf(query: string): Promise<string[][]> {
  const outcome = await ask(query);
  if ('code' in outcome) throw new Error(`the oracle gave ${outcome.code} for ${query}`);
  return outcome.rows as string[][];
}

const TYPE_NAMES = (oids: string): string => `(
  SELECT coalesce(string_agg(regexp_replace(typname::text, '^_(.*)', '\\1[]'), ',' ORDER BY n), '')
  FROM unnest(${oids}) WITH ORDINALITY u (type, n) JOIN pg_type ON oid = type)`;

const procedures = await rowsOf(`
  SELECT proname, ${TYPE_NAMES('proargtypes::oid[]')}, array_to_string(proargnames[1:pronargs], ','),
    prorettype::regtype, prokind, provariadic <> 0
  FROM pg_proc WHERE pronamespace = 'pg_catalog'::regnamespace`);

function signatureOf({ name, parameters }: Omit<Callee, 'write'>): string {
  return `${name}(${parameters.map((each) => each.name)})`;
}

function typesFor(parameters: readonly TypeRef[], pick: Pick): (string | undefined)[] {
  const place = ({ name }: TypeRef): number =>
    ['multirange', 'range', 'array']
      .map((end) => name.endsWith(end) && !name.endsWith('nonarray'))
      .indexOf(true);
  const typesIn = (family: (string | undefined)[]) =>
    parameters.map((each) => {
      if (!isPattern(each)) return each.name;
      if (each.name === 'any')
        return pick(['int4', 'text', 'bool', 'numeric', 'date', 'int4[]', 'json']);
      return /^any(?!enum|measure)/.test(each.name)
        ? family[place(each) < 0 ? 0 : 3 - place(each)]
        : undefined;
    });
  return pick(FAMILIES.map(typesIn).filter((types) => !types.includes(undefined))) ?? [undefined];
}

function argumentsFor(callee: Callee, types: string[], pick: Pick): string[] {
  const signature = signatureOf(callee);
  const dated = /^to_(date|timestamp)\(text/.test(signature) ? datedText(pick) : undefined;
  return types.map((type, at) => {
    const maker = makerFor(signature, at, type)!;
    const value = dated?.[at] ?? (typeof maker === 'function' ? maker(pick) : pick(maker));
    return `${pick([...Array<string>(15).fill(quoteLiteral(value)), 'NULL'])}::${type}`;
  });
}

function queriesFor(callees: readonly Callee[]): { signature: string; query: string }[] {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed: SEED, numRuns: 10_007 });
  let drawn = 0;
  const pick: Pick = (items) =>
    items[
      (numbers[drawn % numbers.length] ^
        numbers[Math.floor(drawn++ / numbers.length) % numbers.length]) %
        items.length
    ];
  return callees.flatMap((callee) => {
    const signature = signatureOf(callee);
    if (!ONLY.test(signature) || OWN_ANSWERS.test(signature)) return [];
    return Array.from({ length: CALLS * (RICH.test(signature) ? RICH_FACTOR : 1) }).flatMap(() => {
      const types = typesFor(callee.parameters, pick);
      if (!types.every((type): type is string => VALUES[type ?? ''] !== undefined)) return [];
      const more = (): string[] => argumentsFor(callee, types, pick);
      const query = `SELECT string_agg(format('%s %L', pg_typeof(v), v), ', ') FROM (${callee.write(more(), more)} LIMIT 9) s (v)`;
      return { signature, query };
    });
  });
}

function comparable(signature: string, answer: string): string {
  // Only the sign of a three-way comparison means anything.
  if (/cmp\(/.test(signature)) return answer.replace(/(?<='-?)[1-9]\d*/, '1');
  if (!INEXACT.test(signature) || answer.startsWith('numeric')) return answer;
  return answer.replace(/\d+\.[\de+-]+/g, (number) =>
    String(Number(Number(number).toPrecision(11))),
  );
}

/** The calls that give another value, type or SQLSTATE than the oracle's, and how many were made. */
async function compare(callees: readonly Callee[]): Promise<{ calls: number; wrong: string[] }> {
  const calls = queriesFor(callees);
  const postgres = await oracle();
  await postgres.exec(`
    CREATE OR REPLACE FUNCTION pg_temp.attempt(query text) RETURNS text LANGUAGE plpgsql AS $$
    DECLARE answer text;
    BEGIN EXECUTE query INTO answer; RETURN coalesce(answer, 'no rows');
    EXCEPTION WHEN OTHERS THEN RETURN SQLSTATE; END $$`);
  const { rows } = await postgres.query<{ answer: string }>(
    'SELECT pg_temp.attempt(query) AS answer FROM json_array_elements_text($1::text::json) query',
    [JSON.stringify(calls.map(({ query }) => query))],
  );
  await postgres.exec('DISCARD TEMP');

  const wrong = calls.flatMap(({ signature, query }, at) => {
    const outcome = outcomeOf(session, query);
    const answers = [
      'code' in outcome ? outcome.code : (outcome.rows[0][0] ?? 'no rows'),
      rows[at].answer,
    ];
    const [ours, theirs] = answers.map((answer) => comparable(signature, answer));
    const call = query.replace(/^.*?FROM \(|LIMIT 9.*$/g, '');
    return ours === theirs
      ? []
      : `${call}\n  Coppice:    ${ours} ${outcome.message ?? ''}\n  PostgreSQL: ${theirs}`;
  });
  return { calls: calls.length, wrong };
}

async function expectAgreement(callees: readonly Callee[], leastCalls: number): Promise<void> {
  const { calls, wrong } = await compare(callees);
  expect(wrong.join('\n'), `seed ${SEED}`).toBe('');
  if (!process.env.ONLY) expect(calls).toBeGreaterThan(leastCalls);
}

test('every function answers as PostgreSQL does, by position and by the names of its parameters', async () => {
  const callees = registry.functions.flatMap(
    ({ name, parameters, variadic, volatility }): Callee[] => {
      const namesakes = procedures.filter(
        ([other, types]) =>
          other === name && (types === '' ? 0 : types.split(',').length) === parameters.length,
      );
      const isShortForm =
        /^\w+range$/.test(name) && !variadic && parameters.length === 1 && !/multi/.test(name);
      // An operator's function takes as a plain array what PostgreSQL's takes as VARIADIC.
      const takesArray = !variadic && parameters.at(-1)?.name === 'text[]';
      const isExtra =
        namesakes.length === 0 || (takesArray && namesakes.some((row) => row[5] === 't'));
      if (isExtra || volatility === 'volatile' || isShortForm) return [];
      const names = namesakes.find(
        ([, types]) => `${name}(${types})` === signatureOf({ name, parameters }),
      )?.[2];
      const call = (args: string[]): string => `SELECT ${quoteIdentifier(name)}(${args})`;
      const byName = (args: string[]): string =>
        call(
          names!
            .split(',')
            .map((each, at) => `"${each}" => ${args[at]}`)
            .reverse(),
        );
      return [
        { name, parameters, write: call },
        ...(variadic
          ? [{ name, parameters: [...parameters, parameters.at(-1)!], write: call }]
          : []),
        ...(names ? [{ name, parameters, write: byName }] : []),
      ];
    },
  );
  await expectAgreement(callees, 2000);
});

test('every operator answers as PostgreSQL does', async () => {
  const known = new Set(
    (
      await rowsOf(
        `SELECT oprname || '(' || ${TYPE_NAMES('ARRAY[oprleft, oprright]')} || ')' FROM pg_operator`,
      )
    ).flat(),
  );
  const callees = registry.operators.map((operator): Callee => ({
    name: operator.name,
    parameters: parametersOf(operator),
    write: (args) =>
      `SELECT ${args.length > 1 ? `(${args[0]})` : ''} ${operator.name} (${args.at(-1)})`,
  }));
  await expectAgreement(
    callees.filter((callee) => known.has(signatureOf(callee))),
    1000,
  );
});

test('every cast answers as PostgreSQL does', async () => {
  const callees = registry.casts
    .filter(({ to }) => VALUES[to.name])
    .map(({ from, to }): Callee => ({
      name: `::${to.name}`,
      parameters: [from],
      write: ([value]) => `SELECT (${value})::${to.name}`,
    }));
  await expectAgreement(callees, 100);
});

test('every aggregate answers as PostgreSQL does', async () => {
  const callees = registry.aggregates.map(({ name, parameters }): Callee => ({
    name,
    parameters,
    write(args, more) {
      const rows = [args, more(), more()].map((row) => `(${[...row, 0]})`);
      const columns = args.map((_, at) => `column${at + 1}`);
      const isSorted = /^(mode|percentile)/.test(name);
      const call = isSorted
        ? `${args.slice(0, -1)}) WITHIN GROUP (ORDER BY ${columns.at(-1)}`
        : columns.join() || '*';
      return `SELECT ${name}(${call}) FROM (VALUES ${rows}) t`;
    },
  }));
  await expectAgreement(callees, 130);
});

test('a function that Coppice has, it has in every form that PostgreSQL has for its types', () => {
  const lacking = procedures.flatMap(([name, types, , returns, kind]) => {
    const parameters = types.match(/[^,]+/g) ?? [];
    const isOurs =
      kind === 'f' && registry.functionsNamed(name).length > 0 && registry.findType(returns);
    // These apply a type's modifier, which a cast does here.
    if (types === `${name},int4`) return [];
    if (!isOurs || !parameters.every((type) => VALUES[type])) return [];
    const outcome = outcomeOf(
      session,
      `SELECT ${quoteIdentifier(name)}(${parameters.map((type) => `NULL::${type}`)})`,
    );
    return 'code' in outcome && /^(42883|42725)$/.test(outcome.code) ? `${name}(${types})` : [];
  });
  expect(lacking).toEqual([]);
});
