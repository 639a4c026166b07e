/**
 * Helpers for the authors of types, functions and operators.
 *
 * @module @coppice/core/authoring
 */

// Text forms and errors
export { show } from '../base/error';
export { isSpace, trimSpace } from '../base/whitespace';
export { formatFloat8, parseFloat8 } from '../library/scalars/float-text';
export { Printable } from '../library/scalars/printable';

// Orders and hashes
export { declareComparisons } from '../contracts/plugin/comparisons';
export { combineHashes, extendHash, hashBytes } from '../contracts/types/hash';
export { actualTypeOf, baseOf, comparatorOf } from '../contracts/types/type';
export { compareFloats, hashFloat } from '../library/scalars/floats';
export { compareText } from '../library/scalars/text';

// Functions and operators
export {
  cast as declareCast,
  func as declareFunction,
  operator as declareOperator,
  setFunc as declareSetFunction,
} from '../library/scalars/declare';
export { compileRegex } from '../library/regex/regex';
export { toJsonText } from '../library/functions/to-json';

// Signatures and calls
export { bindFunction, parametersOf } from '../contracts/plugin/function';
export { isPattern, matchSignature } from '../contracts/types/type-pattern';

// What expressions mean, for a language over Coppice
export { findConversion, throughText, type Conversion } from '../tables/expression/cast';
export {
  compileOperation,
  type CallOperation,
  type Evaluator,
  type Operation,
} from '../tables/expression/operations';
