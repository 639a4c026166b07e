import { conjunctsOf } from '../bind/expressions';
import { slotsRead } from '../bind/items';
import type { Subquery } from '../bind/tree';
import { sqlError } from '../errors';
import { stackArrays } from '../functions/syntax';
import { equalityKeys } from '../plan/keys';
import { remembered, type Compiler, type Evaluator, type Producer, type Row } from './frame';
import { compileLookup, type Saved } from './lookup';

/** Compiles a subquery. It runs again only when a row that it refers to has changed. */
export function compileSubquery(
  compiler: Compiler,
  subquery: Subquery,
  test: Evaluator,
): Evaluator {
  const { mode, query } = subquery;
  const rows = compiler.subquery(query);
  if (mode === 'any' || mode === 'all') return compileQuantified(compiler, subquery, rows, test);

  return remembered(compiler, slotsRead(query.outer), (frame) => {
    if (mode === 'array') {
      const values = Array.from(rows(frame), ([value]) => value);
      return query.columns[0].type.element ? stackArrays(values as Row[]) : values;
    }
    let found: Row | undefined;
    for (const row of rows(frame)) {
      if (mode === 'exists') return true;
      if (found)
        throw sqlError(
          'cardinalityViolation',
          'more than one row returned by a subquery used as an expression',
        );
      found = row;
    }
    if (mode === 'exists') return false;
    return (mode === 'row' ? found : found?.[0]) ?? null;
  });
}

/** `x IN (…)` hashes the subquery's rows; any other test is tried on each of them. */
function compileQuantified(
  compiler: Compiler,
  { mode, slot, args, query }: Subquery,
  rows: Producer,
  test: Evaluator,
): Evaluator {
  const decisive = mode === 'any';
  const keys = decisive
    ? equalityKeys(compiler.database.registry, conjunctsOf(args[0]), [slot])
    : [];
  const lookup = compileLookup(
    compiler,
    function* (frame) {
      for (frame[slot] of rows(frame)) yield;
    },
    [slot],
    { keys, dependencies: slotsRead(query.outer) },
  );

  return (frame) => {
    const { all, unsure, find } = lookup(frame);
    const equal = find(frame);
    let result: boolean | null = !decisive;
    const decides = ([row]: Saved): boolean => {
      frame[slot] = row;
      const value = test(frame);
      if (value === null) result = null;
      return value === decisive;
    };
    if (equal?.some(decides)) return decisive;
    // A NULL key can no longer make the result true, so the first doubt settles it.
    (equal ? unsure : all).some((saved) => decides(saved) || result === null);
    return result;
  };
}
