// Walks along an edge, which some shapes cut into pieces, and tells how each piece lies in them.
//
// Two lines run beside the edge, infinitely close. Coming from far away, where no ring winds around
// them, they count the rings' crossings. Every face of an overlay of shapes borders on some piece of
// some edge, so what holds beside all pieces holds everywhere. No point is ever constructed.
import type { Shape } from '../shape';
import { Cut } from './cut';
import { edgesOf, NO_SHELL, type EdgeTree } from './edge-tree';
import { addWinding, INSIDE, locateByWindings, type Windings } from './locate';
import { boxOf, edgeBounds, lineMeetsBox, sideOf, type Edge } from './primitives';

/** How a piece of an edge lies in one shape. */
export class Piece {
  /** Whether the shape's area is on its left, and on its right. */
  left = false;
  right = false;
  /** How many edges of the shape's rings it runs along, and how many of its lines. */
  rings = 0;
  lines = 0;
  readonly leftWindings: Windings = new Map();
  readonly rightWindings: Windings = new Map();

  constructor(readonly tree: EdgeTree) {}

  get isOnEdge(): boolean {
    return this.rings + this.lines > 0;
  }

  get isAmidArea(): boolean {
    return this.left && this.right;
  }

  settle(): void {
    this.left = locateByWindings(this.tree, this.leftWindings) === INSIDE;
    this.right = locateByWindings(this.tree, this.rightWindings) === INSIDE;
  }
}

interface Change {
  readonly cut: Cut;
  readonly apply: () => void;
}

/**
 * Whether any piece of an edge passes a test, which gets how it lies in each shape, and about where
 * it starts and ends, from 0 to 1. They come in order. An edge of no length has none.
 */
export function somePieceOf(
  edge: Edge,
  shapes: readonly Shape[],
  test: (pieces: readonly Piece[], from: number, to: number) => boolean,
): boolean {
  if (edge.ax === edge.bx && edge.ay === edge.by) return false;
  const changes: Change[] = [];
  const pieces = shapes.map((shape) => firstPiece(edge, shape, changes));
  changes.sort((a, b) => a.cut.compare(b.cut));
  for (let at = 0, from = 0; ;) {
    const cut = changes.at(at)?.cut;
    for (const piece of pieces) piece.settle();
    if (test(pieces, from, cut?.share ?? 1)) return true;
    if (!cut) return false;
    while (at < changes.length && changes[at].cut.compare(cut) === 0) changes[at++].apply();
    from = cut.share;
  }
}

/** Applies what a shape does to the line up to the edge's start, and lists what it does after. */
function firstPiece(edge: Edge, shape: Shape, changes: Change[]): Piece {
  const { ax, ay, bx, by } = edge;
  const tree = edgesOf(shape);
  const piece = new Piece(tree);
  const isWide = Math.abs(bx - ax) > Math.abs(by - ay);
  const heading = Math.sign(isWide ? bx - ax : by - ay);
  const along = (x: number, y: number): number => heading * (isWide ? x : y);
  const atVertex = (x: number, y: number, apply: () => void): void => {
    if (along(x, y) <= along(ax, ay)) apply();
    else if (along(x, y) < along(bx, by)) changes.push({ cut: Cut.at(edge, x, y), apply });
  };

  const meet = (other: Edge, path: number): boolean => {
    const { ax: cx, ay: cy, bx: dx, by: dy } = other;
    const from = sideOf(ax, ay, bx, by, cx, cy);
    const to = sideOf(ax, ay, bx, by, dx, dy);
    const isRing = tree.shellOf[path] !== NO_SHELL;
    if (from === 0 && to === 0) {
      const step = Math.sign(along(dx, dy) - along(cx, cy));
      const counter = isRing ? 'rings' : 'lines';
      if (step !== 0) atVertex(cx, cy, () => (piece[counter] += step));
      if (step !== 0) atVertex(dx, dy, () => (piece[counter] -= step));
    } else if (isRing && from !== to) {
      const cross = (): void => {
        addWinding(piece.leftWindings, path, +(to > 0) - +(from > 0));
        addWinding(piece.rightWindings, path, +(to < 0) - +(from < 0));
      };
      if (from === 0) atVertex(cx, cy, cross);
      else if (to === 0) atVertex(dx, dy, cross);
      else if (sideOf(cx, cy, dx, dy, ax, ay) !== to) cross();
      else if (sideOf(cx, cy, dx, dy, bx, by) === from)
        changes.push({ cut: new Cut(edge, other), apply: cross });
    }
    return false;
  };
  const behind = boxOf(
    ax < bx ? -Infinity : bx,
    ay < by ? -Infinity : by,
    ax > bx ? Infinity : bx,
    ay > by ? Infinity : by,
  );
  tree.someEdge(shape.hasArea ? behind : edgeBounds(edge), meet, (minX, minY, maxX, maxY) =>
    lineMeetsBox(edge, minX, minY, maxX, maxY),
  );
  return piece;
}
