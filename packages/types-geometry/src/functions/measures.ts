// Areas, lengths, centroids and envelopes, in a shape's own units.
import { float8, type FunctionDefinition } from '@coppice/core';
import { geometry } from '../geometry';
import { lengthOf } from '../plane/distance';
import { isOnePoint, LINE, partOf, POINT, POLYGON, pointShape, rectangle } from '../shape';
import { Shape, simpleParts, type Path } from '../shape';
import { declare } from './declare';

export function measureFunctions(): FunctionDefinition[] {
  return [
    ...declare('ST_Area', [geometry], float8, (shape: Shape) => areaMoments(shape).weight),
    ...declare('ST_Length ST_Length2D', [geometry], float8, (shape: Shape) =>
      lengthIn(shape, LINE),
    ),
    ...declare('ST_Perimeter', [geometry], float8, (shape: Shape) => lengthIn(shape, POLYGON)),
    ...declare('ST_Centroid', [geometry], geometry, centroid),
    ...declare('ST_Envelope', [geometry], geometry, envelope),
  ];
}

/** Sums of weights, and of the positions that bear them. */
class Moments {
  weight = 0;
  x = 0;
  y = 0;

  add(weight: number, x: number, y: number): void {
    this.weight += weight;
    this.x += weight * x;
    this.y += weight * y;
  }
}

function pathsIn({ root }: Shape, kind?: number): Path[] {
  return simpleParts(root).flatMap((part) => (!kind || part.kind === kind ? part.paths : []));
}

function lengthIn(shape: Shape, kind: number): number {
  return pathsIn(shape, kind).reduce(
    (sum, path) => sum + lineMoments([path], shape.stride).weight,
    0,
  );
}

function lineMoments(paths: readonly Path[], stride: number): Moments {
  const moments = new Moments();
  for (const path of paths) {
    for (let at = stride; at < path.length; at += stride) {
      const [ax, ay, bx, by] = [path[at - stride], path[at - stride + 1], path[at], path[at + 1]];
      moments.add(lengthOf(bx - ax, by - ay), (ax + bx) / 2, (ay + by) / 2);
    }
  }
  return moments;
}

/** Shells add and holes take away, whichever way they wind. */
function areaMoments({ root, stride }: Shape): Moments {
  const moments = new Moments();
  for (const { kind, paths } of simpleParts(root)) {
    for (const [index, ring] of kind === POLYGON ? paths.entries() : []) {
      // A fan of triangles from the first position, which keeps the products small.
      const [x, y] = ring;
      const fan = new Moments();
      for (let at = stride; at < ring.length - stride; at += stride) {
        const [ax, ay] = [ring[at] - x, ring[at + 1] - y];
        const [bx, by] = [ring[at + stride] - x, ring[at + stride + 1] - y];
        fan.add((ax * by - bx * ay) / 2, ax + bx, ay + by);
      }
      if (fan.weight === 0) continue;
      const area = Math.abs(fan.weight) * (index === 0 ? 1 : -1);
      moments.add(area, x + fan.x / (3 * fan.weight), y + fan.y / (3 * fan.weight));
    }
  }
  return moments;
}

/** The centre of its areas; lacking those, of its lines and rings; lacking those, of its points. */
function centroid(shape: Shape): Shape {
  const { srid, stride } = shape;
  if (shape.size === 0) return new Shape(partOf(POINT, []), srid, stride);
  let moments = areaMoments(shape);
  if (moments.weight === 0) moments = lineMoments(pathsIn(shape), stride);
  if (moments.weight === 0) for (const [x, y] of pathsIn(shape)) moments.add(1, x, y);
  return pointShape(moments.x / moments.weight, moments.y / moments.weight, srid);
}

function envelope(shape: Shape): Shape {
  const { size, srid, minX, minY, maxX, maxY } = shape;
  if (size === 0) return shape;
  if (isOnePoint(shape)) return pointShape(minX, minY, srid);
  const isFlat = minX === maxX || minY === maxY;
  return new Shape(isFlat ? partOf(LINE, [[minX, minY, maxX, maxY]]) : rectangle(shape), srid, 2);
}
