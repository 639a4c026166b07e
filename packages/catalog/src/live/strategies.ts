import type { OperatorClass } from '@coppice/core';
import { postgresFact } from './oid-space';

/** The usual numbers, for a class that PostgreSQL lacks: symbols in order, `_` for a gap. */
const ORDER = '< <= = >= > <>';
const SPATIAL = '<< &< && &> >> ~= @> <@ &<| <<| |>> |&> _ _ <-> _ -|- = <> < <= > >= _ _ _ _ ^@';

/** Operators that no convention numbers count from here. */
const FIRST_UNCONVENTIONAL = 31;

/** One operator of a class. */
export interface Member {
  readonly name: string;
  /** Its family, symbol and operand types: `spgist/text_ops/=(25,25)`. */
  readonly key: string;
  readonly strategy?: number;
}

/** Numbers the operators of one class that share their operand types. No number is used twice. */
export function numberStrategies(opclass: OperatorClass, members: readonly Member[]): number[] {
  const fixed = members.map(
    ({ strategy, key }) => strategy ?? Number(postgresFact('strategies', key) ?? 0),
  );
  const taken = new Set(fixed);
  let spare = FIRST_UNCONVENTIONAL;
  return members.map(({ name }, at) => {
    if (fixed[at] > 0) return fixed[at];
    let strategy = conventionalStrategy(opclass, name);
    while (strategy === 0 || taken.has(strategy)) strategy = spare++;
    taken.add(strategy);
    return strategy;
  });
}

/** Which comparison a strategy number of the B-tree means. */
export function comparisonAt(strategy: number): string | undefined {
  return ORDER.split(' ').slice(0, 5)[strategy - 1];
}

function conventionalStrategy(opclass: OperatorClass, name: string): number {
  const { comparisons = {} } = opclass as { comparisons?: Readonly<Record<string, string>> };
  const meaning = Object.hasOwn(comparisons, name) ? comparisons[name] : name;
  const isOrdered =
    opclass.method === 'btree' ||
    opclass.operators.some((each) => (typeof each === 'string' ? each : each.name) === '<');
  const among = (symbols: string): number => symbols.split(' ').indexOf(meaning) + 1;
  return (isOrdered && among(ORDER)) || among(SPATIAL);
}
