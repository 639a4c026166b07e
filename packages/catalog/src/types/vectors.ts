import { defineType, int2, type Comparisons, type Type } from '@coppice/core';
import { oid } from './oid';

/** A type whose values are lists of numbers, written with spaces between them. */
export type VectorType = Type<
  readonly number[],
  readonly number[] | string,
  Comparisons<readonly number[] | string>,
  number[]
>;

/** A list of OIDs, such as a function's parameter types. Shorter lists sort first. */
export const oidvector: VectorType = /* @__PURE__ */ defineVector(oid, {
  oid: 30,
  arrayOid: 1013,
  compare: (a, b) => a.length - b.length || compareItems(a, b),
});

/** A list of small integers, such as an index's column numbers. */
export const int2vector: VectorType = /* @__PURE__ */ defineVector(int2, {
  oid: 22,
  arrayOid: 1006,
  compare: (a, b) => compareItems(a, b) || a.length - b.length,
});

function compareItems(a: readonly number[], b: readonly number[]): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) if (a[at] !== b[at]) return a[at] - b[at];
  return 0;
}

function defineVector(
  item: Type<number>,
  own: Required<Pick<VectorType, 'oid' | 'arrayOid' | 'compare'>>,
): VectorType {
  type Input = readonly number[] | string;
  return defineType<readonly number[], Input, Comparisons<Input>, number[]>({
    ...own,
    name: `${item.name}vector`,
    description: `A list of ${item.name} values.`,
    category: 'A',
    parts: [item],
    parse: (text) => (text.match(/\S+/g) ?? []).map((word) => item.parse(word)),
    format: (value) => value.join(' '),
    accepts: Array.isArray,
    from: (input: readonly unknown[]) => Array.from(input, (each) => item.input(each)),
    present: (value) => [...value],
    encode(value, out) {
      for (const each of value) item.encode(each, out);
    },
    decode(from, length) {
      const items = [];
      const end = from.position + length;
      while (from.position < end) items.push(item.decode(from, end - from.position));
      return items;
    },
  });
}
