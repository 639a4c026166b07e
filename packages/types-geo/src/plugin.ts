import { definePlugin, type Plugin } from '@coppice/core';
import { box } from './box';
import { classes } from './classes';
import { boxOperators } from './operators/box-operators';
import { pointOperators } from './operators/point-operators';
import { point } from './point';

/** The geometric types, with their operators, functions, casts and operator classes. */
export const geo: Plugin = /* @__PURE__ */ declareGeo();

function declareGeo(): Plugin {
  return definePlugin({
    name: 'geo',
    types: [point, box],
    operators: [...pointOperators(), ...boxOperators()],
    classes,
  });
}
