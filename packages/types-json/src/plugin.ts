import type { Plugin } from '@coppice/core';
import { numerics } from '@coppice/core/decimal';
import { aggregates, buildingFunctions, objectFunctions } from './declarations/building';
import { casts } from './declarations/casts';
import { editingFunctions, editingOperators, stripFunction } from './declarations/editing';
import { JSON_FLAVOUR, JSONB_FLAVOUR } from './declarations/flavours';
import { pathFunctions, pathOperators } from './declarations/paths';
import { eachFunctions, readingFunctions, readingOperators } from './declarations/reading';
import { recordFunctions } from './declarations/records';
import { ginClasses } from './gin/classes';
import { jsonb } from './jsonb';
import { jsonpath } from './jsonpath';

/** `jsonb` and `jsonpath` with their operators, functions and GIN classes, and more functions for `json`. */
export const jsonbs: Plugin = /* @__PURE__ */ declareJsonbs();

function declareJsonbs(): Plugin {
  const flavours = [JSON_FLAVOUR, JSONB_FLAVOUR];
  return {
    name: 'jsonbs',
    yields: true,
    includes: [numerics],
    types: [jsonb, jsonpath],
    casts: casts(),
    operators: [...readingOperators(), ...editingOperators(), ...pathOperators()],
    functions: [
      ...readingFunctions(),
      ...editingFunctions(),
      ...buildingFunctions(),
      ...pathFunctions(),
      ...flavours.flatMap((flavour) => [
        ...eachFunctions(flavour),
        ...objectFunctions(flavour),
        ...recordFunctions(flavour),
        stripFunction(flavour),
      ]),
    ],
    classes: ginClasses(),
    aggregates: flavours.flatMap(aggregates),
  };
}
