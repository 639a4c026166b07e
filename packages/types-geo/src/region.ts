// How another package's type becomes something that places and points can be searched in.
import type { Type } from '@coppice/core';
import type { Box } from './shapes';

/** Where a box lies in a {@link Region}. It is never wrong to say `across`. */
export type Placement = 'inside' | 'outside' | 'across';

/** A part of the plane, ready for many tests. For places, x is the longitude and y the latitude. */
export interface Region {
  /** A box that holds it. That of an empty region is inside out. */
  readonly bounds: Box;
  /** Whether it holds a point, exactly as the operator `<@` says. */
  holds(x: number, y: number): boolean;
  /** Whether it holds all the points of a box, or none. */
  place(box: Box): Placement;
}

/**
 * The hook of a type whose values are regions. If its plugin declares `point <@ type` or
 * `lnglat <@ type`, every class for points or places searches by that operator.
 */
export interface RegionSource<Value> {
  /** Prepares a value, once for each search. `isOnEarth` is true in a search of places. */
  region(value: Value, isOnEarth: boolean): Region;
}

/** Any GeoJSON geometry, as `@coppice/types-geometry` reads it. */
export type GeoJsonShape =
  | { readonly type: string; readonly coordinates: readonly unknown[] }
  | { readonly type: string; readonly geometries: readonly unknown[] };

/** A type as a source of regions, if it is one. */
export function regionSourceOf(type: Type): RegionSource<unknown> | undefined {
  return 'region' in type ? (type as RegionSource<unknown>) : undefined;
}

/** What the classes for points and places serve beyond the operators that they list. */
export function servesRegions(operator: string, operandType: Type): boolean {
  return operator === '<@' && regionSourceOf(operandType) !== undefined;
}
