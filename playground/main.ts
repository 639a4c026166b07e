// Ties the page's controls to an index, and shows each search.
import type { Point } from '@coppice/types-geo';
import { dataSets } from './data-sets';
import { drawPartitions, drawSearch } from './draw-map';
import { drawTree } from './draw-tree';
import { boxAround, centerOf, followGestures, type Stage } from './gestures';
import { IndexedPoints, trees, type Outcome, type Search } from './indexed-points';
import { Viewport } from './viewport';

const form = element<HTMLFormElement>('controls');
const map = element<HTMLCanvasElement>('map');

class Playground implements Stage {
  private indexed = new IndexedPoints(dataSets[choice('data')](), choice('tree'));
  view = this.fit();
  search = this.searchAround(this.view.center);

  /** Follows a change of the control of this name. */
  choose(control: string): void {
    if (control === 'data' || control === 'tree') {
      const points = control === 'data' ? dataSets[choice('data')]() : this.indexed.points;
      this.indexed = new IndexedPoints(points, choice('tree'));
      this.view = this.fit();
    }
    if (control !== 'tree') {
      this.search = this.searchAround(
        control === 'data' ? this.view.center : centerOf(this.search),
      );
    }
    this.redraw();
  }

  change(search: Search): void {
    this.search = rounded(search);
    const outcome = this.indexed.search(this.search);
    drawSearch(map, this.view, this.search, outcome);
    drawTree(element('tree'), this.indexed, outcome);
    this.describe(outcome);
  }

  redraw(): void {
    this.view = this.fit();
    drawPartitions(element('partitions'), this.view, this.indexed);
    this.change(this.search);
  }

  private fit(): Viewport {
    return new Viewport(this.indexed.points, map.clientWidth, map.clientHeight);
  }

  private searchAround(center: Point): Search {
    if (choice('search') === 'nearest') {
      return { kind: 'nearest', probe: center, limit: Number(choice('limit')) };
    }
    const { minX, minY, maxX, maxY } = this.view.bounds;
    return { kind: 'window', window: boxAround(center, (maxX - minX) / 7, (maxY - minY) / 6) };
  }

  private describe({ found, visited }: Outcome): void {
    const { points, partitions } = this.indexed;
    const inLeaves = visited.reduce((sum, { isLeaf, count }) => sum + (isLeaf ? count : 0), 0);
    const counts = {
      found: found.length,
      visited: visited.length,
      nodes: partitions.length,
      reached: inLeaves,
      points: points.length,
      limit: Number(choice('limit')),
    };
    for (const [id, count] of Object.entries(counts)) {
      element(id).textContent = count.toLocaleString('en');
    }
    element('code').textContent = codeOf(this.search);
    document.body.dataset.search = this.search.kind;
  }
}

function element<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

function choice(control: string): string {
  return String(new FormData(form).get(control));
}

/** To two decimals, so that the code on the page is just what runs. */
function rounded(search: Search): Search {
  const round = <Shape extends object>(shape: Shape): Shape =>
    Object.fromEntries(
      Object.entries(shape).map(([name, value]) => [name, Math.round(value * 100) / 100]),
    ) as Shape;
  return search.kind === 'window'
    ? { ...search, window: round(search.window) }
    : { ...search, probe: round(search.probe) };
}

function codeOf(search: Search): string {
  const { using, opclass } = trees[choice('tree')];
  const index = `places.createIndex('places_at', {\n  on: 'at', using: '${using}',\n  opclass: '${opclass}',\n});\n`;
  if (search.kind === 'nearest') {
    const { probe, limit } = search;
    return `${index}places.nearest('at', {\n  x: ${probe.x}, y: ${probe.y},\n}).limit(${limit}).all();`;
  }
  const { minX, minY, maxX, maxY } = search.window;
  return `${index}places.where('at', '<@', {\n  minX: ${minX}, minY: ${minY},\n  maxX: ${maxX}, maxY: ${maxY},\n}).all();`;
}

const playground = new Playground();
followGestures(map, playground);
form.oninput = ({ target }) => playground.choose((target as HTMLInputElement).name);
matchMedia('(prefers-color-scheme: dark)').onchange = () => playground.redraw();
new ResizeObserver(() => playground.redraw()).observe(map);
