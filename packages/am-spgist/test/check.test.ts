import { itemOffset, type Page } from '@coppice/core/am';
import { box } from '@coppice/types-geo';
import { describe, expect, it } from 'vitest';
import {
  childOf,
  COUNT,
  keysOffset,
  KIND,
  leadsToRun,
  linkPosition,
  NEXT_WITH_ROOM,
  offsetOf,
  prefixOffset,
  RUN_LIST,
} from '../src/layout';
import { geoClass, uniform } from './support/data';
import { Rig } from './support/rig';

interface Item {
  readonly link: number;
  readonly page: Page;
  readonly offset: number;
}

/** A quad-tree, with its top tuple and one of its runs. */
function specimen(): { rig: Rig; tuple: Item; run: Item } {
  const rig = new Rig(geoClass('quad_point_ops'), uniform(2000));
  const links = rig.nodes().map(({ node }) => node.id);
  const itemAt = (link: number): Item => {
    const page = rig.tree.store.page(link);
    return { link, page, offset: offsetOf(page, link) };
  };
  return { rig, tuple: itemAt(links[1]), run: itemAt(links.find(leadsToRun)!) };
}

function setChild({ page, offset }: Item, node: number, link: number): void {
  page.f64[linkPosition(offset, node)] = link;
}

describe('check', () => {
  it.each<[string, string, (damaged: ReturnType<typeof specimen>) => unknown]>([
    [
      'a key outside its quadrant',
      'does not belong under node',
      ({ run }) => (run.page.f64[keysOffset(run.page, run.offset) >> 3] = 9),
    ],
    [
      'a centre that has moved',
      'does not belong under node',
      ({ tuple }) => (tuple.page.f64[prefixOffset(tuple.page, tuple.offset) >> 3] = 0.1),
    ],
    [
      'bounds that leave a key out',
      'does not belong under node',
      ({ tuple }) => (tuple.page.f64[(prefixOffset(tuple.page, tuple.offset) >> 3) + 2] = 0.1),
    ],
    ['a lost subtree', 'nothing leads to item', ({ tuple }) => setChild(tuple, 2, 0)],
    ['a cycle', 'has two parents', ({ tuple }) => setChild(tuple, 2, tuple.link)],
    [
      'a link to an empty slot',
      'does not exist',
      ({ tuple, run }) => setChild(tuple, 2, run.link + 99),
    ],
    ['a link that is no number', 'is on no page', ({ tuple }) => setChild(tuple, 2, NaN)],
    [
      'a run that counts more keys than it has room for',
      'is a broken run',
      ({ run }) => run.page.u16[run.offset / 2 + COUNT]++,
    ],
    [
      'a tuple with a node too many',
      'is a broken tuple',
      ({ tuple }) => tuple.page.u16[tuple.offset / 2 + COUNT]++,
    ],
    [
      'an item of an unknown kind',
      'is of the wrong kind',
      ({ run }) => (run.page.u16[run.offset / 2 + KIND] = 77),
    ],
    [
      'a directory that points outside its page',
      'is damaged',
      ({ run }) => (run.page.u16[run.page.u16.indexOf(itemOffset(run.page, 0))] = 8190),
    ],
    [
      'a list of pages that goes round',
      'is listed twice',
      ({ rig, run }) => {
        rig.pages.read(1).u32[RUN_LIST] = run.page.u32[NEXT_WITH_ROOM] = run.page.number;
      },
    ],
  ])('reports %s', (_, problem, damage) => {
    const damaged = specimen();
    expect(damaged.rig.problems()).toEqual([]);
    damage(damaged);
    expect(damaged.rig.problems().join('\n')).toContain(problem);
  });
});

describe('a search', () => {
  it('refuses an item that is not what its link says', () => {
    const { rig, tuple } = specimen();
    const link = childOf(tuple.page, tuple.offset, 0);
    const page = rig.tree.store.page(link);
    page.u16[offsetOf(page, link) / 2 + KIND] = 0;
    const search = (): unknown => rig.find(['<@', { minX: 0, minY: 0, maxX: 0.1, maxY: 0.1 }, box]);
    expect(search).toThrow(expect.objectContaining({ code: 'XX002', index: 'rig' }));
  });
});

describe('inspect', () => {
  it.each(['quad_point_ops', 'kd_point_ops'])('puts each key of %s inside its node', (name) => {
    const keys = uniform(2000);
    const nodes = new Rig(geoClass(name), keys).nodes().map(({ node }) => node);
    const inside = nodes.flatMap(({ extent: [minX, maxX, minY, maxY] = [], versions }) =>
      versions().filter((version) => {
        const { x, y } = keys[version - 1];
        return x > minX && x <= maxX && y > minY && y <= maxY;
      }),
    );
    expect(new Set(inside).size).toBe(keys.length);
    expect(new Set(nodes.map(({ id }) => id)).size).toBe(nodes.length);
  });
});

describe('the log', () => {
  it('describes each kind of record in a line', () => {
    const rig = new Rig(geoClass('kd_point_ops'));
    rig.pages.descriptions = [];
    rig.insert(uniform(400));
    const forms = rig.pages.descriptions.map((line) => line.replace(/\d+/g, 'N'));
    expect([...new Set(forms)].sort()).toEqual([
      'append version N to the run in slot N',
      'empty slot N',
      'link node N of slot N to (N,N)',
      'put N bytes in slot N',
      'set the first page with room to N',
      'set the next page with room to N',
      'weigh slot N: N runs, N of them new',
      'widen the bounds at float N of the prefix in slot N',
    ]);
  });
});
