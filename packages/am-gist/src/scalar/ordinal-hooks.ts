import type { Ordinal, Type } from '@coppice/core';
import type { ScanCondition } from '@coppice/core/am';
import { splitByOrder } from '../default-split';
import type { GistBatchHooks, GistSearch } from '../opclass';
import { AT, SIDES, sidesOf } from './comparisons';
import { distanceOf } from './distance';

/** An ordinal that values can be restored from. */
export type RestorableOrdinal = Ordinal & Required<Pick<Ordinal, 'restore'>>;

/** The batch form: a leaf key is a value's ordinal, and an inner key the least and the greatest. */
export function ordinalHooks(type: Type, ordinal: RestorableOrdinal): GistBatchHooks {
  return {
    leaf: {
      count: 1,
      write(value, lanes, at) {
        lanes[at] = ordinal.of(value);
      },
      read: ordinal.alwaysExact ? (lanes, at) => ordinal.restore(lanes[at]) : undefined,
    },
    innerLanes: 2,
    search: (conditions) => new OrdinalSearch(type, ordinal, conditions),
    union({ lanes, start, stride, count }, isLeaf, union) {
      const highs = isLeaf ? start : start + stride;
      union[0] = lanes[start];
      union[1] = lanes[highs];
      for (let key = 1; key < count; key++) {
        union[0] = Math.min(union[0], lanes[start + key]);
        union[1] = Math.max(union[1], lanes[highs + key]);
      }
    },
    penalty({ lanes, start, stride, count }, added, penalties) {
      for (let key = 0; key < count; key++) {
        const low = lanes[start + key];
        const high = lanes[start + stride + key];
        penalties[key] =
          (added[0] < low ? low - added[0] : 0) + (added[1] > high ? added[1] - high : 0);
      }
    },
    pickSplit({ lanes, start, stride, count }) {
      const by = (lane: number, a: number, b: number): number =>
        lanes[start + lane * stride + a] - lanes[start + lane * stride + b];
      return splitByOrder(count, (a, b) => by(0, a, b) || by(1, a, b) || 0);
    },
    sortKey:
      () =>
      ({ lanes, start, count }, sortKeys) =>
        sortKeys.set(lanes.subarray(start, start + count)),
    extent: ([low, high]) => [low, high],
  };
}

/**
 * Compares ordinals. Different ones settle a comparison, and so does an equal one that is exact, so
 * rows are checked only for an operand whose ordinal is not.
 */
class OrdinalSearch implements GistSearch {
  lossy = false;
  private readonly sides: readonly number[];
  private readonly distance: (a: unknown, b: unknown) => number;
  /** For each condition: its operand's ordinal, and the sides on which it may and surely holds. */
  private readonly operands: Float64Array;
  private readonly possible: Uint8Array;
  private readonly certain: Uint8Array;
  private isExact = true;
  private origin: unknown;
  private originOrdinal = 0;

  constructor(
    type: Type,
    private readonly ordinal: RestorableOrdinal,
    conditions: readonly ScanCondition[],
  ) {
    this.sides = conditions.map(({ operator }) => SIDES[operator]);
    this.distance = distanceOf(type);
    this.operands = new Float64Array(conditions.length);
    this.possible = new Uint8Array(conditions.length);
    this.certain = new Uint8Array(conditions.length);
  }

  start(operands: readonly unknown[], origin: unknown): boolean {
    const { ordinal, sides } = this;
    this.isExact = true;
    for (let at = 0; at < sides.length; at++) {
      const isExact = ordinal.isExact((this.operands[at] = ordinal.of(operands[at])));
      this.possible[at] = isExact ? sides[at] : sides[at] | AT;
      this.certain[at] = isExact ? sides[at] : sides[at] & ~AT;
      this.isExact &&= isExact;
    }
    this.origin = origin;
    if (origin !== undefined) this.originOrdinal = ordinal.of(origin);
    return true;
  }

  filter(
    lanes: Float64Array,
    start: number,
    _stride: number,
    count: number,
    matches: Uint16Array,
  ): number {
    this.lossy = !this.isExact;
    return this.keep(lanes, start, start, count, matches);
  }

  filterInner(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    matches: Uint16Array,
    covered: Uint8Array,
  ): number {
    const { operands, certain } = this;
    const found = this.keep(lanes, start, start + stride, count, matches);
    for (let match = 0; match < found; match++) {
      const at = start + matches[match];
      let doubtful = 0;
      for (let test = 0; test < operands.length; test++) {
        doubtful |= sidesOf(lanes[at], lanes[at + stride], operands[test]) & ~certain[test];
      }
      covered[match] = +(doubtful === 0);
    }
    return found;
  }

  measure(
    lanes: Float64Array,
    start: number,
    _stride: number,
    count: number,
    distances: Float64Array,
  ): void {
    this.lossy = false;
    for (let key = 0; key < count; key++) {
      distances[key] = this.leastDistance(lanes[start + key]);
      this.lossy ||= !this.ordinal.isExact(lanes[start + key]);
    }
  }

  measureInner(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    distances: Float64Array,
  ): void {
    const origin = this.originOrdinal;
    for (let key = 0; key < count; key++) {
      const nearest = Math.min(Math.max(origin, lanes[start + key]), lanes[start + stride + key]);
      distances[key] = nearest === origin ? 0 : this.leastDistance(nearest);
    }
  }

  /** The distance to the value with an ordinal, or 0 if that cannot be restored. */
  private leastDistance(key: number): number {
    const { ordinal } = this;
    return ordinal.isExact(key) ? this.distance(ordinal.restore(key), this.origin) : 0;
  }

  /** Writes the positions of the spans of ordinals that may meet every condition. */
  private keep(
    lanes: Float64Array,
    lows: number,
    highs: number,
    count: number,
    matches: Uint16Array,
  ): number {
    for (let key = 0; key < count; key++) matches[key] = key;
    for (let test = 0; test < this.operands.length; test++) {
      const operand = this.operands[test];
      const possible = this.possible[test];
      let kept = 0;
      for (let match = 0; match < count; match++) {
        const key = (matches[kept] = matches[match]);
        kept += +((sidesOf(lanes[lows + key], lanes[highs + key], operand) & possible) !== 0);
      }
      count = kept;
    }
    return count;
  }
}
