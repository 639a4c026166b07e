import { definePlugin, type Plugin } from '@coppice/core';
import { geo } from '@coppice/types-geo';
import { geometryCasts, readingFunctions, writingFunctions } from './functions/forms';
import { lacking } from './functions/lacking';
import { makingAggregates, makingFunctions } from './functions/making';
import { measureFunctions } from './functions/measures';
import { partFunctions } from './functions/parts';
import { relationFunctions } from './functions/relations';
import { geometry } from './geometry';
import { geometryOps } from './gist/geometry-ops';
import { geometryOperators } from './operators';

/** The type `geometry` with its operators, its class and PostGIS's functions. It brings `geo`. */
export const geometries: Plugin = /* @__PURE__ */ declareGeometries();

function declareGeometries(): Plugin {
  return definePlugin({
    name: 'geometries',
    yields: true,
    includes: [geo],
    extensions: ['postgis'],
    lacks: lacking(),
    types: [geometry],
    operators: geometryOperators(),
    functions: [
      ...makingFunctions(),
      ...readingFunctions(),
      ...writingFunctions(),
      ...partFunctions(),
      ...measureFunctions(),
      ...relationFunctions(),
    ],
    aggregates: makingAggregates(),
    casts: geometryCasts(),
    classes: [geometryOps()],
  });
}
