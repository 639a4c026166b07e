import { isOnePoint, type Shape } from '../shape';
import { edgesOf, type Run } from './edge-tree';
import { boxDistance, type Edge } from './primitives';
import { intersects } from './relations';

/** The least distance between two shapes, in their own units; `null` if either is empty. */
export function distance(a: Shape, b: Shape): number | null {
  if (a.size === 0 || b.size === 0) return null;
  // However an edge's distance is rounded, the result is never below what an index estimates.
  const least = boxDistance(a, b.minX, b.minY, b.maxX, b.maxY);
  if (isOnePoint(a) && isOnePoint(b)) return least;
  if (intersects(a, b)) return 0;

  const [small, large] = a.size <= b.size ? [a, b] : [b, a];
  const [own, other] = [edgesOf(small), edgesOf(large)];
  const fromRun = (run: Run, limit: number): number =>
    other.least(
      (minX, minY, maxX, maxY) => boxDistance(run, minX, minY, maxX, maxY),
      (near, best) => {
        // PostGIS measures to a hole only from within its shell.
        if (own.strayHoles.includes(run.path) || other.strayHoles.includes(near.path)) return best;
        own.someEdgeOf(run, (p) =>
          other.someEdgeOf(near, (q) => (best = Math.min(best, edgeDistance(p, q))) === 0),
        );
        return best;
      },
      limit,
    );
  const found = own.least(
    (minX, minY, maxX, maxY) => boxDistance(large, minX, minY, maxX, maxY),
    fromRun,
    Infinity,
  );
  return Math.max(found, least);
}

/** The distance between two edges that do not meet. */
function edgeDistance(p: Edge, q: Edge): number {
  return Math.min(
    pointDistance(p, q.ax, q.ay),
    pointDistance(p, q.bx, q.by),
    pointDistance(q, p.ax, p.ay),
    pointDistance(q, p.bx, p.by),
  );
}

function pointDistance({ ax, ay, bx, by }: Edge, x: number, y: number): number {
  const [dx, dy] = [bx - ax, by - ay];
  const share = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy);
  if (!(share > 0)) return lengthOf(x - ax, y - ay);
  if (share >= 1) return lengthOf(x - bx, y - by);
  return lengthOf(x - (ax + share * dx), y - (ay + share * dy));
}

export function lengthOf(dx: number, dy: number): number {
  const length = Math.sqrt(dx * dx + dy * dy);
  return length < Infinity ? length : Math.hypot(dx, dy);
}
