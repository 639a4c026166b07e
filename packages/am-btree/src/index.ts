/**
 * The B-tree: order and uniqueness for any ordered type.
 *
 * @module @coppice/am-btree
 */
export { btree } from './method';
export { defineBtreeClass, type BtreeClass, type BtreeComparison } from './opclass';
