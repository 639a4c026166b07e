import { datetimes, definePlugin, numerics, type ObjectKind, type Plugin } from '@coppice/core';
import { daterange, int4range, int8range, numrange, tsrange, tstzrange } from './built-in';
import { gistClass } from './classes/gist';
import { spgistClass } from './classes/spgist';
import { declareRangeType, supportFunctions } from './declarations/constructors';
import { rangeAggregates, rangeFunctions } from './declarations/functions';
import { rangeOperators } from './declarations/operators';
import { rangeKind } from './stored-ranges';
import { anymultirange, anyrange } from './types/patterns';
import type { RangeType } from './types/range-types';

/**
 * The built-in range and multirange types, and the operators, functions and index classes of all
 * range types. It brings core's `numerics` and `datetimes`.
 */
export const ranges: Plugin = /* @__PURE__ */ makePlugin();

function makePlugin(): Plugin {
  const builtIn = [int4range, int8range, numrange, tsrange, tstzrange, daterange] as RangeType[];
  const declared = builtIn.map(declareRangeType);
  return definePlugin({
    name: 'ranges',
    includes: [numerics, datetimes],
    types: declared.flatMap(({ types = [] }) => types),
    patterns: [anyrange, anymultirange],
    operators: rangeOperators(),
    functions: [
      ...rangeFunctions(),
      ...declared.flatMap(({ functions = [] }) => functions),
      ...builtIn.flatMap(supportFunctions),
    ],
    aggregates: rangeAggregates(),
    casts: declared.flatMap(({ casts = [] }) => casts),
    classes: [gistClass(anyrange), gistClass(anymultirange), spgistClass()],
    objectKinds: [rangeKind('range', {}) as ObjectKind],
  });
}
