import {
  CoppiceError,
  defineType,
  SqlState,
  type ByteReader,
  type ByteWriter,
  type Type,
} from '@coppice/core';
import type { GeoJsonShape } from '../region';
import type { Point } from '../shapes';
import { earthStatistics } from '../statistics/earth-statistics';
import { formatPoint, ShapeReader } from '../text-form';
import type {
  GeoJsonPoint,
  LngLat,
  LngLatBoxInput,
  LngLatCircleInput,
  LngLatInput,
} from './places';
import { Origin } from './sphere';

/** The operators of an `lnglat` column, each with the operands that it takes. */
export interface LngLatOperands {
  /** Is the same place. */
  '~=': LngLatInput;
  /** Lies in the window, within `radius` metres of `center`, or (with `geometries`) in the shape. */
  '<@': LngLatBoxInput | LngLatCircleInput | GeoJsonShape;
  /** The great-circle distance, in metres. */
  '<->': LngLatInput;
}

/** A place on Earth: `{ lng, lat }`, a GeoJSON point, or the text `(lng,lat)`. */
export const lnglat: Type<LngLat, LngLatInput, LngLatOperands> = /* @__PURE__ */ defineType({
  name: 'lnglat',
  description: 'A place on Earth: { lng, lat } in degrees, or a GeoJSON point.',
  category: 'G',
  width: 16,
  parse(text) {
    const reader = new ShapeReader(text, 'lnglat', '(10.75,59.91), longitude first');
    return placeAt(reader.finish(reader.point()));
  },
  format: (place, settings) => formatPoint(asPoint(place), settings),
  accepts: isPlace,
  from: copyPlace,
  encode: writePlace,
  decode: readPlace,
  receive: (from) => copyPlace(readPlace(from)),
  statistics: earthStatistics,
});

/** The great-circle distance between two places in metres, as `<->` gives it. */
export function greatCircleDistance(a: LngLat, b: LngLat): number {
  return new Origin(a.lng, a.lat).distanceTo(b.lng, b.lat);
}

/** Whether an input has the shape of a place or of a GeoJSON point. */
export function isPlace(input: unknown): input is LngLat | GeoJsonPoint {
  const candidate = input as LngLat & GeoJsonPoint;
  if (typeof candidate?.lng === 'number') return typeof candidate.lat === 'number';
  return (
    candidate?.type === 'Point' &&
    typeof candidate.coordinates?.[0] === 'number' &&
    typeof candidate.coordinates[1] === 'number'
  );
}

/** Checks and copies what {@link isPlace} took. */
export function copyPlace(input: LngLat | GeoJsonPoint): LngLat {
  const { lng, lat } = input as LngLat;
  if (typeof lng === 'number') return checkedPlace(lng, lat);
  const { coordinates } = input as GeoJsonPoint;
  return checkedPlace(coordinates[0], coordinates[1]);
}

/** The place with these coordinates, which must be in range. */
export function checkedPlace(lng: number, lat: number): LngLat {
  checkLatitude(lat);
  if (Math.abs(lng) <= 180) return { lng, lat };
  throw new CoppiceError(SqlState.numericOutOfRange, `longitude ${lng} is out of range`, {
    detail: 'Valid longitudes are between -180 and 180.',
  });
}

/** Refuses a latitude beyond the poles. */
export function checkLatitude(lat: number): void {
  if (Math.abs(lat) <= 90) return;
  const guess = Number.isFinite(lat) ? '; longitude and latitude may be swapped' : '';
  throw new CoppiceError(SqlState.numericOutOfRange, `latitude ${lat} is out of range${guess}`, {
    detail: 'Valid latitudes are between -90 and 90.',
    hint: 'In text and in GeoJSON, the longitude comes first.',
  });
}

/** The place whose longitude is `x` and whose latitude is `y`. */
export function placeAt({ x, y }: Point): LngLat {
  return checkedPlace(x, y);
}

/** The inverse of {@link placeAt}. */
export function asPoint({ lng, lat }: LngLat): Point {
  return { x: lng, y: lat };
}

/** Appends a place's stored form. */
export function writePlace({ lng, lat }: LngLat, out: ByteWriter): void {
  out.f64(lng).f64(lat);
}

/** Reads a place's stored form. */
export function readPlace(from: ByteReader): LngLat {
  return { lng: from.f64(), lat: from.f64() };
}
