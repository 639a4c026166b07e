import {
  bindFunction,
  defaultSettings,
  float4,
  open,
  type Database,
  type Type,
} from '@coppice/core';
import { addEnumLabel, createEnum, enums, renameEnumLabel } from '@coppice/types-enum';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { ask } from '../../../test/support/oracle';

const LABELS = ['green', 'Ripe', 'ripe', 'over ripe', ''];

let db: Database;
beforeEach(async () => {
  db = open(':memory:', { plugins: [enums] });
  await create('ripeness', LABELS);
});
afterEach(async () => {
  await ask('ROLLBACK');
  await ask('DROP TYPE IF EXISTS ripeness, fresh');
});

/** Runs a statement on the oracle and its like here, and expects the same text or SQLSTATE. */
async function expectSame(statement: string, ours: () => unknown): Promise<void> {
  const answer = await ask(statement);
  const isQuery = statement.startsWith('SELECT');
  let result;
  try {
    const value = ours();
    result = isQuery ? value : undefined;
  } catch (error) {
    result = { code: (error as { code: string }).code };
  }
  expect(result, statement).toEqual('code' in answer ? answer : answer.rows[0]?.[0]);
}

const create = (name: string, labels: string[]): Promise<void> =>
  expectSame(`CREATE TYPE ${name} AS ENUM (${labels.map((label) => `'${label}'`).join()})`, () =>
    createEnum(db, name, labels),
  );

const add = (label: string, side?: 'before' | 'after', other?: string): Promise<void> =>
  expectSame(`ALTER TYPE ripeness ADD VALUE '${label}' ${side ? `${side} '${other}'` : ''}`, () =>
    addEnumLabel(db, 'ripeness', label, side ? { [side]: other } : {}),
  );

const rename = (from: string, to: string): Promise<void> =>
  expectSame(`ALTER TYPE ripeness RENAME VALUE '${from}' TO '${to}'`, () =>
    renameEnumLabel(db, 'ripeness', from, to),
  );

function call(name: string, labels: (string | null)[], typeName = 'ripeness'): Promise<void> {
  const literals = labels.map((label) => `${label === null ? 'NULL' : `'${label}'`}::${typeName}`);
  return expectSame(`SELECT ${name}(${literals.join()})`, () => {
    const type: Type = db.registry.type(typeName);
    const found = db.registry.resolveFunction(
      name,
      labels.map(() => type),
    )!;
    const run = bindFunction(found.definition, { ...found, settings: defaultSettings });
    return found.returnType.format(
      run(...labels.map((label) => (label === null ? null : type.parse(label)))),
    );
  });
}

function expectSameSortOrders(): Promise<void> {
  const listed = `string_agg(enumlabel || ' ' || enumsortorder, ',' ORDER BY enumsortorder)`;
  return expectSame(`SELECT ${listed} FROM pg_enum WHERE enumtypid = 'ripeness'::regtype`, () => {
    const { labels } = db.schema.objects[0].data as {
      labels: { label: string; sortOrder: number }[];
    };
    return labels.map(({ label, sortOrder }) => `${label} ${float4.format(sortOrder)}`).join();
  });
}

test('compares labels and lists them as PostgreSQL does', async () => {
  const some = LABELS.slice(1, 4);
  for (const name of ['eq', 'ne', 'lt', 'le', 'gt', 'ge', 'cmp', 'smaller', 'larger']) {
    for (const other of [...some, 'RIPE']) await call(`enum_${name}`, ['ripe', other]);
  }
  for (const first of [null, ...some]) {
    for (const last of [null, ...some]) await call('enum_range', [first, last]);
  }
  await create('fresh', []);
  for (const name of ['enum_first', 'enum_last', 'enum_range']) {
    await call(name, ['ripe']);
    await call(name, [null], 'fresh');
  }
});

test('gives added labels the sort orders of PostgreSQL, through a renumbering', async () => {
  await add('blossom', 'before', 'green');
  await add('bud', 'before', 'blossom');
  await add('rotten');
  await add('dust', 'after', 'rotten');
  for (let step = 0; step < 30; step++) {
    await add(`step ${step}`, 'after', 'Ripe');
    await expectSameSortOrders();
  }
  await rename('over ripe', 'soft');
  await expectSameSortOrders();
});

test('refuses the labels that PostgreSQL refuses', async () => {
  const long = 'x'.repeat(64);
  await add('ripe');
  await add(long);
  await add('new', 'after', 'missing');
  await rename('missing', 'new');
  await rename('ripe', 'green');
  await rename('ripe', 'ripe');
  await rename('ripe', long);
  await create('fresh', ['a', 'a']);
  await create('fresh', [long]);
  await create('ripeness', ['a']);
  await expectSame(`ALTER TYPE ripeness ADD VALUE IF NOT EXISTS 'ripe'`, () =>
    addEnumLabel(db, 'ripeness', 'ripe', { ifNotExists: true }),
  );
  await expectSameSortOrders();
});

test('holds back a label until its commit as PostgreSQL does', async () => {
  await expectSame('BEGIN', () => db.begin());
  await add('rotten');
  await create('fresh', ['a']);
  await expectSame(`ALTER TYPE fresh ADD VALUE 'b'`, () => addEnumLabel(db, 'fresh', 'b'));
  for (const attempt of [
    () => call('enum_first', [null]),
    () => call('enum_first', ['rotten']),
    () => call('enum_last', [null]),
    () => call('enum_range', [null]),
    () => call('enum_range', [null, 'ripe']),
    () => call('enum_range', [null], 'fresh'),
  ]) {
    await ask('SAVEPOINT attempt');
    await attempt();
    await ask('ROLLBACK TO attempt');
  }
  await expectSame('COMMIT', () => db.commit());
  await call('enum_last', ['rotten']);
});
