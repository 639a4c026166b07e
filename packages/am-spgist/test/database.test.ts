import { definePlugin, nullable, open, text, type Plugin } from '@coppice/core';
import { checkOperatorClass, FaultyDisk } from '@coppice/testkit';
import { geo, point, type Point } from '@coppice/types-geo';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { spgist } from '../src';
import { inBox, times, uniform } from './support/data';
import { plainQuad } from './support/plain-quad';

const WINDOW = { minX: 0.2, minY: 0.3, maxX: 0.6, maxY: 0.9 };

function pluginsWith(opclass: typeof plainQuad): Plugin[] {
  return [spgist, geo, definePlugin({ name: 'third party', classes: [opclass] })];
}

describe('a class in the plain form', () => {
  // Without operators for distance: its square root differs from the operator's in the last bit.
  const windows = { ...plainQuad, distances: [] };
  const vague: typeof plainQuad = {
    ...plainQuad,
    config: () => ({ nodeCount: 4, lossyDistance: true }),
    innerConsistent: (...values) =>
      plainQuad
        .innerConsistent(...values)
        .map(({ node, traversal, distance = 0 }) => ({ node, traversal, distance: distance / 2 })),
    leafConsistent: (_, { conditions }) => conditions.length === 0 || 'maybe',
    distance: (...values) => Math.floor(plainQuad.distance!(...values) * 0.9),
  };

  it.each([
    ['is exact', windows],
    ['only guesses at matches and distances', vague],
  ])('that %s answers as a full scan does', (_, opclass) => {
    const coordinate = fc.noBias(fc.integer({ min: -40, max: 40 }));
    const [minX, minY, maxX, maxY] = times(4, () => coordinate);
    const report = checkOperatorClass({
      plugins: pluginsWith(opclass),
      method: 'spgist',
      opclass: opclass.name,
      type: point,
      values: fc.record({ x: coordinate, y: coordinate }),
      inputs: { box: fc.record({ minX, minY, maxX, maxY }) },
      rows: 300,
      seed: 1,
    });
    expect(report.searches).toBeGreaterThan(100);
  });

  it('that fails in the middle of a split leaves the index as it was', () => {
    const opclass = { ...plainQuad };
    const db = open(':memory:', { plugins: pluginsWith(opclass) });
    const table = db.createTable('spots', { at: point });
    table.createIndex('by_at', { using: 'spgist', on: 'at', opclass: opclass.name });
    const keys = uniform(300);
    table.insertMany(keys.map((at) => ({ at })));
    opclass.pickSplit = () => null as never;
    expect(() => table.insertMany(uniform(500, 2).map((at) => ({ at })))).toThrow(
      expect.objectContaining({ code: '38000', hook: 'pickSplit' }),
    );
    expect(table.using('by_at').where('at', '<@', WINDOW).count()).toBe(
      keys.filter(inBox(WINDOW)).length,
    );
    expect(db.check()).toEqual([]);
  });
});

describe('recovery', () => {
  it('redoes appends, splits, rebuilds and vacuums without calling the class', () => {
    const opclass = { ...plainQuad };
    const plugins = pluginsWith(opclass);
    const disk = new FaultyDisk();
    const db = open(disk, { plugins });
    const table = db.createTable('spots', { at: nullable(point), name: text });
    table.createIndex('plain', { using: 'spgist', on: 'at', opclass: opclass.name });
    table.createIndex('quad', { using: 'spgist', on: 'at' });
    table.createIndex('names', { using: 'spgist', on: 'name' });
    db.checkpoint();
    const keys = times(1200, (at): Point => ({ x: at / 1200, y: at / 1200 }));
    const ids = keys.map((at, n) => table.insert({ at: n % 9 ? at : null, name: `spot ${n}` }));
    for (const id of ids.slice(0, 400)) table.delete(id);
    db.vacuum();

    const { choose, pickSplit } = opclass;
    Object.assign(opclass, { choose: expect.unreachable, pickSplit: expect.unreachable });
    const recovered = open(disk.afterKill(), { plugins });
    Object.assign(opclass, { choose, pickSplit });

    expect(recovered.statistics().recordsRedone).toBeGreaterThan(1000);
    expect(recovered.check()).toEqual([]);
    const expected = ids.filter((_, n) => n >= 400 && n % 9 !== 0 && inBox(WINDOW)(keys[n]));
    for (const index of ['plain', 'quad']) {
      const found = recovered.table('spots').using(index).where('at', '<@', WINDOW).ids();
      expect(found.sort((a, b) => a - b)).toEqual(expected);
    }
    expect(recovered.table('spots').using('names').where('name', '^@', 'spot 11').count()).toBe(
      100,
    );
  });
});

describe('a query', () => {
  const db = open(':memory:', { plugins: [spgist, geo] });
  const table = db.createTable('spots', { at: point, name: text });
  table.insertMany(uniform(20_000).map((at, n) => ({ at, name: `é${n}` })));
  table.createIndex('by_at', { using: 'spgist', on: 'at' });
  table.createIndex('by_name', { using: 'spgist', on: 'name' });

  it('visits a few of the nodes that inspection shows, for a small window or a few neighbours', () => {
    const nodes = [db.index('by_at').inspect()!];
    for (const node of nodes) nodes.push(...node.children());
    const ids = new Set(nodes.map(({ id }) => id));
    const small = { minX: 0.4, minY: 0.4, maxX: 0.42, maxY: 0.42 };
    for (const query of [
      table.where('at', '<@', small),
      table.nearest('at', '(0.3,0.3)').limit(5),
    ]) {
      const { index, actual } = query.explain({ analyze: true });
      expect(index).toBe('by_at');
      expect(actual!.visited.filter((id) => !ids.has(id))).toEqual([]);
      expect(actual!.visited.length).toBeGreaterThan(4);
      expect(actual!.visited.length).toBeLessThan(30);
    }
  });

  it('gets text back from the paths of the radix tree', () => {
    const query = table.where('name', '^@', 'é1999').select('name');
    expect(query.explain().kind).toBe('index-only scan');
    expect(
      query
        .all()
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['é1999', ...times(10, (digit) => `é1999${digit}`)]);
  });
});
