import { text } from '@coppice/core';
import { UNSURE } from '@coppice/core/am';
import { box, type Point } from '@coppice/types-geo';
import { describe, expect, it } from 'vitest';
import type { SpgistBatchClass, SpgistClass, SpgistSearch, SpgistVisits } from '../src';
import { method } from '../src/method';
import { textOps } from '../src/text-ops';
import { geoClass, inBox, times, uniform } from './support/data';
import { plainQuad } from './support/plain-quad';
import { Rig } from './support/rig';

const quad = geoClass('quad_point_ops') as SpgistBatchClass<Point>;
const POINTS = uniform(400);
const WINDOW = { minX: 0.2, minY: 0.2, maxX: 0.7, maxY: 0.7 };
const WORDS = times(200, (at) => `word ${at}`);

function fail(): never {
  throw new Error('out of order');
}

/** Calls every hook of a class of points. */
function exercise(opclass: object): void {
  const rig = new Rig(opclass, POINTS).insert(POINTS);
  rig.find(['<@', WINDOW, box]);
  rig.scan([], { x: 0, y: 0 });
  rig.problems();
  rig.nodes();
}

function failureOf(hook: string): unknown {
  const message = expect.stringContaining(`hook "${hook}" of operator class`);
  return expect.objectContaining({ code: '38000', hook, message });
}

function withSearch(changes: object): SpgistBatchClass<Point> {
  return {
    ...quad,
    search: (shape, column) => Object.assign(quad.search(shape, column), changes) as SpgistSearch,
  };
}

describe('a hook of the plain form', () => {
  it.each([
    'config',
    'compress',
    'pickSplit',
    'choose',
    'prepare',
    'innerConsistent',
    'leafConsistent',
    'distance',
    'restore',
    'extent',
  ])('that throws is named: %s', (hook) => {
    expect(() => exercise({ ...plainQuad, [hook]: fail })).toThrow(failureOf(hook));
  });

  it.each<[string, unknown]>([
    ['config', undefined],
    ['config', { nodeCount: 1000 }],
    ['compress', undefined],
    ['pickSplit', {}],
    ['pickSplit', { prefix: { x: 0, y: 0 }, labels: [1] }],
    ['choose', 2],
    ['choose', { kind: 'descend', node: 4 }],
    ['choose', { kind: 'descend', node: 0.5 }],
    ['choose', { kind: 'add', label: 1 }],
    ['innerConsistent', undefined],
    ['innerConsistent', [0, 1]],
    ['innerConsistent', [{ node: 4 }]],
    ['innerConsistent', [{ node: -1 }]],
    ['innerConsistent', [{ node: 1 }, { node: 1 }]],
    ['innerConsistent', [{ node: 1, distance: 'far' }]],
    ['leafConsistent', 1],
    ['distance', null],
    ['restore', undefined],
  ])('that returns nonsense is named: %s giving %j', (hook, result) => {
    expect(() => exercise({ ...plainQuad, [hook]: () => result })).toThrow(failureOf(hook));
  });

  it.each<[string, SpgistClass<string, string>['choose']]>([
    ['adds nodes', (_, { labels }) => ({ kind: 'add', label: 1000 + labels.length })],
    ['adds the same node', () => ({ kind: 'add', label: 1000 })],
    ['splits', () => ({ kind: 'split', upper: '', label: 1, lower: '' })],
    [
      'splits and descends',
      (_, { prefix }) =>
        prefix === 'up'
          ? { kind: 'descend', node: 0 }
          : { kind: 'split', upper: 'up', label: 1, lower: '' },
    ],
  ])('that %s for ever is stopped', (_, choose) => {
    expect(() => new Rig({ ...textOps, choose }, WORDS)).toThrow(failureOf('choose'));
    const opclass = { ...textOps };
    const rig = new Rig(opclass, WORDS);
    opclass.choose = choose;
    expect(() => rig.insert(['word'])).toThrow(failureOf('choose'));
  });
});

describe('a hook of the batch form', () => {
  it.each(['config', 'pickSplit', 'choose', 'search'])('that throws is named: %s', (hook) => {
    expect(() => exercise({ ...quad, [hook]: fail })).toThrow(failureOf(hook));
  });

  it.each(['start', 'innerConsistent', 'filter', 'measure'])('that throws is named: %s', (hook) => {
    expect(() => exercise(withSearch({ [hook]: fail }))).toThrow(failureOf(hook));
  });

  const visiting = (visit: (visits: SpgistVisits) => void): object =>
    withSearch({ innerConsistent: (...values: unknown[]) => visit(values[3] as SpgistVisits) });

  it.each<[string, object]>([
    ['choose', { ...quad, choose: () => {} }],
    ['search', { ...quad, search: () => null }],
    ['start', withSearch({ start: () => {} })],
    ['filter', withSearch({ filter: () => 5000 })],
    ['filter', withSearch({ filter: () => -1 })],
    ['filter', withSearch({ filter: () => undefined })],
    ['innerConsistent', visiting((visits) => visits.add(9, false, 0))],
    ['innerConsistent', visiting((visits) => visits.follow(9))],
  ])('that returns nonsense is named: %s', (hook, opclass) => {
    expect(() => exercise(opclass)).toThrow(failureOf(hook));
  });
});

describe('a class', () => {
  it('is told which hooks it lacks', () => {
    const lacking = { ...plainQuad, choose: undefined, distance: undefined };
    expect(method.validate(lacking as never)).toEqual([
      'lacks the hook "choose"',
      'lacks the hook "distance"',
    ]);
    expect([plainQuad, quad, textOps].flatMap((sound) => method.validate(sound as never))).toEqual(
      [],
    );
  });

  it('whose splits are all useless still finds every key', () => {
    const useless = { ...plainQuad, pickSplit: () => ({ prefix: { x: 5, y: 5 } }) };
    for (const rig of [new Rig(useless, POINTS), new Rig(useless).insert(POINTS)]) {
      expect(rig.find(['<@', WINDOW, box])).toEqual(rig.expected(inBox(WINDOW)));
      expect(rig.problems()).toEqual([]);
    }
  });

  it('whose splits help only at some levels gets a tree that prunes', () => {
    const pickSplit: typeof plainQuad.pickSplit = (keys, level, column) =>
      level % 3 === 2 ? plainQuad.pickSplit(keys, level, column) : { prefix: { x: 5, y: 5 } };
    const rig = new Rig({ ...plainQuad, pickSplit }, POINTS);
    expect(rig.nodes().filter(({ node }) => node.label.includes('all the same'))).toEqual([]);
    expect(rig.problems()).toEqual([]);
  });

  it.each([false, true])('that never shortens a long key is refused with 54000', (shortens) => {
    const whole: SpgistClass<string, string> = {
      name: 'whole_ops',
      method: 'spgist',
      type: text,
      operators: [],
      config: () => ({ nodeCount: 2, shortens }),
      pickSplit: () => ({ prefix: '' }),
      choose: (key) => ({ kind: 'descend', node: key.length % 2, rest: key }),
      innerConsistent: () => [{ node: 0 }, { node: 1 }],
      leafConsistent: () => true,
    };
    const refusal = expect.objectContaining({ code: '54000', index: 'rig' });
    expect(() => new Rig(whole, ['x'.repeat(9000)])).toThrow(refusal);
    expect(() => new Rig(whole, WORDS).insert(['x'.repeat(9000)])).toThrow(refusal);
    const longest = times(5, (at) => `${at}`.repeat(8000));
    expect(new Rig(whole, WORDS).insert(longest).insert(WORDS).problems()).toEqual([]);
  });

  it('has core settle what it is unsure of', () => {
    const unsure = (opclass: object, origin?: Point): number => {
      const { flags, count } = new Rig(opclass, POINTS).scan([['<@', WINDOW, box]], origin);
      return flags.slice(0, count).filter((flag) => flag === UNSURE).length / count;
    };
    const estimating = { ...plainQuad, config: () => ({ nodeCount: 4, lossyDistance: true }) };
    const origin = { x: 0, y: 0 };
    expect([unsure(plainQuad), unsure(plainQuad, origin), unsure(estimating)]).toEqual([0, 0, 0]);
    expect([unsure(estimating, origin), unsure(withSearch({ lossy: true }), origin)]).toEqual([
      1, 1,
    ]);
    expect(unsure({ ...plainQuad, leafConsistent: () => 'maybe' })).toBeGreaterThan(0.5);
  });
});
