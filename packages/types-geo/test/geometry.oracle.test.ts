import { isCoppiceError, type FunctionDefinition, type Type } from '@coppice/core';
import { afterAll, describe, expect, it } from 'vitest';
import { ask } from '../../../test/support/oracle';
import { box, circle, geo, line, lines, lseg, path, point, polygon } from '../src';
import { awkwardShapes, seeded } from './awkward-shapes';

const types = [point, box, circle, polygon, lseg, line, path] as Type[];
const operators = [geo, lines].flatMap((plugin) => plugin.operators!).filter(isPlanar);
const functions = [geo, lines].flatMap((plugin) => plugin.functions!).filter(isPlanar);
const casts = [geo, lines].flatMap((plugin) => plugin.casts!).filter(isPlanar);

function isPlanar(declaration: object): boolean {
  const parts = Object.values(declaration).flat() as (Type | undefined)[];
  return !parts.some((part) => part?.name?.startsWith('lnglat'));
}

async function column(statement: string, parameters: string[] = []): Promise<(string | null)[]> {
  const outcome = await ask(statement, parameters);
  if ('code' in outcome) throw new Error(`${statement} failed with ${outcome.code}`);
  return outcome.rows.map(([value]) => value);
}

/** PostgreSQL's text or SQLSTATE for an expression over `a[1]` and `a[2]`, for each case. */
async function theirs(expression: string, cases: string[][]): Promise<(string | null)[]> {
  await ask(`CREATE OR REPLACE FUNCTION pg_temp.geo_try(a text[]) RETURNS text LANGUAGE plpgsql AS
    $$ BEGIN RETURN format('%s', ${expression}); EXCEPTION WHEN OTHERS THEN RETURN SQLSTATE; END $$`);
  return column(
    `SELECT pg_temp.geo_try(ARRAY[item->>0, item->>1]) FROM json_array_elements($1::text::json) item`,
    [JSON.stringify(cases)],
  );
}

function outcomeOf(run: () => string): string {
  try {
    return run();
  } catch (error) {
    if (isCoppiceError(error)) return error.code;
    throw error;
  }
}

type Routine = Pick<FunctionDefinition, 'parameters' | 'returns' | 'call'>;

function everyCase({ parameters: [first, second] }: Routine): string[][] {
  const firsts = awkwardShapes[first.name];
  return firsts.flatMap((a) => (second ? awkwardShapes[second.name].map((b) => [a, b]) : [[a]]));
}

/** The cases in which a routine and PostgreSQL's expression disagree. */
async function disagreements(
  routine: Routine,
  write: (values: string[]) => string,
  cases = everyCase(routine),
): Promise<string[]> {
  const parameters = routine.parameters as Type[];
  const expression = write(parameters.map(({ name }, at) => `(a[${at + 1}]::${name})`));
  const expected = await theirs(expression, cases);
  return cases.flatMap((texts, at) => {
    const actual = outcomeOf(() => {
      const result = routine.call!(...texts.map((text, n) => parameters[n].parse(text) as never));
      return result === null ? '' : (routine.returns as Type).format(result);
    });
    return actual === expected[at]
      ? []
      : [`${expression} ${texts.join(' ')}: ${actual}, not ${expected[at]}`];
  });
}

function asRoutine(operator: (typeof operators)[number]): Routine {
  return { ...operator, parameters: [operator.left ?? [], operator.right].flat() };
}

function operatorNamed(name: string): Routine {
  return asRoutine(operators.find((operator) => operator.function === name)!);
}

/** The differences that the README lists. Other tests say what happens in them. */
function isDeparture(name: string, texts: string[]): boolean {
  const has = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text));
  if (/^(poly_contain_pt|pt_contained_poly|dist_.*poly)/.test(name)) {
    return has(/^<?\((NaN,[^)]*|[^)]*,NaN)\)(,1>)?$/);
  }
  if (name === 'dist_bp' || name === 'dist_pb') {
    return has(/e308|(Infinity|NaN).*\),|,\(.*Infinity|^\(1e-300|0\.9999995/);
  }
  return /^(path_contain_pt|on_ppath)$/.test(name) && has(/e308/) && has(/^\[\(10,20\)]$/);
}

afterAll(() => ask('DROP FUNCTION IF EXISTS pg_temp.geo_try'));

describe('the declarations', () => {
  const oids = `ARRAY[${types.map((type) => type.oid)}]::oid[]`;
  const nameOf = (oid: string): string => `(SELECT typname FROM pg_type WHERE oid = ${oid})`;

  it('hold every geometric operator of PostgreSQL, with its function and relatives', async () => {
    const relative = (oid: string): string =>
      `(SELECT oprname FROM pg_operator WHERE oid = ${oid})`;
    const expected = await column(`SELECT concat_ws(' ', ${nameOf('o.oprleft')}, oprname,
      ${nameOf('o.oprright')}, ${nameOf('o.oprresult')}, oprcode, 'swapped', ${relative('o.oprcom')},
      'negated', ${relative('o.oprnegate')}) FROM pg_operator o WHERE oprright = ANY (${oids})`);
    const actual = operators.map(({ left, name, right, returns, commutator, negator, ...rest }) =>
      [
        left?.name,
        name,
        right.name,
        returns.name,
        rest.function,
        'swapped',
        commutator,
        'negated',
        negator,
      ]
        .filter(Boolean)
        .join(' '),
    );
    expect(actual.sort()).toEqual(expected.sort());
  });

  it('hold every other geometric function of PostgreSQL', async () => {
    const expected = await column(`SELECT proname || ' ' || (SELECT string_agg(${nameOf('t')}, ',')
      FROM unnest(proargtypes::oid[]) t) || ' ' || ${nameOf('prorettype')} FROM pg_proc p
      WHERE (prorettype = ANY (${oids}) OR proargtypes::oid[] && ${oids})
      AND proname !~ '_(in|out|send|recv)$|^gist|^spg'
      AND p.oid NOT IN (SELECT oprcode FROM pg_operator)`);
    // PostgreSQL has subscripts as syntax alone.
    const actual = functions
      .filter(({ name }) => !name.endsWith('subscript'))
      .map(
        ({ name, parameters, returns }) =>
          `${name} ${parameters.map((type) => type.name)} ${returns.name}`,
      );
    expect(actual.sort()).toEqual(expected.sort());
  });

  it('hold every geometric cast of PostgreSQL, in its context', async () => {
    const expected = await column(`SELECT concat_ws(' ', castsource::regtype, casttarget::regtype,
      castcontext) FROM pg_cast WHERE castsource = ANY (${oids})`);
    const actual = casts.map(({ from, to, context }) => `${from.name} ${to.name} ${context![0]}`);
    expect(actual.sort()).toEqual(expected.sort());
  });
});

describe('on awkward values, PostgreSQL gives the same text or error', () => {
  it('for every operator', async () => {
    const found: string[] = [];
    for (const operator of operators) {
      const routine = asRoutine(operator);
      // Reading a box again puts a NaN edge where it belongs, which PostgreSQL's `+` does not.
      const cast = routine.returns === box && operator.name !== '#' ? '::text::box' : '';
      const write = (values: string[]): string =>
        `(${[values.at(-2), operator.name, values.at(-1)].join(' ')})${cast}`;
      const cases = everyCase(routine).filter((texts) => !isDeparture(operator.function!, texts));
      found.push(...(await disagreements(routine, write, cases)));
    }
    expect(found).toEqual([]);
  });

  it('for every assignment to a subscript', async () => {
    for (const routine of functions.filter(({ name }) => name === 'with_subscript')) {
      const [shape, , part] = routine.parameters.map(({ name }) => name);
      await ask(`CREATE OR REPLACE FUNCTION pg_temp.assigned(a ${shape}, at int, part ${part})
        RETURNS ${shape} LANGUAGE plpgsql AS $$ BEGIN a[at] := part; RETURN a; END $$`);
      for (const at of [0, 1, 2]) {
        const fixed = {
          parameters: [routine.parameters[0], routine.parameters[2]],
          returns: routine.returns,
          call: (a, value) => routine.call!(a, at as never, value),
        };
        // PostgreSQL leaves the corners as they come, until the box is read again.
        const write = ([a, value]: string[]) =>
          `pg_temp.assigned(${a}, ${at}, ${value})::text::${shape}`;
        expect(await disagreements(fixed, write)).toEqual([]);
      }
    }
  });

  it('for every function', async () => {
    const found: string[] = [];
    for (const routine of functions.filter(({ name }) => name !== 'with_subscript')) {
      const write = (values: string[]): string =>
        routine.name === 'subscript'
          ? `(${values[0]})[${values[1]}]`
          : `${routine.name}(${values})`;
      found.push(...(await disagreements(routine, write)));
    }
    expect(found).toEqual([]);
  });
});

describe('on random values, PostgreSQL gives the same', () => {
  const random = seeded(2);
  const pairs = (count: number, a: () => string, b: () => string): string[][] =>
    Array.from({ length: count }, () => [a(), b()]);
  const gridPoint = (): string => `(${Math.floor(random() * 6)},${Math.floor(random() * 6)})`;
  const gridPolygon = (least: number) => (): string =>
    `(${Array.from({ length: least + Math.floor(random() * 3) }, gridPoint)})`;
  const coordinate = (): number => (random() - 0.5) * 10 ** Math.floor(random() * 8 - 2);
  const anyPoint = (): string => `(${coordinate()},${coordinate()})`;

  it.each([
    ['point_distance', pairs(1000, anyPoint, anyPoint)],
    ['dist_bp', pairs(500, () => `${anyPoint()},${anyPoint()}`, anyPoint)],
    ['dist_polyp', pairs(300, () => `(${[anyPoint(), anyPoint(), anyPoint()]})`, anyPoint)],
    ['poly_contain_pt', pairs(1000, gridPolygon(4), gridPoint)],
    ['poly_overlap', pairs(1000, gridPolygon(1), gridPolygon(2))],
    ['poly_contain', pairs(3000, gridPolygon(5), gridPolygon(1))],
  ])('%s, to the last digit', async (name, cases) => {
    const write = (values: string[]): string => `${name}(${values})`;
    expect(await disagreements(operatorNamed(name), write, cases)).toEqual([]);
  });
});

describe.each(types)('the type $name', (type) => {
  it('reads and refuses the same text as PostgreSQL', async () => {
    const random = seeded(3);
    const pick = <Item>(items: ArrayLike<Item>): Item => items[Math.floor(random() * items.length)];
    const written = [
      ...[
        '',
        ' ',
        '1,2',
        ' ( 1 , 2 ) ',
        '(1,2',
        '(1 2)',
        '(1,2) x',
        'asdf',
        '(1e500,0)',
        '(1,2,3)',
      ],
      ...[
        '(1e-400,0)',
        '(+inf,-INFINITY)',
        '(nan,.5)',
        '(1.,1e)',
        '(0x10,1)',
        '(1_0,1)',
        '1,2,3,4',
      ],
      ...['(1,2,3,4)', '((1,2),(3,4))', '(1,2)(3,4)', '[1,2,3,4]', '[(1,2),(3,4))', '(1,2),(3,4),'],
      ...['(1,2),(3,4), ', '((1,2),(3,4), )', '([1,2,3,4])', '1,2,3', '((1,2),3)', '<(1,2),-3>'],
      ...['<1,2,3>', '(1,2) 3', '{0,0,1}', '{1,2}', '{1,2,3} x', '(1,1),(1,1)', '(-0,0),(0,-0)'],
      ...awkwardShapes[type.name],
    ];
    const mistyped = Array.from({ length: 600 }, () => {
      const text = pick(written);
      const at = Math.floor(random() * (text.length + 1));
      return text.slice(0, at) + pick(['', ...'()[]<>{}, 1']) + text.slice(at + pick([0, 1]));
    });
    const routine = { parameters: [type], returns: type, call: (value: unknown) => value };
    const cases = [...written, ...mistyped].map((text) => [text]);
    expect(await disagreements(routine, ([value]) => value, cases)).toEqual([]);
  });

  it("has PostgreSQL's binary form", async () => {
    const texts = awkwardShapes[type.name];
    const send = `${type === polygon ? 'poly' : type.name}_send`;
    const expected = await theirs(
      `encode(${send}(a[1]::${type.name}), 'hex')`,
      texts.map((text) => [text]),
    );
    const values = texts.map((text) => type.parse(text));
    expect(values.map((value) => Buffer.from(type.toBinary(value)).toString('hex'))).toEqual(
      expected,
    );
    expect(expected.map((hex) => type.fromBinary(Buffer.from(hex!, 'hex')))).toEqual(values);
  });
});
