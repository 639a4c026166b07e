import { bool, definePlugin, type ObjectKind, type Plugin } from '@coppice/core';
import { declareComparisons } from '@coppice/core/authoring';
import { enumKind } from './enum-kind';
import { anyenum, enumFunctions } from './functions';

/** Lets a database keep enums, and brings their comparisons and functions. */
export const enums: Plugin = /* @__PURE__ */ (() =>
  definePlugin({
    name: 'enums',
    patterns: [anyenum],
    operators: declareComparisons(anyenum, 'enum_', bool),
    functions: enumFunctions(),
    objectKinds: [enumKind as ObjectKind],
  }))();
