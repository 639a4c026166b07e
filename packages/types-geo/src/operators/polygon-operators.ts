import { int4, type OperatorDefinition } from '@coppice/core';
import { beyondRadius, circle } from '../circle';
import { meanCircle } from '../conversions';
import { point } from '../point';
import { polygon } from '../polygon';
import {
  polygonDistance,
  polygonHoldsPoint,
  polygonPointDistance,
  polygonPositions,
} from '../polygon-relations';
import { containment, distances, positions, prefix } from './declare';

/** The operators of polygons, among themselves and with points and circles. */
export function polygonOperators(): OperatorDefinition[] {
  return [
    ...positions(polygon, 'poly', polygonPositions()),
    ...containment([polygon, point], ['poly_contain_pt', 'pt_contained_poly'], polygonHoldsPoint),
    ...distances([polygon, point], ['dist_polyp', 'dist_ppoly'], polygonPointDistance),
    ...distances([polygon, polygon], ['poly_distance'], polygonDistance),
    ...distances([polygon, circle], ['dist_polyc', 'dist_cpoly'], (a, { center, radius }) =>
      beyondRadius(polygonPointDistance(a, center), radius),
    ),
    prefix('@@', 'poly_center', [polygon, point], (a) => meanCircle(a).center),
    prefix('#', 'poly_npoints', [polygon, int4], (a) => a.points.length),
  ];
}
