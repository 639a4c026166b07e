import { btree } from '@coppice/am-btree';
import {
  bootstrap,
  catalog,
  formatDat,
  genbki,
  parseDat,
  type SourceError,
} from '@coppice/catalog';
import { isCoppiceError, open } from '@coppice/core';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { data, failure, schemas, source } from './small-catalog';

const db = open(':memory:', { plugins: [btree, catalog] });
afterAll(() => db.close());

const PIECES = [
  ...`{}[]()'"\\#$,= \n\r\0é9_-`,
  '=>',
  '_null_',
  '\ud800',
  '__proto__',
  'oid',
  'close ',
];

/** A text with a few stretches cut out, and others or troublesome pieces put in. */
function mutants(text: string): fc.Arbitrary<string> {
  const place = fc.nat(text.length);
  const copied = fc
    .tuple(place, fc.nat(30))
    .map(([from, length]) => text.slice(from, from + length));
  const edit = fc.tuple(place, fc.nat(6), fc.oneof(fc.constantFrom('', ...PIECES), copied));
  return fc
    .array(edit, { minLength: 1, maxLength: 3 })
    .map((edits) =>
      edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), text),
    );
}

/** Runs `work` on mutants. It may throw only an error with a place, and must not always do so. */
function fuzz(text: string, numRuns: number, work: (mutant: string) => void): void {
  let accepted = 0;
  const property = fc.property(mutants(text), (mutant) => {
    try {
      work(mutant);
      accepted++;
    } catch (error) {
      if (!isCoppiceError(error)) throw error;
      expect((error as SourceError).problems[0].line).toBeGreaterThan(0);
    }
  });
  fc.assert(property, { seed: 9, numRuns });
  expect(accepted).toBeGreaterThan(0);
  expect(accepted).toBeLessThan(numRuns);
}

test.each(Object.entries(data))(
  'a damaged %s.dat is refused, or formats to the same script',
  (name, text) => {
    fuzz(text, 400, (mutant) => {
      const given = source({ [name]: mutant });
      const { script } = genbki(given);
      for (const fullTuples of [false, true]) {
        const formatted = { schemas, data: formatDat(given, { fullTuples }) };
        expect(genbki(formatted).script).toBe(script);
        expect(formatDat(formatted, { fullTuples })).toEqual(formatted.data);
      }
    });
  },
);

test('a damaged schemas.json is refused, or compiles', () => {
  fuzz(JSON.stringify(schemas), 500, (content) => {
    genbki({ ...source(), schemas: { name: 'schemas.json', content } });
  });
});

test('a damaged script is refused whole, or loads into a sound database', () => {
  const script = `define macro m = "x y" create t 1 (a = int2, b = _text, c = oidvector) open t
    insert OID = 5 (1 '{a,b}' '1 2') insert (2 _null_ "") print close t
    create u bootstrap (n = name FORCE NULL) insert ($m) destroy u
    declare unique index i 2 on t using btree(a int2_ops) build indices`;
  fuzz(script, 600, (mutant) => {
    expect(db.tables()).toEqual([]);
    bootstrap(db, mutant);
    expect(db.check()).toEqual([]);
    for (const { name } of db.tables()) db.dropTable(name);
  });
});

test('any text comes through a .dat file, genbki and a script unchanged', () => {
  const unit = fc.constantFrom(...`\\'"#$(), \nné😀7`);
  const bodies = fc.sample(fc.string({ unit }), { seed: 9, numRuns: 500 });
  // The .dat reader and the script's reader each take a layer of backslashes off.
  const escaped = bodies.map((body) => body.replaceAll('\\', '\\\\').replace(/[\\']/g, '\\$&'));
  const note = `[${escaped.map((body) => `{ body => '${body}' },`).join('\n')}]`;
  db.begin();
  bootstrap(db, genbki(source({ note })).script);
  expect(
    db
      .table('note')
      .all()
      .map((row) => row.body),
  ).toEqual(bodies);
  db.rollback();
});

// A parser that recursed would overflow here, and a quadratic one would not end.
test.each(['{', '[', '(', "'", '\\', '$', '{ a => ', ' \n{ x', "'\\"])(
  'a long run of %j is refused',
  (piece) => {
    const content = `[ ${piece.repeat(50_001)}`;
    expect(failure(() => parseDat({ name: 'a.dat', content })).code).toBe('42601');
    expect(failure(() => genbki(source({ note: content }))).code).toBe('42P17');
    expect(failure(() => bootstrap(db, `insert ( ${piece.repeat(50_001)}`)).code).toBe('42601');
  },
);
