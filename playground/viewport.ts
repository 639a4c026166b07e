import type { Box, Point } from '@coppice/types-geo';

/** The share of the canvas that the points fill. */
const FILL = 0.95;

/** Converts between the data's plane, where y rises, and the pixels of a canvas that shows it all. */
export class Viewport {
  /** Pixels to one unit of the data. */
  readonly scale: number;
  /** The smallest box around the points. */
  readonly bounds: Box;
  readonly center: Point;

  constructor(
    points: readonly Point[],
    private readonly width: number,
    private readonly height: number,
  ) {
    const xs = points.map(({ x }) => x);
    const ys = points.map(({ y }) => y);
    const [minX, minY] = [Math.min(...xs), Math.min(...ys)];
    const [maxX, maxY] = [Math.max(...xs), Math.max(...ys)];
    this.bounds = { minX, minY, maxX, maxY };
    this.center = { x: (minX + maxX) / 2, y: (minY + maxY) / 2 };
    this.scale = FILL * Math.min(width / (maxX - minX), height / (maxY - minY));
  }

  toPixels({ x, y }: Point): [x: number, y: number] {
    return [
      this.width / 2 + (x - this.center.x) * this.scale,
      this.height / 2 - (y - this.center.y) * this.scale,
    ];
  }

  /** The place under a pixel. One off the canvas counts as on its edge. */
  toData(left: number, top: number): Point {
    return {
      x: this.center.x + (clamp(left, 0, this.width) - this.width / 2) / this.scale,
      y: this.center.y - (clamp(top, 0, this.height) - this.height / 2) / this.scale,
    };
  }

  /** A box as a canvas takes it. Sides that are far away, or infinite, stop just out of sight. */
  toRectangle(box: Box): [x: number, y: number, width: number, height: number] {
    const [left, top] = this.justOutside(this.toPixels({ x: box.minX, y: box.maxY }));
    const [right, bottom] = this.justOutside(this.toPixels({ x: box.maxX, y: box.minY }));
    return [left, top, right - left, bottom - top];
  }

  private justOutside([x, y]: [number, number]): [number, number] {
    return [clamp(x, -4, this.width + 4), clamp(y, -4, this.height + 4)];
  }
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
