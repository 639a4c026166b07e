import type { GinClass } from '@coppice/am-gin';
import { int4, text } from '@coppice/core';
import { demandOf, indexedTrigrams, searchOperators, type Demand } from './demand';

/** Lists the rows that have each trigram. */
export function ginClass(): GinClass<string, number, Demand> {
  return {
    name: 'gin_trgm_ops',
    description: 'The trigrams of text: substrings, patterns and similarity.',
    method: 'gin',
    type: text,
    operators: searchOperators(),
    storage: int4,
    supportFunctions: {
      1: 'btint4cmp',
      2: 'gin_extract_value_trgm',
      3: 'gin_extract_query_trgm',
      4: 'gin_trgm_consistent',
    },
    bind: ({ settings }) => ({
      storage: int4,
      extractValue: indexedTrigrams,
      extractQuery: ({ operator, operand }) => demandOf(operator, operand as string, settings),
      consistent: (present, { admits }) => (admits?.(present) ?? true) && 'maybe',
    }),
  };
}
