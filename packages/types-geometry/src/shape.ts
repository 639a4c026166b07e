import type { Box } from '@coppice/types-geo';
import type { EdgeTree } from './plane/edge-tree';

/** The names of the kinds of shape, by their numbers in WKB. */
export const KIND_NAMES = [
  'Geometry',
  'Point',
  'LineString',
  'Polygon',
  'MultiPoint',
  'MultiLineString',
  'MultiPolygon',
  'GeometryCollection',
] as const;

export const POINT = 1;
export const LINE = 2;
export const POLYGON = 3;
/** Added to one of those three, it gives the kind that holds several of them. */
export const MULTI = 3;
export const COLLECTION = 7;

/** The SRID of longitudes and latitudes on WGS 84, and that of a shape which names none. */
export const WGS84 = 4326;
export const UNKNOWN_SRID = 0;

/** Positions one after another: x, y, and in a shape with altitudes z, which is NaN if not given. */
export type Path = readonly number[];

/** A shape or a member of one. An empty one has neither paths nor parts. */
export interface Part {
  readonly kind: number;
  /** A point's position, a line's positions, or a polygon's shell and then its holes. */
  readonly paths: readonly Path[];
  /** The members of any other kind. */
  readonly parts: readonly Part[];
  /** What else its GeoJSON object held, such as a `bbox`, as JSON text. */
  readonly extras: string | undefined;
}

export const NONE: readonly never[] = [];

/** A part of any kind: `content` is paths for the three simple kinds, and otherwise members. */
export function partOf(
  kind: number,
  content: readonly Path[] | readonly Part[],
  extras?: string,
): Part {
  return kind <= POLYGON
    ? { kind, paths: content as readonly Path[], parts: NONE, extras }
    : { kind, paths: NONE, parts: content as readonly Part[], extras };
}

/** The value of a `geometry`. The bounds of an empty one are inside out. */
export class Shape implements Box {
  minX = Infinity;
  minY = Infinity;
  maxX = -Infinity;
  maxY = -Infinity;
  /** How many positions it has. */
  size = 0;
  hasArea = false;
  /** Whether it has a point or a line. */
  hasThinParts = false;
  // What tests have left behind is no part of the value, so it is hidden from comparisons.
  #edges: EdgeTree | undefined = undefined;
  #searches = 0;

  /** @param stride - How many numbers make a position: 2, or 3 with altitudes. */
  constructor(
    readonly root: Part,
    readonly srid: number,
    readonly stride: number,
  ) {
    this.measure(root);
  }

  /** Its edges, which are made on first use. */
  edges(make: new (shape: Shape) => EdgeTree): EdgeTree {
    return (this.#edges ??= new make(this));
  }

  /** Whether this is the first time that it is asked. One search does not pay for a tree. */
  isFirstSearch(): boolean {
    return this.#searches++ === 0;
  }

  private measure({ kind, paths, parts }: Part): void {
    const { stride } = this;
    for (let at = 0; at < parts.length; at++) this.measure(parts[at]);
    for (let index = 0; index < paths.length; index++) {
      const path = paths[index];
      let { minX, minY, maxX, maxY } = this;
      for (let at = 0; at < path.length; at += stride) {
        minX = Math.min(minX, path[at]);
        maxX = Math.max(maxX, path[at]);
        minY = Math.min(minY, path[at + 1]);
        maxY = Math.max(maxY, path[at + 1]);
      }
      this.minX = minX;
      this.minY = minY;
      this.maxX = maxX;
      this.maxY = maxY;
      this.size += path.length / stride;
      if (kind === POLYGON) this.hasArea = true;
      else this.hasThinParts = true;
    }
  }
}

/** The points, lines and polygons in a part that are not empty, at any depth. */
export function simpleParts(part: Part, found: Part[] = []): Part[] {
  if (part.paths.length > 0) found.push(part);
  for (const member of part.parts) simpleParts(member, found);
  return found;
}

/** A part with each of its paths replaced. It has no extras, which may no longer be true. */
export function mapPaths({ kind, paths, parts }: Part, change: (path: Path) => Path): Part {
  return partOf(
    kind,
    kind <= POLYGON ? paths.map(change) : parts.map((member) => mapPaths(member, change)),
  );
}

/** The same positions with another stride: without their altitudes, or with `z` as new ones. */
export function restride(path: Path, from: number, to: number, z = 0): Path {
  if (from === to) return path;
  const changed: number[] = [];
  for (let at = 0; at < path.length; at += from) {
    changed.push(path[at], path[at + 1]);
    if (to === 3) changed.push(z);
  }
  return changed;
}

export function pointShape(x: number, y: number, srid: number): Shape {
  return new Shape(partOf(POINT, [[x, y]]), srid, 2);
}

/** A box as a polygon, clockwise from its lower left corner. */
export function rectangle({ minX, minY, maxX, maxY }: Box): Part {
  return partOf(POLYGON, [[minX, minY, minX, maxY, maxX, maxY, maxX, minY, minX, minY]]);
}

/** Whether all its positions are one. */
export function isOnePoint({ minX, minY, maxX, maxY }: Box): boolean {
  return minX === maxX && minY === maxY;
}

/** A total order: by SRID, kind and coordinates. Extras do not count, and no altitude is 0. */
export function compareShapes(a: Shape, b: Shape): number {
  return a.srid - b.srid || a.stride - b.stride || compareParts(a.root, b.root);
}

function compareParts(a: Part, b: Part): number {
  return (
    a.kind - b.kind ||
    compareLists(a.paths, b.paths, (p, q) => compareLists(p, q, compareCoordinates)) ||
    compareLists(a.parts, b.parts, compareParts)
  );
}

function compareCoordinates(a: number, b: number): number {
  return Math.sign((a || 0) - (b || 0));
}

function compareLists<Item>(
  a: readonly Item[],
  b: readonly Item[],
  compare: (a: Item, b: Item) => number,
): number {
  for (let at = 0; at < a.length && at < b.length; at++) {
    const order = compare(a[at], b[at]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}
