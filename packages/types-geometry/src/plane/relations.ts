// How two shapes lie to each other, exactly. A collection is the union of its members.
import { COLLECTION, compareShapes, isOnePoint, LINE, simpleParts, type Shape } from '../shape';
import { Cut } from './cut';
import { edgesOf, EVERYWHERE, NO_SHELL } from './edge-tree';
import { holds, INSIDE, locateInArea, ON_RING, OUTSIDE } from './locate';
import {
  boxCovers,
  boxesMeet,
  boxOf,
  edgeBounds,
  edgeHolds,
  edgeMeetsBox,
  edgesMeet,
  sideOf,
  type Edge,
} from './primitives';
import { somePieceOf, type Piece } from './sweep';

type PointTest = (x: number, y: number) => boolean;

/** Whether they have a point in common. */
export function intersects(a: Shape, b: Shape): boolean {
  if (!boxesMeet(a, b)) return false;
  if (isOnePoint(b)) return holds(a, b.minX, b.minY);
  if (isOnePoint(a)) return holds(b, a.minX, a.minY);
  const [small, large] = a.size <= b.size ? [a, b] : [b, a];
  // Unless edges meet, each part is wholly inside the other shape or wholly outside.
  return startsIn(small, large) || someMeeting(small, large, () => true) || startsIn(large, small);
}

function startsIn(own: Shape, other: Shape): boolean {
  return simpleParts(own.root).some(({ paths: [[x, y]] }) => holds(other, x, y));
}

/** Whether an edge of one shape meets an edge of another in a way that passes a test. */
function someMeeting(
  a: Shape,
  b: Shape,
  test: (p: Edge, q: Edge, pathOfP: number, pathOfQ: number) => boolean,
): boolean {
  const [own, other] = [edgesOf(a), edgesOf(b)];
  return own.someRun(
    b,
    (run) =>
      other.someRun(run, () => true) &&
      own.someEdgeOf(run, (p, pathOfP) =>
        other.someEdge(
          edgeBounds(p),
          (q, pathOfQ) => edgesMeet(p, q) && test(p, q, pathOfP, pathOfQ),
        ),
      ),
  );
}

/** Whether `b` has points, and all of them are in or on `a`. */
export function covers(a: Shape, b: Shape): boolean {
  if (b.size === 0 || !boxCovers(a, b)) return false;
  if (isOnePoint(b)) return holds(a, b.minX, b.minY);
  if (a.size === b.size && compareShapes(a, b) === 0) return true;
  if (someDot(b, (x, y) => !holds(a, x, y))) return false;
  const exceeds = (inB: Piece, inA: Piece): boolean =>
    (inB.left && !inA.left) || (inB.right && !inA.right);
  const strays = (inB: Piece, inA: Piece): boolean =>
    !(inA.isOnEdge || inA.left || inA.right) || exceeds(inB, inA);
  if (somePiece(b, a, { outside: true, inside: false }, strays)) return false;
  // All of b's edges are in a, but they may surround a gap in it.
  return !b.hasArea || !somePiece(a, b, { outside: false }, (inA, inB) => exceeds(inB, inA));
}

/** Whether `a` covers `b`, and not just with its boundary. */
export function contains(a: Shape, b: Shape): boolean {
  return covers(a, b) && interiorsMeet(b, a);
}

/** Whether a point is in the interior of both: they do more than touch. */
export function interiorsMeet(a: Shape, b: Shape): boolean {
  if (!boxesMeet(a, b)) return false;
  const isInBoth: PointTest = (x, y) => isInterior(a, x, y) && isInterior(b, x, y);
  const hasDotIn = (own: Shape, other: Shape): boolean =>
    someDot(own, (x, y) => (own.hasArea && locateInArea(other, x, y) === INSIDE) || isInBoth(x, y));
  if (isOnePoint(a)) return hasDotIn(a, b);
  if (isOnePoint(b)) return hasDotIn(b, a);

  const isLine = (piece: Piece): boolean => piece.lines > 0 && piece.rings === 0;
  const overlap = (own: Piece, other: Piece): boolean =>
    other.isAmidArea ||
    (own.left && other.left) ||
    (own.right && other.right) ||
    (isLine(own) && isLine(other));
  const apart = { outside: false, inside: true };
  if (somePiece(a, b, apart, overlap) || somePiece(b, a, apart, overlap)) return true;
  if (hasDotIn(a, b) || hasDotIn(b, a)) return true;
  return a.hasThinParts && b.hasThinParts && linesCross(a, b, isInBoth);
}

/** Whether lines of two shapes meet at a point that is in both interiors. */
function linesCross(a: Shape, b: Shape, isInBoth: PointTest): boolean {
  return someMeeting(a, b, (p, q, pathOfP, pathOfQ) => {
    if (edgesOf(a).shellOf[pathOfP] !== NO_SHELL || edgesOf(b).shellOf[pathOfQ] !== NO_SHELL)
      return false;
    // Where edges cross away from every vertex, no line ends.
    let isAtVertex = false;
    const settles: PointTest = (x, y) => {
      if (!edgeHolds(p, x, y) || !edgeHolds(q, x, y)) return false;
      isAtVertex = true;
      return isInBoth(x, y);
    };
    const hasEnd = ({ ax, ay, bx, by }: Edge): boolean => settles(ax, ay) || settles(bx, by);
    const near = edgeBounds(p);
    if (edgesOf(a).someEdge(near, hasEnd) || edgesOf(b).someEdge(near, hasEnd)) return true;
    return !isAtVertex && !crossOnRing(a, p, q) && !crossOnRing(b, p, q);
  });
}

/** Whether a ring of a shape passes through the one point where two edges cross. */
function crossOnRing(shape: Shape, p: Edge, q: Edge): boolean {
  const tree = edgesOf(shape);
  const isAlongP = (x: number, y: number): boolean => sideOf(p.ax, p.ay, p.bx, p.by, x, y) === 0;
  return tree.someEdge(edgeBounds(p), (side, path) => {
    if (tree.shellOf[path] === NO_SHELL || !edgesMeet(side, p) || !edgesMeet(side, q)) return false;
    if (isAlongP(side.ax, side.ay) && isAlongP(side.bx, side.by)) return true;
    return new Cut(p, side).compare(new Cut(p, q)) === 0;
  });
}

/** Whether a point is in a shape, but not on its boundary: a ring, or an odd number of line ends. */
function isInterior(shape: Shape, x: number, y: number): boolean {
  const location = locateInArea(shape, x, y);
  if (location === ON_RING) return shape.root.kind === COLLECTION && isSurrounded(shape, x, y);
  if (location === INSIDE) return true;
  if (!holds(shape, x, y)) return false;
  let ends = 0;
  for (const { kind, paths } of simpleParts(shape.root)) {
    const [path] = paths;
    for (const at of kind === LINE ? [0, path.length - shape.stride] : [])
      if (path[at] === x && path[at + 1] === y) ends++;
  }
  return ends % 2 === 0;
}

/** Whether the polygons that meet at a point leave no gap there. */
function isSurrounded(shape: Shape, x: number, y: number): boolean {
  const startsBare = (bx: number, by: number): boolean => {
    let isBare = false;
    somePieceOf({ ax: x, ay: y, bx, by }, [shape], ([first]) => {
      isBare = !first.isAmidArea;
      return true;
    });
    return isBare;
  };
  return (
    !isOnePoint(shape) &&
    !edgesOf(shape).someEdge(
      boxOf(x, y, x, y),
      (edge) =>
        edgeHolds(edge, x, y) && (startsBare(edge.ax, edge.ay) || startsBare(edge.bx, edge.by)),
    )
  );
}

/** Whether any point of a shape passes a test, or any line or ring that stays at one position. */
function someDot({ root, stride }: Shape, test: PointTest): boolean {
  return simpleParts(root).some(
    ({ paths: [path] }) =>
      path.every((value, at) => at % stride === 2 || value === path[at % stride]) &&
      test(path[0], path[1]),
  );
}

/**
 * Whether any piece of an edge of `own` passes a test, given how it lies in both shapes.
 *
 * @param apart - The answer for edges that meet none of the other's, by which side of its area they
 *   are on. Where it gives none, they are tested too.
 */
function somePiece(
  own: Shape,
  other: Shape,
  apart: { readonly outside: boolean; readonly inside?: boolean },
  test: (own: Piece, other: Piece) => boolean,
): boolean {
  const [tree, others] = [edgesOf(own), edgesOf(other)];
  return tree.someRun(apart.outside ? EVERYWHERE : other, (run) => {
    if (!isOnePoint(run) && !others.someEdge(run, (edge) => edgeMeetsBox(edge, run))) {
      const isOutside = locateInArea(other, run.minX, run.minY) === OUTSIDE;
      const answer = isOutside ? apart.outside : apart.inside;
      if (answer !== undefined) return answer;
    }
    return tree.someEdgeOf(run, (edge) =>
      somePieceOf(edge, [own, other], ([first, second]) => test(first, second)),
    );
  });
}
