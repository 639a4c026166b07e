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
  const { target, command, oldSlot, newSlot } = plan;
  const { relation } = compiler.database.table(target.table.name);
  const rows = compileSource(compiler, plan);
  const write = compileWriter(compiler, plan, relation);
  const returning = plan.returning && compileRow(compiler, plan.returning);

  const result = (frame: Frame, old: Row, row: Row): Row => {
    frame[oldSlot] = old;
    frame[newSlot] = row;
    frame[target.slot] = command === 'DELETE' ? old : row;
    return returning?.(frame) ?? MISSING;
  };

  const previewed: Producer = function* (frame) {
    const idSlot = target.idSlot as number;
    const pending = Array.from(rows(frame), (values) => {
      const row = command === 'DELETE' ? MISSING : relation.complete(values);
      const old = command === 'INSERT' ? MISSING : frame[target.slot];
      return { row, id: frame[idSlot], returned: result(frame, old, row) };
    });
    const touched = new Set<number>();
    for (const { row, id, returned } of pending) {
      frame[idSlot] = id;
      if (write(frame, row, touched)) yield returned;
    }
  };
  if (plan.previews) return previewed;
  return function* (frame) {
    const touched = new Set<number>();
    for (const values of rows(frame)) {
      const written = write(frame, values, touched);
      if (!written) continue;
      yield returning ? result(frame, written.old, relation.get(written.id) ?? MISSING) : MISSING;
    }
  };
}

function compileSource(compiler: Compiler, plan: ModifyPlan): Producer {
  const { gathers, late } = plan;
  const source = compiler.plan(plan.source);
  const rows = gathers ? gathered(source, plan) : source;
  if (!late) return rows;
  const passes = compileTest(compiler, late.where);
  const values = compileRow(compiler, late.targets);
  return function* (frame) {
    for (frame[late.slot] of rows(frame)) if (passes(frame)) yield values(frame);
  };
}

/** Reads all of a source before giving its first row, and keeps no more of each than is needed. */
function gathered(source: Producer, { command, target, slots }: ModifyPlan): Producer {
  const idSlot = command === 'INSERT' ? undefined : target.idSlot;
  return function* (frame) {
    const rows: Row[] = [];
    const ids: unknown[] = [];
    const saved: Row[][] = [];
    for (const values of source(frame)) {
      rows.push(values.length > 0 ? values : MISSING);
      if (idSlot !== undefined) ids.push(frame[idSlot][0]);
      if (slots.length > 0) saved.push(save(frame, slots));
    }
    for (const [at, values] of rows.entries()) {
      restore(frame, slots, saved[at]);
      if (idSlot !== undefined) frame[idSlot] = [ids[at]];
      yield values;
    }
  };
}

function compileWriter(compiler: Compiler, plan: ModifyPlan, relation: Relation): Writer {
  const { command, onConflict, target, isJoined } = plan;
  if (onConflict) return compileUpsert(compiler, onConflict, target.slot, relation);
  if (command === 'INSERT')
    return (_frame, values) => ({ id: relation.insert(values), old: MISSING });
  return (frame, values, touched) => {
    // A join may find a row several times, and only the first counts.
    const id = frame[target.idSlot as number][0] as number;
    if (isJoined && touched.size === touched.add(id).size) return undefined;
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
