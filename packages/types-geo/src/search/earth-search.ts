import type { OperatorClass } from '@coppice/core';
import type { KeyLanes, RunSearch, ScanCondition } from '@coppice/core/am';
import { lnglat } from '../earth/lnglat';
import type { LngLat, LngLatBox, LngLatCircle } from '../earth/places';
import { lnglatbox, lnglatcircle } from '../earth/regions';
import { HALF_WAY_ROUND, Origin } from '../earth/sphere';
import { Window, windowAround, windowAt, windowOver } from '../earth/window';
import { regionSourceOf, servesRegions, type Region } from '../region';

/** A place as two lanes, like a point: longitude, then latitude. */
export const placeLanes: KeyLanes<LngLat> = {
  count: 2,
  write({ lng, lat }, lanes, at, stride) {
    lanes[at] = lng;
    lanes[at + stride] = lat;
  },
  read: (lanes, at, stride) => ({ lng: lanes[at], lat: lanes[at + stride] }),
};

/** What the classes for places have in common. */
export function earthClass(): Omit<OperatorClass, 'method'> {
  return {
    name: 'lnglat_ops',
    type: lnglat,
    default: true,
    operators: ['~=', { name: '<@', operand: lnglatbox }, { name: '<@', operand: lnglatcircle }],
    serves: servesRegions,
    distances: ['<->'],
  };
}

interface Cap {
  readonly center: Origin;
  readonly antipode: Origin;
  readonly radius: number;
}

/** More metres than rounding can put between a distance and its complement from the antipode. */
const ANTIPODE_ERROR = 1e-5;

/**
 * A search of places in {@link placeLanes}. A class extends it with the search of its inner keys,
 * whose rectangles lie within the range of longitudes and latitudes.
 */
export class EarthSearch implements RunSearch {
  /** One for each condition; that of a circle or a region lies around it. */
  private readonly windows: Window[] = [];
  private caps: Cap[] = [];
  private regions: Region[] = [];
  /** What a nearest-first scan measures from. */
  protected origin = new Origin(0, 0);

  /** Prepares for queries with these conditions. */
  constructor(
    private readonly conditions: readonly ScanCondition[],
    protected readonly nearest: boolean,
  ) {}

  /** Takes the operands and origin of the next query. */
  start(operands: readonly unknown[], origin: unknown): boolean {
    this.caps = [];
    if (this.regions.length > 0) this.regions = [];
    for (let at = 0; at < this.conditions.length; at++) {
      this.windows[at] = this.prepare(this.conditions[at], operands[at]);
    }
    if (this.nearest) this.origin = new Origin((origin as LngLat).lng, (origin as LngLat).lat);
    return true;
  }

  /** Whether a place in a rectangle may match. */
  meets(west: number, south: number, east: number, north: number): boolean {
    for (const window of this.windows) if (!window.meets(west, south, east, north)) return false;
    for (const { center, radius } of this.caps) {
      if (center.leastDistanceTo(west, south, east, north) > radius) return false;
    }
    for (const region of this.regions) {
      if (region.place({ minX: west, minY: south, maxX: east, maxY: north }) === 'outside')
        return false;
    }
    return true;
  }

  /** Whether every place in a rectangle matches. */
  covers(west: number, south: number, east: number, north: number): boolean {
    for (const window of this.windows) if (!window.covers(west, south, east, north)) return false;
    for (const { antipode, radius } of this.caps) {
      const furthest = HALF_WAY_ROUND - antipode.leastDistanceTo(west, south, east, north);
      if (furthest + ANTIPODE_ERROR > radius) return false;
    }
    for (const region of this.regions) {
      if (region.place({ minX: west, minY: south, maxX: east, maxY: north }) !== 'inside')
        return false;
    }
    return true;
  }

  /** Writes the position of each key that matches, and returns how many do. */
  filter(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    matches: Uint16Array,
  ): number {
    for (let key = 0; key < count; key++) matches[key] = key;
    let found = count;
    for (const window of this.windows) {
      const candidates = found;
      found = 0;
      for (let at = 0; at < candidates; at++) {
        const key = (matches[found] = matches[at]);
        found += window.holds(lanes[start + key], lanes[start + stride + key]);
      }
    }
    for (const { center, radius } of this.caps) {
      const candidates = found;
      found = 0;
      for (let at = 0; at < candidates; at++) {
        const key = (matches[found] = matches[at]);
        found += +(center.distanceTo(lanes[start + key], lanes[start + stride + key]) <= radius);
      }
    }
    for (const region of this.regions) {
      const candidates = found;
      found = 0;
      for (let at = 0; at < candidates; at++) {
        const key = (matches[found] = matches[at]);
        found += +region.holds(lanes[start + key], lanes[start + stride + key]);
      }
    }
    return found;
  }

  /** Writes the distance from the origin to each key, as `<->` gives it. */
  measure(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    distances: Float64Array,
  ): void {
    const { origin } = this;
    for (let key = 0; key < count; key++) {
      distances[key] = origin.distanceTo(lanes[start + key], lanes[start + stride + key]);
    }
  }

  private prepare({ operandType }: ScanCondition, operand: unknown): Window {
    if (operandType.name === lnglat.name) return windowAt(operand as LngLat);
    if (operandType.name === lnglatbox.name) return new Window(operand as LngLatBox);
    const region = regionSourceOf(operandType)?.region(operand, true);
    if (region) {
      this.regions.push(region);
      return windowOver(region.bounds);
    }
    const circle = operand as LngLatCircle;
    const center = new Origin(circle.center.lng, circle.center.lat);
    this.caps.push({ center, antipode: center.antipode(), radius: circle.radius });
    return windowAround(circle);
  }
}
