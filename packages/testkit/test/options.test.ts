import { gist } from '@coppice/am-gist';
import {
  date,
  defineType,
  int4,
  interval,
  numeric,
  time,
  timestamp,
  timestamptz,
  type Type,
} from '@coppice/core';
import { defineRange, halfOpen, int4range, ranges, tstzrange } from '@coppice/types-range';
import { describe, expect, test } from 'vitest';
import { checkOperatorClass, checkType } from '../src';

const index = { plugins: [gist, ranges], method: 'gist', type: int4, rows: 100, seed: 7 };

describe('refuses', () => {
  test.each<[object, RegExp]>([
    [{ class: 'mine_ops' }, /no option "class"/],
    [{ type: undefined }, /"type" must be a type/],
    [{ method: gist }, /"method" must be the name/],
    [{ runs: 0 }, /"runs" must be a whole number from 1/],
    [{ rows: 0 }, /"rows" must be a whole number from 1/],
    [{ seed: '7' }, /"seed" must be a whole number/],
    [{ values: new Set([1]) }, /"values" must be a list/],
    [{ inputs: { text: () => '' } }, /"inputs" must be lists/],
  ])('the mistaken option %#', (mistake, message) => {
    expect(() => checkOperatorClass({ ...index, ...mistake })).toThrow(message);
  });

  test('an option that the index does not take, and blames no law for it', () => {
    const check = () => checkOperatorClass({ ...index, with: { fillfactor: 9 } });
    expect(check).toThrow(expect.objectContaining({ code: '22023' }));
  });
});

describe('makes its own inputs', () => {
  test.each<Type>([numeric, date, time, timestamp, timestamptz, interval, int4range, tstzrange])(
    'for $name',
    (type) => expect(checkOperatorClass({ ...index, type }).searches).toBeGreaterThan(100),
  );

  test('for a range and its multirange from those of the subtype, and asks for these', () => {
    const seat = defineType<number>({
      ...int4,
      name: 'seat',
      aliases: [],
      oid: undefined,
      arrayOid: undefined,
    });
    const type = defineRange({
      name: 'seatrange',
      subtype: seat,
      canonical: halfOpen((n) => n + 1),
    });
    expect(() => checkType({ type: type.multirange })).toThrow('{ inputs: { seat: … } }');

    const plugins = [gist, { name: 'seats', types: [seat] }, type.plugin];
    const inputs = { seat: [1, 2, 3, 5, 8, 13, 21] };
    expect(checkOperatorClass({ ...index, plugins, type, inputs }).searches).toBeGreaterThan(100);
  });
});
