// The two kinds of region that places are searched by.
import { CoppiceError, defineType, SqlState, type ByteReader, type Type } from '@coppice/core';
import { formatCircle, formatPoints, ShapeReader } from '../text-form';
import {
  asPoint,
  checkLatitude,
  copyPlace,
  isPlace,
  placeAt,
  readPlace,
  writePlace,
} from './lnglat';
import type {
  LngLatBox,
  LngLatBoxInput,
  LngLatCircle,
  LngLatCircleInput,
  LngLatInput,
} from './places';

/** The operators of an `lnglatbox` or `lnglatcircle` column. */
export interface RegionOperands {
  /** Contains the place. */
  '@>': LngLatInput;
}

/** A window on Earth: `{ west, south, east, north }`, or the text `(west,south),(east,north)`. */
export const lnglatbox: Type<LngLatBox, LngLatBoxInput, RegionOperands> =
  /* @__PURE__ */ defineType({
    name: 'lnglatbox',
    description: 'A window on Earth: { west, south, east, north } in degrees.',
    category: 'G',
    delimiter: ';',
    width: 32,
    parse(text) {
      const reader = new ShapeReader(text, 'lnglatbox', '(west,south),(east,north)');
      const [from, to] = reader.finish(reader.points(2));
      return checkedWindow(from.x, from.y, to.x, to.y);
    },
    format: ({ west, south, east, north }, settings) =>
      formatPoints(
        [asPoint({ lng: west, lat: south }), asPoint({ lng: east, lat: north })],
        settings,
      ),
    accepts(input) {
      const edges = edgesOf(input);
      return edges.length === 4 && edges.findIndex((edge) => typeof edge !== 'number') < 0;
    },
    from: (input) => checkedWindow(...(edgesOf(input) as Edges)),
    encode({ west, south, east, north }, out) {
      out.f64(west).f64(south).f64(east).f64(north);
    },
    decode: (from) => ({
      west: from.f64(),
      south: from.f64(),
      east: from.f64(),
      north: from.f64(),
    }),
    receive: (from) => checkedWindow(from.f64(), from.f64(), from.f64(), from.f64()),
  });

/** A circle on Earth: `{ center, radius }` in metres, or the text `<(lng,lat),radius>`. */
export const lnglatcircle: Type<LngLatCircle, LngLatCircleInput, RegionOperands> =
  /* @__PURE__ */ defineType({
    name: 'lnglatcircle',
    description: 'A circle on Earth: { center: { lng, lat }, radius } with the radius in metres.',
    category: 'G',
    width: 24,
    parse(text) {
      const reader = new ShapeReader(text, 'lnglatcircle', '<(10.75,59.91),5000>');
      const { center, radius } = reader.finish(reader.circle());
      return checkedCircle({ center: placeAt(center), radius });
    },
    format: ({ center, radius }, settings) =>
      formatCircle({ center: asPoint(center), radius }, settings),
    accepts: (input) =>
      typeof (input as LngLatCircle | undefined)?.radius === 'number' &&
      isPlace((input as LngLatCircle).center),
    from: checkedCircle,
    encode({ center, radius }, out) {
      writePlace(center, out);
      out.f64(radius);
    },
    decode: readCircle,
    receive: (from) => checkedCircle(readCircle(from)),
  });

type Edges = [west: number, south: number, east: number, north: number];

function edgesOf(input: unknown): readonly unknown[] {
  if (Array.isArray(input)) return input;
  const { west, south, east, north } = (input ?? {}) as LngLatBox;
  return [west, south, east, north];
}

/** The window with these edges. Its latitudes may come in either order. */
export function checkedWindow(west: number, south: number, east: number, north: number): LngLatBox {
  checkLatitude(south);
  checkLatitude(north);
  if (Number.isFinite(west) && Number.isFinite(east)) {
    return { west, south: Math.min(south, north), east, north: Math.max(south, north) };
  }
  const message = `the longitudes of a window must be finite, but they are ${west} and ${east}`;
  throw new CoppiceError(SqlState.numericOutOfRange, message);
}

/** Checks and copies a circle. */
export function checkedCircle({
  center,
  radius,
}: Exclude<LngLatCircleInput, string>): LngLatCircle {
  if (radius >= 0) return { center: copyPlace(center), radius };
  throw new CoppiceError(SqlState.numericOutOfRange, `radius ${radius} is out of range`, {
    detail: 'A radius is a distance of 0 metres or more.',
  });
}

function readCircle(from: ByteReader): LngLatCircle {
  return { center: readPlace(from), radius: from.f64() };
}
