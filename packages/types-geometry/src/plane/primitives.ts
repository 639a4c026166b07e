// Exact tests on points, boxes and single edges. An edge runs from a to b.
import type { Box } from '@coppice/types-geo';
import { orient2d } from 'robust-predicates';

/** 1 if a point lies left of the line through an edge, -1 if right, and 0 if on it. */
export function sideOf(
  ax: number,
  ay: number,
  bx: number,
  by: number,
  x: number,
  y: number,
): number {
  // The library's y axis points down.
  const area = orient2d(ax, ay, bx, by, x, y);
  return area < 0 ? 1 : area > 0 ? -1 : 0;
}

/** One edge of a path. A point is an edge of no length. */
export interface Edge {
  readonly ax: number;
  readonly ay: number;
  readonly bx: number;
  readonly by: number;
}

export function boxOf(minX: number, minY: number, maxX: number, maxY: number): Box {
  return { minX, minY, maxX, maxY };
}

export function edgeBounds({ ax, ay, bx, by }: Edge): Box {
  return boxOf(Math.min(ax, bx), Math.min(ay, by), Math.max(ax, bx), Math.max(ay, by));
}

export function boxAround(a: Box, b: Box): Box {
  const { min, max } = Math;
  return boxOf(min(a.minX, b.minX), min(a.minY, b.minY), max(a.maxX, b.maxX), max(a.maxY, b.maxY));
}

export function boxesMeet(a: Box, b: Box): boolean {
  return a.minX <= b.maxX && a.maxX >= b.minX && a.minY <= b.maxY && a.maxY >= b.minY;
}

export function boxCovers(a: Box, b: Box): boolean {
  return a.minX <= b.minX && a.maxX >= b.maxX && a.minY <= b.minY && a.maxY >= b.maxY;
}

/** The distance between two boxes. It never falls as either shrinks, whatever the rounding. */
export function boxDistance(
  a: Box,
  minX: number,
  minY: number,
  maxX: number,
  maxY: number,
): number {
  const dx = Math.max(0, minX - a.maxX, a.minX - maxX);
  const dy = Math.max(0, minY - a.maxY, a.minY - maxY);
  const distance = Math.sqrt(dx * dx + dy * dy);
  return distance < Infinity ? distance : Math.max(dx, dy);
}

/** Whether the endless line through an edge meets a box. */
export function lineMeetsBox(
  { ax, ay, bx, by }: Edge,
  minX: number,
  minY: number,
  maxX: number,
  maxY: number,
): boolean {
  const isRising = bx > ax === by > ay;
  const one = sideOf(ax, ay, bx, by, minX, isRising ? maxY : minY);
  return one * sideOf(ax, ay, bx, by, maxX, isRising ? minY : maxY) <= 0;
}

export function edgeMeetsBox(edge: Edge, box: Box): boolean {
  return (
    boxesMeet(edgeBounds(edge), box) && lineMeetsBox(edge, box.minX, box.minY, box.maxX, box.maxY)
  );
}

export function edgeHolds(edge: Edge, x: number, y: number): boolean {
  return edgeMeetsBox(edge, boxOf(x, y, x, y));
}

/** Whether two edges have a point in common. */
export function edgesMeet(p: Edge, q: Edge): boolean {
  return boxesMeet(edgeBounds(p), edgeBounds(q)) && straddles(p, q) && straddles(q, p);
}

function straddles({ ax, ay, bx, by }: Edge, other: Edge): boolean {
  return (
    sideOf(ax, ay, bx, by, other.ax, other.ay) * sideOf(ax, ay, bx, by, other.bx, other.by) <= 0
  );
}
