import { definePlugin, type Plugin } from '@coppice/core';
import { box } from './box';
import { circle } from './circle';
import { classes } from './classes';
import { lnglat } from './earth/lnglat';
import { lnglatbox, lnglatcircle } from './earth/regions';
import { boxOperators } from './operators/box-operators';
import { circleOperators } from './operators/circle-operators';
import { earthCasts, earthFunctions, earthOperators } from './operators/earth-operators';
import { shapeCasts, shapeFunctions } from './operators/functions';
import { pointOperators } from './operators/point-operators';
import { polygonOperators } from './operators/polygon-operators';
import { point } from './point';
import { polygon } from './polygon';

/** The geometric types, with their operators, functions, casts and operator classes. */
export const geo: Plugin = /* @__PURE__ */ declareGeo();

function declareGeo(): Plugin {
  return definePlugin({
    name: 'geo',
    types: [point, box, circle, polygon, lnglat, lnglatbox, lnglatcircle],
    operators: [
      ...pointOperators(),
      ...boxOperators(),
      ...circleOperators(),
      ...polygonOperators(),
      ...earthOperators(),
    ],
    functions: [...shapeFunctions(), ...earthFunctions()],
    casts: [...shapeCasts(), ...earthCasts()],
    classes,
  });
}
