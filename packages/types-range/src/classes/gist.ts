import type { GistClass } from '@coppice/am-gist';
import type { OperatorClass, TypePattern } from '@coppice/core';
import type { Shape } from '../algebra/relations';
import { nounOf } from '../declarations/operators';
import { rulesOf } from '../types/patterns';
import type { Cover, RangeCondition } from './cover';
import { batchGistHooks } from './gist-batch';
import { plainGistHooks } from './gist-plain';
import { searchOperators } from './search-operators';

/** GiST's `range_ops` or `multirange_ops`: in the batch form where the bounds have ordinals. */
export function gistClass(indexed: TypePattern): OperatorClass {
  const opclass: GistClass<Shape, Cover, RangeCondition> = {
    name: `${nounOf(indexed)}_ops`,
    description: 'A tree of covering ranges, with empty and unbounded ones apart.',
    method: 'gist',
    type: indexed,
    default: true,
    operators: searchOperators(indexed),
    supportFunctions: {
      1: `${nounOf(indexed)}_gist_consistent`,
      2: 'range_gist_union',
      ...(nounOf(indexed) === 'range' ? {} : ({ 3: 'multirange_gist_compress' } as object)),
      5: 'range_gist_penalty',
      6: 'range_gist_picksplit',
      7: 'range_gist_same',
    },
    bind({ type }) {
      const { ordinal } = rulesOf(type);
      return ordinal ? batchGistHooks(type, ordinal) : plainGistHooks(type);
    },
  };
  return opclass;
}
