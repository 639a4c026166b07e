import type { Edge } from './primitives';

/** More than the relative error of the few operations that an estimate takes. */
const ROUNDING = 2 ** -50;

/**
 * Where a line crosses an edge, strictly between its ends. Floats may not hold that point, so it is
 * kept as the line, with an estimate that settles nearly every comparison.
 */
export class Cut {
  /** About how far along the edge it is, from 0 to 1. */
  readonly share: number;
  private readonly error: number;

  constructor(
    private readonly edge: Edge,
    private readonly line: Edge,
  ) {
    const [before, beforeError] = areaOf(line, edge.ax, edge.ay);
    const [after, afterError] = areaOf(line, edge.bx, edge.by);
    const sum = before + after;
    this.share = sum > 0 && sum < Infinity ? before / sum : 0.5;
    this.error = sum > 1e-280 ? (beforeError + afterError) / sum + ROUNDING : Infinity;
  }

  /** The cut at a point that lies on the edge. */
  static at(edge: Edge, x: number, y: number): Cut {
    const isWide = Math.abs(edge.bx - edge.ax) > Math.abs(edge.by - edge.ay);
    return new Cut(edge, isWide ? { ax: x, ay: 0, bx: x, by: 1 } : { ax: 0, ay: y, bx: 1, by: y });
  }

  /** Negative, zero or positive as it comes before, at or after another cut of the same edge. */
  compare(other: Cut): number {
    const gap = this.share - other.share;
    if (Math.abs(gap) > this.error + other.error) return gap;
    const [a, b] = [this.line, other.line];
    if (a.ax === b.ax && a.ay === b.ay && a.bx === b.bx && a.by === b.by) return 0;
    const [ownBefore, ownAfter] = this.exactAreas();
    const [otherBefore, otherAfter] = other.exactAreas();
    const difference = ownBefore * otherAfter - otherBefore * ownAfter;
    return difference < 0n ? -1 : Number(difference > 0n);
  }

  private exactAreas(): bigint[] {
    const { line, edge } = this;
    const [ax, ay, bx, by] = [line.ax, line.ay, line.bx, line.by].map(toWhole);
    const area = (x: number, y: number): bigint => {
      const signed = (bx - ax) * (toWhole(y) - ay) - (by - ay) * (toWhole(x) - ax);
      return signed < 0n ? -signed : signed;
    };
    return [area(edge.ax, edge.ay), area(edge.bx, edge.by)];
  }
}

/** Twice the area between a line and a point, and how wrong that may be. */
function areaOf({ ax, ay, bx, by }: Edge, x: number, y: number): [number, number] {
  const left = (bx - ax) * (y - ay);
  const right = (by - ay) * (x - ax);
  return [Math.abs(left - right), (Math.abs(left) + Math.abs(right)) * ROUNDING];
}

/** A float as a whole number of the smallest floats. */
function toWhole(value: number): bigint {
  const [bits] = new BigUint64Array(Float64Array.of(Math.abs(value)).buffer);
  const exponent = bits >> 52n;
  const whole = exponent === 0n ? bits : (bits - ((exponent - 1n) << 52n)) << (exponent - 1n);
  return value < 0 ? -whole : whole;
}
