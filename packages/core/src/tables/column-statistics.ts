import { ByteWriter } from '../base/byte-writer';
import type { Json } from '../base/json';
import { constantValue, toStoredHex } from './expression/constant';
import type { Comparator, Type } from '../contracts/types/type';

/** What `analyze` learnt of a column or an indexed expression. */
export interface ColumnStatistics<Value = unknown> {
  readonly nullShare: number;
  /** The estimated number of distinct values. */
  readonly distinct: number;
  /** The most common values, each with its share of the values that are not NULL. */
  readonly common: readonly (readonly [Value, number])[];
  /** Values at equal steps through the sample: in order, a histogram, if the type has an order. */
  readonly sample: readonly Value[];
  /** The type's own analysis. */
  readonly summary?: Json;
}

/** The same, with its values as hexadecimal stored forms. */
export type StoredStatistics = ColumnStatistics<string>;

const STEPS = 64;
const MOST_COMMON = 16;
const LONGEST_KEPT = 512;

/** Sums up a random sample of a column of `rows` values. */
export function summarize(
  values: readonly unknown[],
  rows: number,
  type: Type,
  compare: Comparator | undefined,
): StoredStatistics {
  const present = values.filter((value) => value !== null);
  const summary = present.length > 0 ? type.statistics?.summarize(present) : undefined;
  const runs = compare ? runsOf(present.sort(compare), compare) : [];
  const hexOf = (value: unknown): string => toStoredHex(type, value) as string;
  const out = new ByteWriter();
  const isShort = (value: unknown): boolean => {
    out.length = 0;
    type.encode(value, out);
    return out.length <= LONGEST_KEPT;
  };

  // Haas and Stokes' estimator: the more values were seen just once, the more were never seen.
  const seen = compare ? runs.length : present.length;
  const once = compare ? runs.filter(([, count]) => count === 1).length : seen;
  const distinct =
    (present.length * seen) / (present.length - once + (once * values.length) / rows);

  const common = runs
    .filter(([, count]) => count > 1 && (once === 0 || count > (2 * present.length) / seen))
    .sort((a, b) => b[1] - a[1])
    .slice(0, MOST_COMMON)
    .filter(([value]) => isShort(value))
    .map(([value, count]): [string, number] => [hexOf(value), count / present.length]);
  const steps = Math.min(STEPS, present.length - 1);
  const sample = Array.from(
    { length: steps + 1 },
    (_, step) => present[Math.round((step * (present.length - 1)) / (steps || 1))],
  );
  return {
    nullShare: 1 - present.length / values.length,
    distinct: distinct || 0,
    common,
    sample: sample.filter(isShort).map(hexOf),
    summary,
  };
}

export function loadStatistics(stored: StoredStatistics, type: Type): ColumnStatistics {
  return {
    ...stored,
    common: stored.common.map(([hex, share]) => [constantValue(type, hex), share]),
    sample: stored.sample.map((hex) => constantValue(type, hex)),
  };
}

/** Each distinct value of a sorted list, with how often it occurs. */
function runsOf(sorted: readonly unknown[], compare: Comparator): [unknown, number][] {
  const runs: [unknown, number][] = [];
  for (const value of sorted) {
    const last = runs.at(-1);
    if (last && compare(last[0], value) === 0) last[1]++;
    else runs.push([value, 1]);
  }
  return runs;
}
