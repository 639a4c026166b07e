import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import { cidr, inet, networks } from '@coppice/types-net';
import { expect, test } from 'vitest';
import { ascending, codeOf, openChecked, seeded } from '../../../test/support/databases';

const plugins = [networks, btree, gist, spgist];
const ORDERED = ['<<', '<<=', '=', '<', '>='] as const;

test('values go in and come out as text, and a cidr takes any address as an operand', () => {
  const routes = openChecked({ plugins }).createTable('routes', { to: cidr, via: inet });
  routes.insert({ to: '10.1/16', via: '2001:DB8:0::1/128' });
  expect(routes.where('to', '>>', '10.1.2.3/24').all()).toEqual([
    { to: '10.1.0.0/16', via: '2001:db8::1' },
  ]);
  expect(codeOf(() => routes.insert({ to: '10.1.2.3/16', via: '::' }))).toBe('22P02');
});

test.each(['btree', 'gist', 'spgist'])(
  '%s finds what a full scan finds among nested networks',
  (using) => {
    const random = seeded(1);
    const below = (limit: number) => Math.floor(random() * limit);
    const address = () =>
      below(4) === 0
        ? `2001:${below(3)}::${below(3)}:${below(9999)}/${[0, 31, 32, 64, 112, 120, 128][below(7)]}`
        : `${9 + below(2)}.${below(2)}.${below(9)}.${below(256)}/${[0, 7, 8, 16, 21, 24, 31, 32, 32][below(9)]}`;
    const rows = (count: number) => Array.from({ length: count }, () => ({ at: address() }));
    const hosts = openChecked({ plugins }).createTable('hosts', { at: inet });
    hosts.insertMany(rows(1500));
    hosts.createIndex('by_at', { using, on: 'at', opclass: 'inet_ops' });
    hosts.insertMany(rows(1500));
    for (const { at } of rows(15))
      for (const operator of using === 'btree'
        ? ORDERED
        : ([...ORDERED, '>>', '>>=', '&&'] as const)) {
        const query = hosts.where('at', operator, at);
        expect(ascending(query.using('by_at').ids()).join(), `${operator} ${at}`).toBe(
          query.using(null).ids().join(),
        );
      }
  },
);
