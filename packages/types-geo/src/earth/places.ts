import { CoppiceError, SqlState } from '@coppice/core';
import { show } from '@coppice/core/authoring';

/** A place on Earth, in degrees. */
export interface LngLat {
  /** Its longitude, from -180 (west) to 180 (east). */
  readonly lng: number;
  /** Its latitude, from -90 (south) to 90 (north). */
  readonly lat: number;
}

/**
 * The places between two meridians and two parallels, edges included.
 *
 * It runs eastwards from `west` to `east`, so it crosses the antimeridian if `west` is the greater.
 * Longitudes beyond 180, as a panned map gives them, wrap round.
 */
export interface LngLatBox {
  /** The longitude of its western edge. */
  readonly west: number;
  /** The latitude of its southern edge. */
  readonly south: number;
  /** The longitude of its eastern edge. */
  readonly east: number;
  /** The latitude of its northern edge. */
  readonly north: number;
}

/** The places within some distance of one, rim included. */
export interface LngLatCircle {
  /** The place in the middle. */
  readonly center: LngLat;
  /** The distance over the surface, in metres. */
  readonly radius: number;
}

/** A GeoJSON `Point` geometry. */
export interface GeoJsonPoint {
  /** What kind of geometry it is. */
  readonly type: 'Point';
  /** Longitude, then latitude. An altitude after them is not kept. */
  readonly coordinates: readonly number[];
}

/** What a program may pass for a place. */
export type LngLatInput = LngLat | GeoJsonPoint | string;

/** What a program may pass for a window: also a GeoJSON `bbox`, `[west, south, east, north]`. */
export type LngLatBoxInput = LngLatBox | readonly number[] | string;

/** What a program may pass for a circle on Earth. */
export type LngLatCircleInput =
  { readonly center: LngLat | GeoJsonPoint; readonly radius: number } | string;

/** A place as a GeoJSON `Point` geometry. Anything else, such as a `point`, is error 42804. */
export function toGeoJson(place: LngLat): { type: 'Point'; coordinates: [number, number] } {
  const { lng, lat } = Object(place) as LngLat;
  if (Number.isFinite(lng) && Number.isFinite(lat))
    return { type: 'Point', coordinates: [lng, lat] };
  throw new CoppiceError(SqlState.datatypeMismatch, `toGeoJson takes a place, not ${show(place)}`, {
    hint: 'A place has "lng" and "lat". If a point is in degrees, pass { lng: x, lat: y }.',
  });
}
