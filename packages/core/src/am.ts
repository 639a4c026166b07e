/**
 * What the authors of access methods and operator classes share.
 *
 * @module @coppice/core/am
 */
export {
  defineAccessMethod,
  type AccessMethod,
  type BuildResult,
  type Capabilities,
  type Checker,
  type IndexColumn,
  type IndexContext,
  type KeyRun,
  type KeyStream,
  type VacuumResult,
} from './am/access-method';
export { copyFloats, scatterFloats } from './am/copy-floats';
export { estimateCost, type Cost, type CostModel, type CostQuery } from './am/cost';
export { Hits, NULL_DISTANCE, UNSURE } from './am/hits';
export { guardHook, hookError, missingHooks } from './am/hook-error';
export type { IndexNode } from './am/index-node';
export { writeKeys, type KeyLanes, type RunSearch } from './am/key-lanes';
export { NearestKeys } from './am/nearest-keys';
export { NearestQueue } from './am/nearest-queue';
export { Prefetcher } from './am/prefetcher';
export type { NullTest, ScanCondition, Scanner, ScanShape } from './am/scan';
export { RecordSorter, RowSorter, type RecordComparator, type RowComparator } from './am/sort';
export type { SortRoom } from './am/sort-buffer';
export { KeySorter, sortedOrder } from './am/sort-keys';
export { copyBytes } from './base/byte-writer';
export type { Spill } from './storage/file';
export { PAGE_HEADER_SIZE, PAGE_SIZE, type Page, type PageViews } from './storage/page';
export type { PageStore, Redoer } from './storage/page-store';
export {
  appendItem,
  checkItems,
  freeSpace,
  insertItem,
  itemCount,
  itemLength,
  itemOffset,
  removeItems,
  resizeItem,
  SLOT_SIZE,
  SLOTTED_CAPACITY,
  SLOTTED_SPECIAL,
} from './storage/slotted-page';
