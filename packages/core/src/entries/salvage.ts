/**
 * Saving what is left of a damaged database.
 *
 * @module @coppice/core/salvage
 */
export type { SalvagedTable, SalvageOptions, SalvageReport } from '../database/salvage/salvage';
export { salvage } from '../node';
