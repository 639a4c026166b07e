/**
 * Exact decimals: the type `numeric`, its values, and the plugin `numerics`.
 *
 * @module @coppice/core/decimal
 */
export { Decimal } from '../library/decimal/decimal';
export { numeric, type NumericInput } from '../library/decimal/numeric';
export { numerics } from '../library/decimal/numerics';
