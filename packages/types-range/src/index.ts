/**
 * Ranges and multiranges: immutable values, column types, and their index classes.
 *
 * @module @coppice/types-range
 */

// The built-in types
export {
  datemultirange,
  daterange,
  int4multirange,
  int4range,
  int8multirange,
  int8range,
  nummultirange,
  numrange,
  tsmultirange,
  tsrange,
  tstzmultirange,
  tstzrange,
  type MultirangeOf,
  type RangeOf,
} from './built-in';
export { ranges } from './plugin';

// Values
export type { Bounds } from './algebra/bounds';
export { Multirange } from './values/multirange';
export type { MultirangeInput } from './values/multirange-input';
export { Range } from './values/range';
export type { Brackets, RangeFields, RangeInput } from './values/range-input';
export type { RangeOperand, ValueSet } from './values/value-set';

// Range types of one's own
export { halfOpen, type RangeRules } from './algebra/bounds';
export { defineRange, type DefinedRange, type RangeDefinition } from './define-range';
export { createRange, type StoredRangeDefinition } from './stored-ranges';
export { anymultirange, anyrange } from './types/patterns';
export type { RangeHooks, RangeNames } from './types/range-rules';
export type { MultirangeType, RangeSupport, RangeType, SetOperands } from './types/range-types';
