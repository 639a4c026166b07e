import type { Relation } from '@coppice/core';
import type { OnConflict } from '../bind/tree';
import { sqlError } from '../errors';
import type { ModifyPlan } from '../plan/steps';
import {
  compileRow,
  compileTest,
  MISSING,
  restore,
  save,
  type Compiler,
  type Frame,
  type Producer,
  type Row,
} from './frame';

/** What a write did to one row: its id, and what it was before. */
interface Written {
  readonly id: number;
  readonly old: Row;
}

/** Writes one row of the source, or gives `undefined` if it leaves the table alone. */
type Writer = (frame: Frame, values: Row, touched: Set<number>) => Written | undefined;

/** Compiles a write. It gives a row, empty without RETURNING, for each row that it changes. */
export function compileModify(compiler: Compiler, plan: ModifyPlan): Producer {
  const { target, slots, command, oldSlot, newSlot } = plan;
  const { relation } = compiler.database.table(target.table.name);
  const source = compiler.plan(plan.source);
  const write = compileWriter(compiler, plan, relation);
  const returning = plan.returning && compileRow(compiler, plan.returning);

  const gathered: Producer = function* (frame) {
    const found = Array.from(source(frame), (values) => ({ values, saved: save(frame, slots) }));
    for (const { values, saved } of found) yield (restore(frame, slots, saved), values);
  };
  const rows = plan.gathers ? gathered : source;
  return function* (frame) {
    const touched = new Set<number>();
    for (const values of rows(frame)) {
      const written = write(frame, values, touched);
      if (written && returning) {
        frame[oldSlot] = written.old;
        frame[newSlot] = relation.get(written.id) ?? MISSING;
        frame[target.slot] = command === 'DELETE' ? written.old : frame[newSlot];
      }
      if (written) yield returning ? returning(frame) : MISSING;
    }
  };
}

function compileWriter(compiler: Compiler, plan: ModifyPlan, relation: Relation): Writer {
  const { command, onConflict, target } = plan;
  if (onConflict) return compileUpsert(compiler, onConflict, target.slot, relation);
  if (command === 'INSERT')
    return (_frame, values) => ({ id: relation.insert(values), old: MISSING });
  return (frame, values, touched) => {
    // A join may find a row several times, and only the first counts.
    const id = frame[target.idSlot as number][0] as number;
    if (touched.has(id)) return undefined;
    touched.add(id);
    const isDone = command === 'UPDATE' ? relation.update(id, values) : relation.delete(id);
    return isDone ? { id, old: frame[target.slot] } : undefined;
  };
}

function compileUpsert(
  compiler: Compiler,
  clause: OnConflict,
  slot: number,
  relation: Relation,
): Writer {
  const update = clause.update && compileRow(compiler, clause.update);
  const passes = compileTest(compiler, [clause.where]);
  return (frame, values, touched) => {
    const row = relation.complete(values);
    let id = relation.findConflict(row, clause.indexes);
    let old = MISSING;
    if (id === undefined) id = relation.insert(row);
    else if (!update) return undefined;
    else {
      if (touched.has(id)) {
        throw sqlError(
          'cardinalityViolation',
          'ON CONFLICT DO UPDATE cannot affect a row a second time',
        );
      }
      frame[slot] = old = relation.get(id) as Row;
      frame[clause.excludedSlot] = row;
      if (!passes(frame)) return undefined;
      relation.update(id, update(frame));
    }
    if (update) touched.add(id);
    return { id, old };
  };
}
