/**
 * The hash index: equality on values of any length.
 *
 * @module @coppice/am-hash
 */
export { hashIndex } from './method';
export type { HashClass } from './opclass';
