/**
 * SP-GiST: space-partitioned trees, and a radix tree for text.
 *
 * @module @coppice/am-spgist
 */
export type {
  SpgistBatchClass,
  SpgistBatchConfig,
  SpgistBatchHooks,
  SpgistChoice,
  SpgistClass,
  SpgistClassBase,
  SpgistCodec,
  SpgistCondition,
  SpgistConfig,
  SpgistKeys,
  SpgistQuery,
  SpgistSearch,
  SpgistSplit,
  SpgistTuple,
  SpgistVisit,
  SpgistVisits,
} from './opclass';
export { spgist } from './plugin';
