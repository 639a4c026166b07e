// Where a point or a box lies in a shape. A ring holds what it winds around, in either direction.
import type { Box, Placement } from '@coppice/types-geo';
import { COLLECTION, isOnePoint, POLYGON, type Part, type Path, type Shape } from '../shape';
import { edgesOf, NO_SHELL, type EdgeTree } from './edge-tree';
import { boxCovers, boxesMeet, boxOf, edgeHolds, edgeMeetsBox, sideOf } from './primitives';

export const OUTSIDE = 0;
export const ON_RING = 1;
export const INSIDE = 2;

/** The winding number of a ring that passes through the point. It swamps any sum. */
const THROUGH = Infinity;

/** Up to this many positions, walking them all is quicker than any tree. */
const FEW_POSITIONS = 48;

/** The winding numbers of a shape's rings, by their paths. Those of 0 are left out. */
export type Windings = Map<number, number>;

/** Whether a point is in or on a shape. */
export function holds(shape: Shape, x: number, y: number): boolean {
  if (!(x >= shape.minX && x <= shape.maxX && y >= shape.minY && y <= shape.maxY)) return false;
  if (locateInArea(shape, x, y) !== OUTSIDE) return true;
  return shape.hasThinParts && (isOnePoint(shape) || isOnThinPart(edgesOf(shape), x, y));
}

function isOnThinPart(tree: EdgeTree, x: number, y: number): boolean {
  return tree.someEdge(
    boxOf(x, y, x, y),
    (edge, path) => tree.shellOf[path] === NO_SHELL && edgeHolds(edge, x, y),
  );
}

/**
 * Where a point lies among a shape's polygons. Those of a collection may overlap. If those of a
 * multipolygon do, the first that the point is not outside decides, as in PostGIS.
 */
export function locateInArea(shape: Shape, x: number, y: number): number {
  if (!shape.hasArea) return OUTSIDE;
  if (shape.size <= FEW_POSITIONS || shape.isFirstSearch())
    return locateByWalk(shape.root, shape.stride, x, y);
  const tree = edgesOf(shape);
  const windings: Windings = new Map();
  tree.someRun(boxOf(x, y, Infinity, y), ({ path, first, last }) => {
    if (tree.shellOf[path] !== NO_SHELL)
      addWinding(windings, path, windingOf(tree.paths[path], tree.stride, first, last, x, y));
    return false;
  });
  return locateByWindings(tree, windings);
}

function locateByWalk({ kind, paths, parts }: Part, stride: number, x: number, y: number): number {
  let location = OUTSIDE;
  const enough = kind === COLLECTION ? INSIDE : ON_RING;
  for (let at = 0; at < parts.length && location < enough; at++)
    location = Math.max(location, locateByWalk(parts[at], stride, x, y));
  for (let ring = 0; kind === POLYGON && ring < paths.length; ring++) {
    const winding = windingOf(paths[ring], stride, 0, paths[ring].length - stride, x, y);
    location = ring === 0 ? inShell(winding) : Math.min(location, besideHole(winding));
    if (location === OUTSIDE) break;
  }
  return location;
}

export function addWinding(windings: Windings, path: number, turns: number): void {
  if (turns === 0) return;
  const sum = (windings.get(path) ?? 0) + turns;
  if (sum === 0) windings.delete(path);
  else windings.set(path, sum);
}

/** Where a point lies, given how each ring winds around it. */
export function locateByWindings({ shellOf, isCollection }: EdgeTree, windings: Windings): number {
  let best = OUTSIDE;
  let first = Infinity;
  for (const [shell, winding] of windings) {
    if (shellOf[shell] !== shell) continue;
    let location = inShell(winding);
    for (const [hole, around] of windings) {
      if (hole !== shell && shellOf[hole] === shell)
        location = Math.min(location, besideHole(around));
    }
    if (isCollection) best = Math.max(best, location);
    else if (location !== OUTSIDE && shell < first) [best, first] = [location, shell];
  }
  return best;
}

function inShell(winding: number): number {
  return winding === 0 ? OUTSIDE : winding === THROUGH ? ON_RING : INSIDE;
}

function besideHole(winding: number): number {
  return INSIDE - inShell(winding);
}

/** How often some edges cross the ray from a point to the right, upwards less downwards. */
function windingOf(
  xy: Path,
  stride: number,
  first: number,
  last: number,
  x: number,
  y: number,
): number {
  let winding = 0;
  for (let at = first; at < last; at += stride) {
    const ay = xy[at + 1];
    const by = xy[at + stride + 1];
    if ((ay > y && by > y) || (ay < y && by < y)) continue;
    const ax = xy[at];
    const bx = xy[at + stride];
    if (ax < x && bx < x) continue;
    const turn = +(by > y) - +(ay > y);
    const side = ax > x && bx > x ? turn || 1 : sideOf(ax, ay, bx, by, x, y);
    if (side === 0) return THROUGH;
    if (side === turn) winding += turn;
  }
  return winding;
}

/** Where a box lies. If an edge meets it, that is `across`, though it may still be covered. */
export function placeBox(shape: Shape, box: Box): Placement {
  if (!boxesMeet(shape, box)) return 'outside';
  if (!isOnePoint(box)) {
    if (boxCovers(box, shape)) return 'across';
    const isBounded = box.maxX - box.minX + (box.maxY - box.minY) < Infinity;
    if (!isBounded || edgesOf(shape).someEdge(box, (edge) => edgeMeetsBox(edge, box)))
      return 'across';
  }
  return holds(shape, box.minX, box.minY) ? 'inside' : 'outside';
}
