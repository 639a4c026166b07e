import { float8, type Ordinal, type Type } from '@coppice/core';
import type { RunSearch, ScanCondition } from '@coppice/core/am';
import { bounds, normalize, type Bounds, type RangeRules } from '../algebra/bounds';
import { only, type Shape } from '../algebra/relations';
import { isElementType, rulesOf } from '../types/patterns';
import { matches, type RangeCondition } from './cover';
import { ordinalBounds } from './range-lanes';

/** Ranges of ordinals, which stand in for the column's own when ties are settled. */
const ORDINALS: RangeRules<number> = {
  name: 'ordinals',
  multirangeName: 'ordinals',
  subtype: float8,
  compare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
};

/**
 * A search for ranges as points in the plane of their lower and upper ordinals.
 *
 * Every condition confines its matches to a window. Points outside it fail and points strictly
 * inside it match, whatever their flags; only those on its edge need a closer look. That look is
 * exact whenever the operands' ordinals are, since a key that ties with one then equals it.
 */
export class WindowSearch implements RunSearch {
  lossy = false;
  protected minLower = -Infinity;
  protected maxLower = Infinity;
  protected minUpper = -Infinity;
  protected maxUpper = Infinity;
  /** Whether every point strictly inside the window matches. */
  protected isTight = true;

  private readonly rules: RangeRules;
  private readonly ordinal: Ordinal;
  /** A multirange is known by its outermost bounds alone, so its row has the last word. */
  private readonly keysAreHulls: boolean;
  private readonly takesElement: readonly boolean[];
  private operands: readonly unknown[] = [];
  /** The conditions over ordinals, made at the first tie of a query. */
  private closerLook: RangeCondition[] | undefined;

  constructor(
    type: Type,
    private readonly conditions: readonly ScanCondition[],
  ) {
    this.rules = rulesOf(type);
    this.ordinal = this.rules.ordinal as Ordinal;
    this.keysAreHulls = type.kind === 'multirange';
    this.takesElement = conditions.map(({ operandType }) => isElementType(this.rules, operandType));
  }

  start(operands: readonly unknown[]): boolean {
    this.minLower = this.minUpper = -Infinity;
    this.maxLower = this.maxUpper = Infinity;
    this.lossy = this.keysAreHulls && this.conditions.length > 0;
    this.isTight = !this.lossy;
    this.operands = operands;
    this.closerLook = undefined;
    for (let at = 0; at < this.conditions.length; at++) {
      if (this.takesElement[at]) {
        const point = this.ordinal.of(operands[at]);
        this.reach(point, point);
      } else if (!this.confine(this.conditions[at].operator, operands[at] as Shape)) {
        return false;
      }
    }
    return this.minLower <= this.maxLower && this.minUpper <= this.maxUpper;
  }

  filter(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    found: Uint16Array,
  ): number {
    const { minLower, maxLower, minUpper, maxUpper, isTight } = this;
    const reaching = this.findReaching(lanes, start, stride, count, found);
    let total = 0;
    for (let at = 0; at < reaching; at++) {
      const key = found[at];
      const lower = lanes[start + key];
      const upper = lanes[start + stride + key];
      if (lower < minLower || upper > maxUpper) continue;
      const isInside = lower < maxLower && upper > minUpper && lower > minLower && upper < maxUpper;
      if ((isInside && isTight) || this.settle(lower, upper, lanes[start + 2 * stride + key])) {
        found[total++] = key;
      }
    }
    return total;
  }

  /**
   * Finds the keys whose first lane starts early enough and whose second ends late enough. That
   * is most of the work of most searches, and the outcome is hard to predict: so it has no branch.
   */
  protected findReaching(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    found: Uint16Array,
  ): number {
    const { maxLower, minUpper } = this;
    let total = 0;
    for (let key = 0; key < count; key++) {
      found[total] = key;
      total += +(lanes[start + key] <= maxLower) & +(lanes[start + stride + key] >= minUpper);
    }
    return total;
  }

  /** Whether a box of points lies strictly inside a tight window, so that all of them match. */
  protected holds(minLower: number, maxLower: number, minUpper: number, maxUpper: number): boolean {
    return (
      maxLower < this.maxLower &&
      minUpper > this.minUpper &&
      minLower > this.minLower &&
      maxUpper < this.maxUpper &&
      this.isTight
    );
  }

  /** Narrows the window to one condition. Returns false if nothing can meet it. */
  private confine(operator: string, operand: Shape): boolean {
    if (operand.isEmpty) {
      if (operator === '<@' || operator === '=') this.stayWithin(Infinity, -Infinity);
      return operator === '<@' || operator === '=' || operator === '@>';
    }
    if (operand.ranges && operand.ranges.length > 1) this.isTight = false;
    const lower = this.lowerOf(operand);
    const upper = this.upperOf(operand);
    if (operator === '&&') this.reach(upper, lower);
    if (operator === '@>' || operator === '=') this.reach(lower, upper);
    if (operator === '<@' || operator === '=') this.stayWithin(lower, upper);
    if (operator === '<<') this.stayWithin(-Infinity, lower);
    if (operator === '>>') this.stayWithin(upper, Infinity);
    if (operator === '&<') this.stayWithin(-Infinity, upper);
    if (operator === '&>') this.stayWithin(lower, Infinity);
    if (operator === '-|-') {
      const reached = this.widened(operand);
      this.reach(this.upperOf(reached), this.lowerOf(reached));
      this.isTight = false;
    }
    return true;
  }

  /** Matches start by `start` and last until `end`. */
  private reach(start: number, end: number): void {
    if (start < this.maxLower) this.maxLower = start;
    if (end > this.minUpper) this.minUpper = end;
  }

  /** Matches start no earlier than `start` and end by `end`. */
  private stayWithin(start: number, end: number): void {
    if (start > this.minLower) this.minLower = start;
    if (end < this.maxUpper) this.maxUpper = end;
  }

  private lowerOf({ lower }: Bounds): number {
    return lower === null ? -Infinity : this.ordinal.of(lower);
  }

  private upperOf({ upper }: Bounds): number {
    return upper === null ? Infinity : this.ordinal.of(upper);
  }

  /** A range out to the bounds of its neighbours, which a canonical form such as `[]` sets apart. */
  private widened(range: Bounds): Bounds {
    const { rules } = this;
    const { lower, upper, lowerInclusive, upperInclusive } = range;
    if (!rules.canonical) return range;
    try {
      const end = normalize(rules, bounds(null, lower, false, !lowerInclusive)).upper;
      const start = normalize(rules, bounds(upper, null, !upperInclusive, false)).lower;
      return bounds(
        end !== null && rules.compare(end, lower) > 0 ? lower : end,
        start !== null && rules.compare(start, upper) < 0 ? upper : start,
        true,
        true,
      );
    } catch {
      // A neighbour lies beyond the subtype's values. Every range is then a candidate.
      return bounds(null, null, false, false);
    }
  }

  /** Decides on a point that the window alone cannot, or leaves it to its row. */
  private settle(lower: number, upper: number, flags: number): boolean {
    if (this.keysAreHulls) return true;
    const conditions = (this.closerLook ??= this.conditionsOnOrdinals());
    const key = ordinalBounds(lower, upper, flags);
    for (const condition of conditions) if (!matches(ORDINALS, key, condition)) return false;
    return true;
  }

  /** The conditions that ordinals can settle. If there are others, the search becomes lossy. */
  private conditionsOnOrdinals(): RangeCondition[] {
    const exact: RangeCondition[] = [];
    for (let at = 0; at < this.conditions.length; at++) {
      const { operator } = this.conditions[at];
      const given = this.operands[at];
      const shape = this.takesElement[at] ? only(given) : (given as Shape);
      const hasGaps = operator === '-|-' && !this.isFlush(shape);
      const operand = hasGaps ? undefined : this.exactOrdinals(shape);
      if (operand) exact.push({ operator, operand });
      else this.lossy = true;
    }
    return exact;
  }

  /** Whether a range's neighbours would share its bounds, as ordinals alone would have it. */
  private isFlush(range: Bounds): boolean {
    const reached = this.widened(range);
    return (
      this.lowerOf(reached) === this.lowerOf(range) && this.upperOf(reached) === this.upperOf(range)
    );
  }

  private exactOrdinals(shape: Shape): Shape | undefined {
    if (shape.isEmpty) return shape;
    const lower = shape.lower === null ? null : this.lowerOf(shape);
    const upper = shape.upper === null ? null : this.upperOf(shape);
    const { isExact } = this.ordinal;
    if ((lower !== null && !isExact(lower)) || (upper !== null && !isExact(upper)))
      return undefined;
    const hull = bounds(lower, upper, shape.lowerInclusive, shape.upperInclusive);
    if (!shape.ranges) return hull;
    const ranges = shape.ranges.map((piece) => this.exactOrdinals(piece));
    return ranges.every((piece) => piece !== undefined) ? { ...hull, ranges } : undefined;
  }
}
