// Helpers that the main entry point was released with. They belong to `@coppice/core/authoring`.
import * as authoring from './entries/authoring';

/** @deprecated Import it from `@coppice/core/authoring`. */
export const baseOf: typeof authoring.baseOf = authoring.baseOf;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const bindFunction: typeof authoring.bindFunction = authoring.bindFunction;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const combineHashes: typeof authoring.combineHashes = authoring.combineHashes;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const comparatorOf: typeof authoring.comparatorOf = authoring.comparatorOf;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const compareFloats: typeof authoring.compareFloats = authoring.compareFloats;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const compareText: typeof authoring.compareText = authoring.compareText;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const declareComparisons: typeof authoring.declareComparisons = authoring.declareComparisons;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const extendHash: typeof authoring.extendHash = authoring.extendHash;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const formatFloat8: typeof authoring.formatFloat8 = authoring.formatFloat8;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const hashBytes: typeof authoring.hashBytes = authoring.hashBytes;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const hashFloat: typeof authoring.hashFloat = authoring.hashFloat;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const isPattern: typeof authoring.isPattern = authoring.isPattern;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const isSpace: typeof authoring.isSpace = authoring.isSpace;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const matchSignature: typeof authoring.matchSignature = authoring.matchSignature;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const parametersOf: typeof authoring.parametersOf = authoring.parametersOf;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const parseFloat8: typeof authoring.parseFloat8 = authoring.parseFloat8;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const Printable: typeof authoring.Printable = authoring.Printable;
/** @deprecated Import it from `@coppice/core/authoring`. */
export type Printable = authoring.Printable;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const show: typeof authoring.show = authoring.show;

/** @deprecated Import it from `@coppice/core/authoring`. */
export const trimSpace: typeof authoring.trimSpace = authoring.trimSpace;
