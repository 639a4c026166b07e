// The state of a running statement, and what its compiled parts look like.
import type { Database } from '@coppice/core';
import type { CommonTable, Expr, Query } from '../bind/tree';
import type { Plan, Step } from '../plan/steps';

/** The values of a row. */
export type Row = readonly unknown[];

/** The current row of each slot. Rows are never changed, so one that is the same array is the same row. */
export type Frame = Row[];

/** Computes an expression. */
export type Evaluator = (frame: Frame) => unknown;

/** Runs a step, and pauses whenever its slots hold another row. */
export type Stepper = (frame: Frame) => Iterable<unknown>;

/** Runs a plan. */
export type Producer = (frame: Frame) => Iterable<Row>;

/** Stands in where an outer join finds no row. */
export const MISSING: Row = [];

/** Turns the parts of a statement into closures. The parts call each other through it. */
export interface Compiler {
  readonly database: Database;
  newSlot(): number;
  expression(expr: Expr): Evaluator;
  step(step: Step): Stepper;
  plan(plan: Plan): Producer;
  /** Plans and compiles a subquery of an expression. */
  subquery(query: Query): Producer;
  /** The rows of a WITH query, which all its readers share. */
  commonTable(table: CommonTable): Producer;
}

/** Computes several expressions into a new row. */
export function compileRow(
  compiler: Compiler,
  exprs: readonly Expr[],
): (frame: Frame) => unknown[] {
  const parts = exprs.map((expr) => compiler.expression(expr));
  return (frame) => {
    const row = new Array<unknown>(parts.length);
    for (let at = 0; at < parts.length; at++) row[at] = parts[at](frame);
    return row;
  };
}

/** Tests that all these conditions are true. */
export function compileTest(
  compiler: Compiler,
  conditions: readonly (Expr | undefined)[],
): (frame: Frame) => boolean {
  const parts = conditions.flatMap((condition) =>
    condition ? compiler.expression(condition) : [],
  );
  return (frame) => {
    for (const part of parts) if (part(frame) !== true) return false;
    return true;
  };
}

/** The rows that some slots hold now. */
export function save(frame: Frame, slots: readonly number[]): Row[] {
  return slots.map((slot) => frame[slot]);
}

/** Puts saved rows back. Without any, the slots hold no row. */
export function restore(frame: Frame, slots: readonly number[], saved?: readonly Row[]): void {
  for (let at = 0; at < slots.length; at++) frame[slots[at]] = saved ? saved[at] : MISSING;
}

/** Computes something once for each run, and again whenever a slot that it reads has another row. */
export function remembered<Value>(
  compiler: Compiler,
  dependencies: readonly number[],
  compute: (frame: Frame) => Value,
): (frame: Frame) => Value {
  const slot = compiler.newSlot();
  return (frame) => {
    const memory = frame[slot];
    const isCurrent =
      memory !== MISSING && dependencies.every((read, at) => frame[read] === memory[at + 1]);
    if (!isCurrent) frame[slot] = [compute(frame), ...save(frame, dependencies)];
    return frame[slot][0] as Value;
  };
}
