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
} from '../contracts/am/access-method';
export { copyFloats, scatterFloats } from '../contracts/am/copy-floats';
export { estimateCost, type Cost, type CostModel, type CostQuery } from '../contracts/am/cost';
export { Hits, NULL_DISTANCE, UNSURE } from '../contracts/am/hits';
export { guardHook, hookError, missingHooks } from '../contracts/am/hook-error';
export type { IndexNode } from '../contracts/am/index-node';
export { writeKeys, type KeyLanes, type RunSearch } from '../contracts/am/key-lanes';
export { NearestKeys } from '../contracts/am/nearest-keys';
export { NearestQueue } from '../contracts/am/nearest-queue';
export { offerClasses } from '../contracts/am/offered-classes';
export { editPage, withPageEdits, type RecordHooks } from '../contracts/am/page-edit';
export { Prefetcher } from '../contracts/am/prefetcher';
export type { NullTest, ScanCondition, Scanner, ScanShape } from '../contracts/am/scan';
export {
  RecordSorter,
  RowSorter,
  type RecordComparator,
  type RowComparator,
} from '../contracts/am/sort';
export type { SortRoom } from '../contracts/am/sort-buffer';
export { KeySorter, sortedOrder } from '../contracts/am/sort-keys';
export {
  BOOKMARK_SIZE,
  vacuumAtOnce,
  type Bookmark,
  type VacuumResult,
  type VacuumStep,
} from '../contracts/am/vacuum-step';
export { copyBytes } from '../base/byte-writer';
export type { Spill } from '../storage/file';
export { PAGE_HEADER_SIZE, PAGE_SIZE, type Page, type PageViews } from '../storage/page';
export type { PageStore, Redoer } from '../storage/page-store';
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
} from '../storage/slotted-page';
