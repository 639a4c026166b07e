import {
  anyelement,
  bool,
  int4,
  int8,
  type AggregateDefinition,
  type FunctionDefinition,
  type TypePattern,
  type TypeRef,
} from '@coppice/core';
import { extendHash } from '@coppice/core/authoring';
import type { Bounds } from '../algebra/bounds';
import { coalesce, comparePieces } from '../algebra/combinations';
import { piecesOf } from '../algebra/relations';
import { anymultirange, anyrange, rulesOf } from '../types/patterns';
import { Multirange } from '../values/multirange';
import type { Range } from '../values/range';
import type { ValueSet } from '../values/value-set';
import { nounOf } from './operators';

const ACCESSORS: readonly (readonly [string, TypeRef, (set: ValueSet) => unknown])[] = [
  ['lower', anyelement, (set) => set.lower],
  ['upper', anyelement, (set) => set.upper],
  ['isempty', bool, (set) => set.isEmpty],
  ['empty', bool, (set) => set.isEmpty],
  ['non_empty', bool, (set) => !set.isEmpty],
  ['lower_inc', bool, (set) => set.lowerInclusive],
  ['upper_inc', bool, (set) => set.upperInclusive],
  ['lower_inf', bool, (set) => set.lowerInfinite],
  ['upper_inf', bool, (set) => set.upperInfinite],
];

function sharedFunctions(set: TypePattern): FunctionDefinition[] {
  const noun = nounOf(set);
  return [
    ...ACCESSORS.map(([name, returns, call]) => ({ name, parameters: [set], returns, call })),
    {
      name: `${noun}_cmp`,
      parameters: [set, set],
      returns: int4,
      bind({ argumentTypes }) {
        const rules = rulesOf(argumentTypes[0]);
        return (a: ValueSet, b: ValueSet) =>
          Math.sign(comparePieces(rules, piecesOf(a), piecesOf(b)));
      },
    },
    {
      name: `hash_${noun}`,
      parameters: [set],
      returns: int4,
      bind: ({ argumentTypes }) => argumentTypes[0].hash,
    },
    {
      name: `hash_${noun}_extended`,
      parameters: [set, int8],
      returns: int8,
      bind:
        ({ argumentTypes }) =>
        (value: unknown, seed: bigint) =>
          extendHash(argumentTypes[0].hash(value), seed),
    },
  ];
}

/** The functions of all range and multirange types, beyond those of their operators. */
export function rangeFunctions(): FunctionDefinition[] {
  return [
    ...sharedFunctions(anyrange),
    ...sharedFunctions(anymultirange),
    {
      name: 'range_merge',
      parameters: [anyrange, anyrange],
      returns: anyrange,
      call: (a: Range, b: Range) => a.merge(b),
    },
    {
      name: 'range_merge',
      parameters: [anymultirange],
      returns: anyrange,
      call: (multirange: Multirange) => multirange.merge(),
    },
    {
      name: 'multirange',
      parameters: [anyrange],
      returns: anymultirange,
      call: (range: Range) => new Multirange(range.rules, piecesOf(range)),
    },
    {
      name: 'unnest',
      parameters: [anymultirange],
      returns: anyrange,
      returnsSet: true,
      call: (multirange: Multirange) => multirange.ranges,
    },
  ];
}

/** `range_agg` and `range_intersect_agg`, of ranges and of multiranges. */
export function rangeAggregates(): AggregateDefinition[] {
  return [anyrange, anymultirange].flatMap((set): AggregateDefinition[] => [
    {
      name: 'range_agg',
      parameters: [set],
      returns: anymultirange,
      start({ argumentTypes }) {
        const rules = rulesOf(argumentTypes[0]);
        const ranges: Bounds[] = [];
        return {
          add(value: ValueSet) {
            for (const piece of piecesOf(value)) ranges.push(piece);
          },
          result: () => new Multirange(rules, coalesce(rules, ranges)),
        };
      },
    },
    {
      name: 'range_intersect_agg',
      parameters: [set],
      returns: set,
      start() {
        let common: Range | Multirange | undefined;
        return {
          add(value: Range) {
            common = common?.intersection(value) ?? value;
          },
          result: () => common,
        };
      },
    },
  ]);
}
