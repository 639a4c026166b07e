/**
 * PostgreSQL's functions of text, numbers, arrays and JSON, as the plugin `standardFunctions`, and
 * the two character types that it brings.
 *
 * @module @coppice/core/functions
 */
export { bpchar, varchar } from '../library/functions/characters';
export { standardFunctions } from '../library/functions/standard-functions';
