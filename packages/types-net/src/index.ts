/**
 * `inet` and `cidr`: IPv4 and IPv6 hosts and networks.
 *
 * @module @coppice/types-net
 */
export type { NetworkAddress } from './address';
export { networks } from './plugin';
export { cidr, inet, type NetworkOperands, type NetworkType } from './types';
