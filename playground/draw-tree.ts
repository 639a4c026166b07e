import { blank, color } from './canvas';
import type { IndexedPoints, Outcome, Partition } from './indexed-points';

/** Draws the tree from the side: a row for each level, and each node as wide as its share of points. */
export function drawTree(
  canvas: HTMLCanvasElement,
  { points, partitions }: IndexedPoints,
  { visited }: Outcome,
): void {
  const context = blank(canvas);
  const levels = 1 + Math.max(...partitions.map(({ depth }) => depth));
  const rowHeight = canvas.clientHeight / levels;
  const unit = canvas.clientWidth / points.length;
  const drawBars = (nodes: readonly Partition[], thinnest: number): void => {
    for (const { first, count, depth } of nodes) {
      const width = Math.max(count * unit - 1, thinnest);
      context.fillRect(first * unit, depth * rowHeight, width, rowHeight - 1);
    }
  };
  context.fillStyle = color('idle');
  drawBars(partitions, 0.5);
  context.fillStyle = color('visited');
  drawBars(visited, 1.5);
}
