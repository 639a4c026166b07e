// How shapes lie to a circle on Earth, whose rim counts as inside.
import { greatCircleDistance, type LngLatCircle } from '@coppice/types-geo';
import { edgesOf, EVERYWHERE } from '../plane/edge-tree';
import { holds } from '../plane/locate';
import type { Edge } from '../plane/primitives';
import { somePieceOf, type Piece } from '../plane/sweep';
import type { Shape } from '../shape';
import { requireOnEarth, Surveyor } from './metres';

/** The border of the map, anticlockwise. The world goes on across it. */
const MAP_BORDER: readonly Edge[] = [
  { ax: -180, ay: -90, bx: 180, by: -90 },
  { ax: 180, ay: -90, bx: 180, by: 90 },
  { ax: 180, ay: 90, bx: -180, by: 90 },
  { ax: -180, ay: 90, bx: -180, by: -90 },
];

/** More metres than rounding can put between a distance and its complement from the antipode. */
const ANTIPODE_ERROR = 1e-6;

export function meetsCircle(shape: Shape, { center, radius }: LngLatCircle): boolean {
  return shape.size > 0 && new Surveyor(center).toShape(shape, radius * 1.001 + 1) <= radius;
}

/** The furthest point from the centre is the nearest to its antipode. */
export function isInCircle(shape: Shape, { center, radius }: LngLatCircle): boolean {
  if (shape.size === 0) return false;
  requireOnEarth(shape);
  const from = new Surveyor(center);
  const isBeyond = ({ ax, ay, bx, by }: Edge): boolean =>
    from.toPosition(ax, ay) > radius || from.toPosition(bx, by) > radius;
  if (edgesOf(shape).someEdge(EVERYWHERE, isBeyond)) return false;
  const antipode = { lng: center.lng + (center.lng > 0 ? -180 : 180), lat: -center.lat };
  const gap = greatCircleDistance(center, antipode) - radius - ANTIPODE_ERROR;
  return gap <= 0 || new Surveyor(antipode).toShape(shape, gap) >= gap;
}

/** The shape must hold the centre, and no edge that has a gap beside it may enter the circle. */
export function coversCircle(shape: Shape, { center, radius }: LngLatCircle): boolean {
  requireOnEarth(shape);
  if (!holds(shape, center.lng, center.lat)) return false;
  if (radius === 0) return true;
  if (!shape.hasArea) return false;
  const from = new Surveyor(center);
  const enters = (edge: Edge): boolean => from.toEdge(edge, radius) < radius;
  const entersBare = (edge: Edge, isBare: (piece: Piece) => boolean): boolean =>
    enters(edge) &&
    somePieceOf(edge, [shape], ([piece], start, end) => {
      return isBare(piece) && enters(stretchOf(edge, start, end));
    });
  const isOnBorder = ({ ax, ay, bx, by }: Edge): boolean =>
    (ax === bx && Math.abs(ax) === 180) || (ay === by && Math.abs(ay) === 90);
  return (
    !edgesOf(shape).someEdge(
      EVERYWHERE,
      (edge) => !isOnBorder(edge) && entersBare(edge, (piece) => !piece.isAmidArea),
      (west, south, east, north) => from.toBox(west, south, east, north) < radius,
    ) && !MAP_BORDER.some((edge) => entersBare(edge, (piece) => !piece.left))
  );
}

function stretchOf({ ax, ay, bx, by }: Edge, start: number, end: number): Edge {
  const [dx, dy] = [bx - ax, by - ay];
  return { ax: ax + start * dx, ay: ay + start * dy, bx: ax + end * dx, by: ay + end * dy };
}
