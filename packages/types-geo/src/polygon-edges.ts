// Finds the edges of a large polygon that are near a box, without walking them all.
import { isBounded, polygonBounds } from './bounds';
import { edgesOf } from './segment';
import type { Box, Point, Polygon, Segment } from './shapes';
import { EPSILON } from './tolerance';

/** How many edges share a box, and how many boxes share a parent. */
const FAN_OUT = 8;

/** With fewer vertices, a walk is as quick. With greater coordinates, tests may overflow. */
const MANY_VERTICES = 64;
const LARGEST = 1e100;

const trees = /* @__PURE__ */ new WeakMap<Polygon, PolygonEdges | undefined>();

/** The edges of a large polygon of ordinary coordinates, made once for each value. */
export function preparedEdges(polygon: Polygon): PolygonEdges | undefined {
  if (polygon.points.length < MANY_VERTICES) return undefined;
  if (!trees.has(polygon)) {
    const bounds = polygonBounds(polygon);
    trees.set(polygon, isOrdinary(bounds) ? new PolygonEdges(polygon.points, bounds) : undefined);
  }
  return trees.get(polygon);
}

/** The bounds of a polygon, which a large one remembers. */
export function quickBounds(polygon: Polygon): Box {
  return preparedEdges(polygon)?.bounds ?? polygonBounds(polygon);
}

export function isOrdinary(box: Box): boolean {
  return isBounded(box) && Math.max(-box.minX, -box.minY, box.maxX, box.maxY) < LARGEST;
}

/**
 * A box outside which no test finds a point on an edge. A point counts as on it if the detour is
 * within the tolerance, which for a long edge allows much more than the tolerance sideways.
 */
export function edgeReach({ start, end }: Segment): Box {
  const { minX, minY, maxX, maxY } = polygonBounds({ points: [start, end] });
  const slack = 4 * EPSILON + Math.max(-minX, -minY, maxX, maxY) * 2 ** -46;
  const margin = slack + Math.sqrt((maxX - minX + maxY - minY) * slack);
  return { minX: minX - margin, minY: minY - margin, maxX: maxX + margin, maxY: maxY + margin };
}

/** Boxes over successive edges of a ring, level upon level. */
export class PolygonEdges {
  /** As {@link edgesOf} gives them: first the one that closes the ring. */
  readonly edges: readonly Segment[];
  private readonly levels: (readonly Box[])[];

  constructor(
    points: readonly Point[],
    readonly bounds: Box,
  ) {
    this.edges = edgesOf(points);
    this.levels = [];
    for (let boxes = this.edges.map(edgeReach); boxes.length > 1;) {
      const children = boxes;
      boxes = Array.from({ length: Math.ceil(children.length / FAN_OUT) }, (_, at) =>
        children.slice(at * FAN_OUT, (at + 1) * FAN_OUT).reduce(unite),
      );
      this.levels.push(boxes);
    }
  }

  /** In their order, at least the edges whose reach meets a box. */
  near(box: Box): Segment[] {
    const found: Segment[] = [];
    const visit = (level: number, node: number): void => {
      const { minX, minY, maxX, maxY } = this.levels[level][node];
      if (minY > box.maxY || maxY < box.minY || minX > box.maxX || maxX < box.minX) return;
      const count = (level > 0 ? this.levels[level - 1] : this.edges).length;
      for (let at = node * FAN_OUT; at < Math.min(count, (node + 1) * FAN_OUT); at++) {
        if (level > 0) visit(level - 1, at);
        else found.push(this.edges[at]);
      }
    };
    visit(this.levels.length - 1, 0);
    return found;
  }

  /** An edge that is likely to be among the nearest, found by going down to the nearest boxes. */
  edgeTowards(distanceTo: (box: Box) => number): Segment {
    let node = 0;
    for (let level = this.levels.length - 2; level >= 0; level--) {
      const distances = this.levels[level]
        .slice(node * FAN_OUT, (node + 1) * FAN_OUT)
        .map(distanceTo);
      node = node * FAN_OUT + distances.indexOf(Math.min(...distances));
    }
    return this.edges[node * FAN_OUT];
  }
}

function unite(a: Box, b: Box): Box {
  return {
    minX: Math.min(a.minX, b.minX),
    minY: Math.min(a.minY, b.minY),
    maxX: Math.max(a.maxX, b.maxX),
    maxY: Math.max(a.maxY, b.maxY),
  };
}
