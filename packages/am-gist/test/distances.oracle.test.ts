import { bindFunction, datetimes, open } from '@coppice/core';
import { expect, test } from 'vitest';
import { ask } from '../../../test/support/oracle';
import { gist } from '../src';

const db = open(':memory:', { plugins: [gist, datetimes] });
const FLOATS = ['0', '-0', '0.1', '-2.5', '3e38', '-3e38', 'Infinity', '-Infinity', 'NaN'];
const MOMENTS = ['2027-01-05 14:00:00.000001', '2026-12-01 23:30', '0044-03-15 12:00 BC'];
const VALUES: Record<string, string[]> = {
  int2: ['0', '-7', '32767', '-32768'],
  int4: ['0', '-7', '2147483647', '-2147483648'],
  int8: ['0', '-7', '9007199254740993', '9223372036854775807', '-9223372036854775808'],
  float4: FLOATS,
  float8: [...FLOATS, '1e308', '-1e308'],
  date: ['2027-01-05', '1999-12-31', '0044-03-15 BC'],
  time: ['00:00', '14:00:00.000001', '24:00'],
  timestamp: MOMENTS,
  timestamptz: MOMENTS.slice(0, 2),
  interval: ['0', '1 mon', '-3 days 04:00', '1 year 2 days'],
};

test.each(Object.keys(VALUES))(
  '<-> between values of %s gives what btree_gist does',
  async (name) => {
    const { registry, settings } = db;
    const type = registry.type(name);
    const { definition, ...site } = registry.resolveOperator('<->', [type, type])!;
    const call = bindFunction(definition, { ...site, settings });
    const ours = (a: string, b: string): unknown => {
      try {
        const text = site.returnType.format(call(type.parse(a), type.parse(b)));
        return [text, site.returnType.aliases?.[0] ?? site.returnType.name];
      } catch (error) {
        return (error as { code: string }).code;
      }
    };
    const distance = `$1::${name} <-> $2::${name}`;
    for (const [a, b] of VALUES[name].flatMap((a) => VALUES[name].map((b) => [a, b]))) {
      const theirs = await ask(`SELECT (${distance})::text, pg_typeof(${distance})::text`, [a, b]);
      expect([a, b, ours(a, b)]).toEqual([a, b, 'code' in theirs ? theirs.code : theirs.rows[0]]);
    }
  },
);
