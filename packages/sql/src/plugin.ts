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
import { sqlAggregates } from './functions/aggregates';
import { anyTextFunctions, anyTextOperators } from './functions/any-text';
import { introspectionFunctions } from './functions/introspection';
import { jsonAggregate, jsonFunctions } from './functions/json';
import { rowOperators } from './functions/rows';
import { stateFunctions } from './functions/state';
import { syntaxFunctions } from './functions/syntax';
import { classKind, familyKind } from './objects/classes';
import { castKind, operatorKind } from './objects/operators';
import { routineKind } from './objects/routines';
import { baseTypeKind, compositeKind, domainKind, shellKind } from './objects/types';
import { bindRoutine } from './session/run-routine';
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
  const types = [shellKind, compositeKind, domainKind, baseTypeKind];
  return {
    name: 'sql',
    includes: [numerics, datetimes, collations, standardFunctions, catalog, enums, ranges],
    types: [varbit, unknown, voidType, cstring, internal],
    patterns: sqlPatterns(),
    functions: [
      ...syntaxFunctions(),
      ...anyTextFunctions(),
      ...jsonFunctions(),
      ...stateFunctions(),
      ...introspectionFunctions(),
    ],
    operators: [...anyTextOperators(), ...rowOperators()],
    aggregates: [...sqlAggregates(), jsonAggregate()],
    tableOptions: inertTableOptions(),
    objectKinds: [
      ...types,
      routineKind(bindRoutine),
      operatorKind,
      castKind,
      familyKind,
      classKind,
    ] as ObjectKind[],
  };
}
