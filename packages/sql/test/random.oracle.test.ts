import { expect, test } from 'vitest';
import { randomExpressions, randomQueries } from './random-sql';
import { differences } from './support';

const seed = Number(process.env.SEED ?? 1);

test(`random expressions have PostgreSQL's values and types (SEED=${seed})`, async () => {
  expect(await differences(randomExpressions(seed, 600))).toEqual([]);
});

test(`random queries give PostgreSQL's rows (SEED=${seed})`, async () => {
  expect(await differences(randomQueries(seed, 400))).toEqual([]);
});
