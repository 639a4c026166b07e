import type { Type, TypeStatistics } from '@coppice/core';
import { circleBounds, polygonBounds } from '../bounds';
import { regionSourceOf } from '../region';
import type { Box, Point } from '../shapes';
import { EPSILON } from '../tolerance';
import { Density, summarizeDensity, type DensitySummary } from './density';

/** A column of shapes, as their centres and one typical size. */
type PlaneSummary = {
  readonly sampled: number;
  readonly centers: DensitySummary;
  readonly halfWidth: number;
  readonly halfHeight: number;
};

/** Where the centre of a shape `2w` wide and `2h` high lies if it matches the operand `q`. */
type CenterWindow = (q: Box, w: number, h: number) => Box;

const FAR = Infinity;

const across = (minX: number, maxX: number): Box => ({ minX, minY: -FAR, maxX, maxY: FAR });
const upwards = (minY: number, maxY: number): Box => ({ minX: -FAR, minY, maxX: FAR, maxY });

function grown({ minX, minY, maxX, maxY }: Box, w: number, h: number): Box {
  return { minX: minX - w, minY: minY - h, maxX: maxX + w, maxY: maxY + h };
}

function centerOf({ minX, minY, maxX, maxY }: Box): Point {
  return { x: minX / 2 + maxX / 2, y: minY / 2 + maxY / 2 };
}

/** The box of no size at a point. */
export function pointBounds({ x, y }: Point): Box {
  return { minX: x, minY: y, maxX: x, maxY: y };
}

const below: CenterWindow = (q, _w, h) => upwards(-FAR, q.minY - h - EPSILON);
const above: CenterWindow = (q, _w, h) => upwards(q.maxY + h + EPSILON, FAR);

const WINDOWS: Readonly<Record<string, CenterWindow>> = {
  '<<': (q, w) => across(-FAR, q.minX - w - EPSILON),
  '&<': (q, w) => across(-FAR, q.maxX - w),
  '&>': (q, w) => across(q.minX + w, FAR),
  '>>': (q, w) => across(q.maxX + w + EPSILON, FAR),
  '<<|': below,
  '<^': below,
  '&<|': (q, _w, h) => upwards(-FAR, q.maxY - h),
  '|&>': (q, _w, h) => upwards(q.minY + h, FAR),
  '|>>': above,
  '>^': above,
  '&&': grown,
  '?#': grown,
  '<@': (q, w, h) => grown(q, -w, -h),
  '@>': (q, w, h) => grown({ minX: q.maxX, minY: q.maxY, maxX: q.minX, maxY: q.minY }, w, h),
  '~=': (q) => grown(pointBounds(centerOf(q)), EPSILON, EPSILON),
};

/** The bounds of each type of operand, and the share of them that it typically fills. */
const OPERANDS: Readonly<Record<string, readonly [(operand: never) => Box, number]>> = {
  point: [pointBounds, 1],
  box: [(operand: Box) => operand, 1],
  circle: [circleBounds, 0.785],
  polygon: [polygonBounds, 0.6],
};

function operandOf(type: Type): (typeof OPERANDS)[string] | undefined {
  const source = regionSourceOf(type);
  if (source) return [(operand) => source.region(operand, false).bounds, 0.5];
  return Object.hasOwn(OPERANDS, type.name) ? OPERANDS[type.name] : undefined;
}

/** Statistics for a type whose values have these bounds. */
export function shapeStatistics<Shape>(boundsOf: (shape: Shape) => Box): TypeStatistics<Shape> {
  return {
    summarize: (sample) => summarize(sample, boundsOf),
    estimator(summary, operator, operandType) {
      const known = operandOf(operandType);
      if (!Object.hasOwn(WINDOWS, operator) || !known) return undefined;
      const { sampled, centers, halfWidth, halfHeight } = summary as PlaneSummary;
      const density = new Density(centers);
      const windowFor = WINDOWS[operator];
      const [operandBounds, filled] = known;
      const scale = (operator === '<@' || operator === '&&' ? filled : 1) / Math.max(sampled, 1);
      return (operand) =>
        scale * density.count(windowFor(operandBounds(operand), halfWidth, halfHeight));
    },
  };
}

function summarize<Shape>(sample: readonly Shape[], boundsOf: (shape: Shape) => Box): PlaneSummary {
  const sampled = sample.length;
  const [xs, ys, widths, heights] = [0, 1, 2, 3].map(() => new Float64Array(sampled));
  for (let at = 0; at < sampled; at++) {
    const bounds = boundsOf(sample[at]);
    ({ x: xs[at], y: ys[at] } = centerOf(bounds));
    widths[at] = bounds.maxX - bounds.minX;
    heights[at] = bounds.maxY - bounds.minY;
  }
  const centers = summarizeDensity(xs, ys);
  return { sampled, centers, halfWidth: typical(widths) / 2, halfHeight: typical(heights) / 2 };
}

/** The mean of the finite sizes, without the largest hundredth: one giant says nothing of the rest. */
function typical(sizes: Float64Array): number {
  let finite = sizes.sort().length;
  while (finite > 0 && !Number.isFinite(sizes[finite - 1])) finite--;
  const kept = Math.ceil(finite * 0.99);
  let mean = 0;
  for (let at = 0; at < kept; at++) mean += sizes[at] / kept;
  return mean;
}
