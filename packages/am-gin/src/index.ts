/**
 * GIN: an inverted index for values that are made of keys, such as arrays, documents and text.
 *
 * @module @coppice/am-gin
 */
export { gin } from './method';
export type {
  GinBinder,
  GinClass,
  GinCondition,
  GinHooks,
  GinQuery,
  GinRange,
  GinVerdict,
} from './opclass';
