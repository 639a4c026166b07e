// The map is two canvases: what only a new index changes, and above it what each search does.
import type { Point } from '@coppice/types-geo';
import { blank, color } from './canvas';
import type { IndexedPoints, Outcome, Search } from './indexed-points';
import type { Viewport } from './viewport';

/** Draws the points and every node's region, with heavier lines nearer the root. */
export function drawPartitions(
  canvas: HTMLCanvasElement,
  view: Viewport,
  { points, partitions }: IndexedPoints,
): void {
  const context = blank(canvas);
  context.fillStyle = color('point');
  drawDots(context, view, points, dotSize(canvas));

  const deepest = Math.max(...partitions.map(({ depth }) => depth));
  context.strokeStyle = color('cut');
  for (const { region, depth, isLeaf } of partitions) {
    const weight = isLeaf ? 0 : 1 - depth / deepest;
    context.lineWidth = (0.5 + 0.6 * weight) * dotSize(canvas) * 0.75;
    context.globalAlpha = 0.45 + 0.3 * weight;
    context.strokeRect(...view.toRectangle(region));
  }
}

/** Lights up the nodes that a search visited, and draws the search and its matches. */
export function drawSearch(
  canvas: HTMLCanvasElement,
  view: Viewport,
  search: Search,
  { found, reach, visited }: Outcome,
): void {
  const context = blank(canvas);
  context.fillStyle = context.strokeStyle = color('visited');
  for (const { region, isLeaf } of visited) {
    context.globalAlpha = 0.3;
    if (isLeaf) context.fillRect(...view.toRectangle(region));
    context.globalAlpha = isLeaf ? 1 : 0.6;
    context.strokeRect(...view.toRectangle(region));
  }

  context.globalAlpha = 1;
  context.fillStyle = color('found');
  drawDots(context, view, found, dotSize(canvas) * 1.4);

  context.fillStyle = context.strokeStyle = color('search');
  context.lineWidth = 2;
  if (search.kind === 'window') {
    context.strokeRect(...view.toRectangle(search.window));
  } else {
    const [x, y] = view.toPixels(search.probe);
    const radius = reach * view.scale;
    context.arc(x, y, radius, 0, 2 * Math.PI);
    // The cross hairs stay outside the circle, so that they hide no match.
    for (const angle of [0, 0.5, 1, 1.5].map((halfTurns) => halfTurns * Math.PI)) {
      context.moveTo(x + radius * Math.cos(angle), y + radius * Math.sin(angle));
      context.lineTo(x + (radius + 10) * Math.cos(angle), y + (radius + 10) * Math.sin(angle));
    }
    context.stroke();
    context.fillRect(x - 1.5, y - 1.5, 3, 3);
  }
}

function dotSize({ clientWidth }: HTMLCanvasElement): number {
  return clientWidth < 600 ? 1 : 1.6;
}

function drawDots(
  context: CanvasRenderingContext2D,
  view: Viewport,
  points: readonly Point[],
  size: number,
): void {
  for (const point of points) {
    const [x, y] = view.toPixels(point);
    context.fillRect(x - size / 2, y - size / 2, size, size);
  }
}
