// Distances over the sphere, from a place to shapes whose edges are straight in degrees.
import { CoppiceError, SqlState } from '@coppice/core';
import { EarthOrigin, type LngLat } from '@coppice/types-geo';
import { requireFittingSrid } from '../checks';
import { edgesOf } from '../plane/edge-tree';
import { holds } from '../plane/locate';
import type { Edge } from '../plane/primitives';
import { isOnePoint, WGS84, type Shape } from '../shape';

const DEGREE = Math.PI / 180;

/** Over so many degrees an edge is nearly straight on the sphere too, and has one nearest point. */
const LONGEST_PIECE = 1;

/** Data often pass a pole by a rounding error, and go on for a turn beyond the antimeridian. */
const HIGHEST_LATITUDE = 90 + 1e-9;
const FURTHEST_LONGITUDE = 540;

/** Whether a box can be read as longitudes and latitudes. */
export function isOnEarth(west: number, south: number, east: number, north: number): boolean {
  return Math.max(-south, north) <= HIGHEST_LATITUDE && Math.max(-west, east) <= FURTHEST_LONGITUDE;
}

export function requireOnEarth({ srid, size, minX, minY, maxX, maxY }: Shape): void {
  requireFittingSrid(srid, WGS84);
  if (size === 0 || isOnEarth(minX, minY, maxX, maxY)) return;
  const message = `cannot measure metres to a shape from (${minX},${minY}) to (${maxX},${maxY})`;
  throw new CoppiceError(SqlState.numericOutOfRange, message, {
    detail: 'Its coordinates are not longitudes and latitudes.',
    hint: 'The longitude comes first. Measure from a geometry to get its own units.',
  });
}

/** Measures from one place, in metres. */
export class Surveyor {
  private readonly origin: EarthOrigin;
  private readonly lng: number;
  private readonly lat: number;

  constructor({ lng, lat }: LngLat) {
    this.origin = new EarthOrigin(lng, lat);
    this.lng = lng;
    this.lat = lat;
  }

  /** The distance to the nearest point of a shape that is not empty, or `limit` if that is less. */
  toShape(shape: Shape, limit = Infinity): number {
    requireOnEarth(shape);
    const { lng, lat } = this;
    const { minX, minY, maxX, maxY } = shape;
    if (isOnePoint(shape)) return Math.min(this.toPosition(minX, minY), limit);
    const least = this.toBox(minX, minY, maxX, maxY);
    if (least >= limit) return limit;
    if (holds(shape, lng, lat) || holds(shape, lng + 360, lat) || holds(shape, lng - 360, lat))
      return 0;
    const tree = edgesOf(shape);
    const found = tree.least(
      (west, south, east, north) => this.toBox(west, south, east, north),
      (run, best) => {
        tree.someEdgeOf(run, (edge) => (best = this.toEdge(edge, best)) === 0);
        return best;
      },
      limit,
    );
    return Math.max(found, least);
  }

  /** At most the distance to anything in a box. */
  toBox(west: number, south: number, east: number, north: number): number {
    if (!isOnEarth(west, south, east, north)) return 0;
    if (west === east && south === north) return this.toPosition(west, south);
    return this.origin.leastDistanceTo(west, south, east, north);
  }

  toPosition(lng: number, lat: number): number {
    return this.origin.distanceTo(Math.abs(lng) > 180 ? lng - Math.sign(lng) * 360 : lng, lat);
  }

  /** The distance to the nearest point of an edge, or `best` if that is less. */
  toEdge(edge: Edge, best: number): number {
    const { ax, ay, bx, by } = edge;
    const least = this.toBox(
      Math.min(ax, bx),
      Math.min(ay, by),
      Math.max(ax, bx),
      Math.max(ay, by),
    );
    if (least >= best) return best;
    const [toStart, toEnd] = [this.toPosition(ax, ay), this.toPosition(bx, by)];
    best = Math.min(best, toStart, toEnd);
    if (Math.max(Math.abs(bx - ax), Math.abs(by - ay)) <= LONGEST_PIECE) {
      const share = this.turningPoint(edge);
      if (share === undefined) return best;
      return Math.min(best, this.toPosition(ax + share * (bx - ax), ay + share * (by - ay)));
    }
    const [x, y] = [(ax + bx) / 2, (ay + by) / 2];
    const halves = [
      { ax, ay, bx: x, by: y },
      { ax: x, ay: y, bx, by },
    ];
    if (toEnd < toStart) halves.reverse();
    return this.toEdge(halves[1], this.toEdge(halves[0], best));
  }

  /** How far along a short edge the distance stops falling, by the Illinois method. */
  private turningPoint(edge: Edge): number | undefined {
    let [kept, keptSlope] = [0, this.slope(edge, 0)];
    if (keptSlope >= 0) return undefined;
    let [latest, latestSlope] = [1, this.slope(edge, 1)];
    if (latestSlope <= 0) return undefined;
    for (let steps = 0; steps < 60; steps++) {
      const next = latest - (latestSlope * (latest - kept)) / (latestSlope - keptSlope);
      const slope = this.slope(edge, next);
      if (slope === 0 || Math.abs(next - latest) < 1e-12) return next;
      if (slope > 0 === latestSlope > 0) keptSlope /= 2;
      else [kept, keptSlope] = [latest, latestSlope];
      [latest, latestSlope] = [next, slope];
    }
    return latest;
  }

  /** How the haversine of the distance changes along an edge, but for a constant factor. */
  private slope({ ax, ay, bx, by }: Edge, share: number): number {
    const east = (ax - this.lng + share * (bx - ax)) * DEGREE;
    const north = (ay - this.lat + share * (by - ay)) * DEGREE;
    const lat = north + this.lat * DEGREE;
    const narrowing = Math.cos(this.lat * DEGREE);
    const northwards = Math.sin(north) - 2 * narrowing * Math.sin(lat) * Math.sin(east / 2) ** 2;
    return (by - ay) * northwards + (bx - ax) * narrowing * Math.cos(lat) * Math.sin(east);
  }
}

/** `shape <-> place`; `null` if the shape is empty. */
export function metres(shape: Shape, place: LngLat): number | null {
  return shape.size === 0 ? null : new Surveyor(place).toShape(shape);
}
