/**
 * GiST: balanced search trees for any type, and classes for ordered scalars.
 *
 * @module @coppice/am-gist
 */
export { gist } from './method';
export type {
  GistBatchHooks,
  GistBinder,
  GistClass,
  GistPlainHooks,
  GistQuery,
  GistRun,
  GistSearch,
  GistStorage,
  GistVerdict,
} from './opclass';
