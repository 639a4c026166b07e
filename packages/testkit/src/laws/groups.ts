import type { Comparator } from '@coppice/core';
import fc from 'fast-check';

// A few values drawn at random are seldom alike, and many faults show only between values that are.

const POOL_SIZE = 1000;

/** Many values to pick groups from, in order if there is one. */
export function poolOf(
  values: fc.Arbitrary<unknown>,
  seed: number,
  compare: Comparator | undefined,
): unknown[] {
  const pool = fc.sample(values, { seed, numRuns: POOL_SIZE });
  return compare ? pool.sort(compare) : pool;
}

/** Any of these items, each as likely as the next. */
export function anyOf<Item>(items: readonly Item[]): fc.Arbitrary<Item> {
  return fc.noBias(fc.nat(items.length - 1)).map((at) => items[at]);
}

/** Up to `count` values that stand side by side in a pool. */
export function neighboursIn(pool: readonly unknown[], count: number): fc.Arbitrary<unknown[]> {
  return anyOf([...pool.keys()]).map((at) => pool.slice(at, at + count));
}

/** Cases that shrink by losing halves, quarters and so on of their values, and in no other way. */
export class Thinning<
  Case extends { readonly values: readonly unknown[] },
> extends fc.Arbitrary<Case> {
  constructor(private readonly cases: fc.Arbitrary<Case>) {
    super();
  }

  generate(random: fc.Random): fc.Value<Case> {
    return new fc.Value(this.cases.generate(random, undefined).value, undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is Case {
    return false;
  }

  shrink(sample: Case): fc.Stream<fc.Value<Case>> {
    return fc
      .stream(thinned(sample.values))
      .map((values) => new fc.Value({ ...sample, values }, undefined));
  }
}

function* thinned(values: readonly unknown[]): Generator<unknown[]> {
  for (let size = values.length >> 1; size > 0; size >>= 1) {
    for (let start = 0; start < values.length; start += size) yield values.toSpliced(start, size);
  }
}
