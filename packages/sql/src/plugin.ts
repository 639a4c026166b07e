import { catalog } from '@coppice/catalog';
import {
  collations,
  datetimes,
  numerics,
  standardFunctions,
  type ObjectKind,
  type Plugin,
} from '@coppice/core';
import { enums } from '@coppice/types-enum';
import { ranges } from '@coppice/types-range';
import { inertTableOptions } from './ddl/options';
import { systemViews } from './deparse/views';
import { sqlAggregates } from './functions/aggregates';
import { anyTextFunctions, anyTextOperators } from './functions/any-text';
import { introspectionFunctions } from './functions/introspection';
import { jsonAggregates, jsonFunctions } from './functions/json';
import { orderedSetAggregates } from './functions/ordered-sets';
import { rowOperators } from './functions/rows';
import { sizeFunctions } from './functions/sizes';
import { stateFunctions } from './functions/state';
import { syntaxFunctions } from './functions/syntax';
import { classKind, familyKind } from './objects/classes';
import { methodKind } from './objects/methods';
import { castKind, operatorKind } from './objects/operators';
import { routineKind } from './objects/routines';
import { baseTypeKind, compositeKind, domainKind, shellKind } from './objects/types';
import { bindRoutine } from './session/run-routine';
import { moneyDeclarations } from './types/money';
import { objectNameTypes } from './types/object-names';
import { sqlPatterns } from './types/patterns';
import { cstring, internal, unknown, voidType } from './types/pseudo-types';
import { varbit } from './types/varbit';

/**
 * What SQL needs in a database: its functions, and the kinds of object that it defines. It brings
 * the catalog, enums, ranges and core's scalar plugins. A database that SQL has defined things in
 * needs it to open, but needs the parser only to run statements.
 */
export const sql: Plugin = /* @__PURE__ */ declareSql();

function declareSql(): Plugin {
  const [names, money] = [objectNameTypes(), moneyDeclarations()];
  const types = [shellKind, compositeKind, domainKind, baseTypeKind];
  return {
    name: 'sql',
    includes: [numerics, datetimes, collations, standardFunctions, catalog, enums, ranges],
    casts: [...names.casts, ...money.casts],
    virtualTables: systemViews(),
    types: [...names.types, ...money.types, varbit, unknown, voidType, cstring, internal],
    patterns: sqlPatterns(),
    functions: [
      ...syntaxFunctions(),
      ...anyTextFunctions(),
      ...jsonFunctions(),
      ...stateFunctions(),
      ...introspectionFunctions(),
      ...sizeFunctions(),
    ],
    operators: [...anyTextOperators(), ...rowOperators(), ...money.operators],
    aggregates: [...sqlAggregates(), ...jsonAggregates(), ...orderedSetAggregates()],
    tableOptions: inertTableOptions(),
    objectKinds: [
      ...types,
      routineKind(bindRoutine),
      operatorKind,
      castKind,
      methodKind,
      familyKind,
      classKind,
    ] as ObjectKind[],
  };
}
