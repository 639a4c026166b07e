// All that the playground asks of Coppice. It knows no tree: any class with extents would do.
import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import { open, type Table } from '@coppice/core';
import type { IndexNode } from '@coppice/core/am';
import { geo, point, type Box, type Point } from '@coppice/types-geo';

/** The method and class of each tree, by its value in the page's menu. */
export const trees: Record<string, { using: string; opclass: string }> = {
  quad: { using: 'spgist', opclass: 'quad_point_ops' },
  kd: { using: 'spgist', opclass: 'kd_point_ops' },
  rtree: { using: 'gist', opclass: 'point_ops' },
};

/** A node of the index, copied for drawing. */
export interface Partition {
  readonly id: number;
  readonly depth: number;
  readonly isLeaf: boolean;
  /** Its region, whose open sides are infinite. */
  readonly region: Box;
  /** How many points lie under the nodes to its left. */
  readonly first: number;
  /** How many lie under it. */
  readonly count: number;
}

export type Search =
  | { readonly kind: 'window'; readonly window: Box }
  | { readonly kind: 'nearest'; readonly probe: Point; readonly limit: number };

export interface Outcome {
  readonly found: readonly Point[];
  /** The distance to the last point of a nearest-first search. */
  readonly reach: number;
  readonly visited: readonly Partition[];
}

const INDEX = 'places_at';
const EVERYWHERE = [-Infinity, Infinity, -Infinity, Infinity];

/** Points in a database of their own, under one index. */
export class IndexedPoints {
  /** Every node, each after those below it. */
  readonly partitions: Partition[] = [];
  private readonly places: Table<{ at: typeof point }>;

  constructor(
    readonly points: readonly Point[],
    tree: string,
  ) {
    const db = open(':memory:', { plugins: [gist, spgist, geo] });
    this.places = db.createTable('places', { at: point });
    this.places.insertMany(points.map((at) => ({ at })));
    const root = this.places.createIndex(INDEX, { on: 'at', ...trees[tree] }).inspect();
    if (root) this.copy(root, 0, 0);
  }

  /** Runs a search, and learns from its plan which nodes it read. */
  search(search: Search): Outcome {
    const indexed = this.places.using(INDEX);
    const query =
      search.kind === 'window'
        ? indexed.where('at', '<@', search.window)
        : indexed.nearest('at', search.probe).limit(search.limit);
    const entries = query.entries();
    const visited = new Set(query.explain({ analyze: true }).actual?.visited);
    return {
      found: entries.map(({ row }) => row.at),
      reach: entries.at(-1)?.distance ?? 0,
      visited: this.partitions.filter(({ id }) => visited.has(id)),
    };
  }

  /** Adds a subtree to `partitions`, and returns how many points it holds. */
  private copy(node: IndexNode, depth: number, first: number): number {
    const children = node.children();
    let count = node.versions().length;
    for (const child of children) count += this.copy(child, depth + 1, first + count);
    const [minX, maxX, minY, maxY] = node.extent ?? EVERYWHERE;
    const region = { minX, minY, maxX, maxY };
    this.partitions.push({
      id: node.id,
      depth,
      isLeaf: children.length === 0,
      region,
      first,
      count,
    });
    return count;
  }
}
