import {
  bool,
  float8,
  type CastDefinition,
  type FunctionDefinition,
  type OperatorDefinition,
} from '@coppice/core';
import { asPoint, checkedPlace, greatCircleDistance, lnglat, placeAt } from '../earth/lnglat';
import { checkedCircle, checkedWindow, lnglatbox, lnglatcircle } from '../earth/regions';
import { Window, windowAt } from '../earth/window';
import { point } from '../point';
import { cast, castFunctions, containment, distances, operators, routine } from './declare';

/** The operators of places on Earth. */
export function earthOperators(): OperatorDefinition[] {
  return [
    ...operators(
      [lnglat, lnglat, bool],
      ['~=', 'lnglat_same', (a, b) => windowAt(b).holds(a.lng, a.lat) === 1, { commutator: '~=' }],
    ),
    ...distances([lnglat, lnglat], ['lnglat_distance'], greatCircleDistance),
    ...containment(
      [lnglatbox, lnglat],
      ['lnglatbox_contain', 'lnglat_in_box'],
      (window, { lng, lat }) => new Window(window).holds(lng, lat) === 1,
    ),
    ...containment(
      [lnglatcircle, lnglat],
      ['lnglatcircle_contain', 'lnglat_in_circle'],
      ({ center, radius }, place) => greatCircleDistance(center, place) <= radius,
    ),
  ];
}

/** The casts between places and points, whose `x` is the longitude. */
export function earthCasts(): CastDefinition[] {
  return [cast([point, lnglat], placeAt), cast([lnglat, point], asPoint)];
}

/** The constructors and parts of places and regions. */
export function earthFunctions(): FunctionDefinition[] {
  return [
    ...castFunctions(earthCasts()),
    routine('lnglat', [float8, float8], lnglat, checkedPlace),
    routine('lnglatbox', [float8, float8, float8, float8], lnglatbox, checkedWindow),
    routine('lnglatcircle', [lnglat, float8], lnglatcircle, (center, radius) =>
      checkedCircle({ center, radius }),
    ),
    routine('longitude', [lnglat], float8, (place) => place.lng),
    routine('latitude', [lnglat], float8, (place) => place.lat),
  ];
}
