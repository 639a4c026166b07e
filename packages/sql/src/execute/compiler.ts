import type { Database } from '@coppice/core';
import { slotsRead } from '../bind/items';
import { PARAMETER_SLOT, type BindContext } from '../bind/scope';
import type { CommonTable, Expr, Query } from '../bind/tree';
import { planQuery } from '../plan/query';
import type { Plan, Step } from '../plan/steps';
import { compileExpression } from './expression';
import { compileRow, compileTest, MISSING, remembered } from './frame';
import type { Compiler, Evaluator, Frame, Producer, Row, Stepper } from './frame';
import { compileGroup } from './group';
import { compileFunctions, compileJoin } from './join';
import { compileModify } from './modify';
import { compileDistinct, compileLimit, compileSort } from './order';
import { compileCount, compileScan } from './scan';
import { compileSet } from './sets';
import { compileWindow } from './window';

/** Compiles the parts of one bound statement. */
export class StatementCompiler implements Compiler {
  readonly database: Database;
  /** The plans of its subqueries and WITH queries, by what EXPLAIN calls them. */
  readonly subplans = new Map<string, Plan>();
  private readonly commonTables = new Map<CommonTable, Producer>();

  constructor(private readonly context: BindContext) {
    this.database = context.database;
  }

  newSlot(): number {
    return this.context.newSlot();
  }

  /** A frame for one run. Make it only after everything is compiled. */
  newFrame(values: readonly unknown[]): Frame {
    const frame = new Array<Row>(this.context.slots).fill(MISSING);
    frame[PARAMETER_SLOT] = this.context.parameters.convert(values, this.database.settings);
    return frame;
  }

  /** Compiles the plan of the whole statement, which its writing WITH queries go before. */
  statement(plan: Plan): Producer {
    const rows = this.plan(plan);
    const writers = this.context.writers.map((table) => this.commonTable(table));
    if (writers.length === 0) return rows;
    return (frame) => {
      for (const writer of writers) writer(frame);
      return rows(frame);
    };
  }

  expression(expr: Expr): Evaluator {
    return compileExpression(this, expr);
  }

  subquery(query: Query, name = `SubPlan ${this.subplans.size + 1}`): Producer {
    const plan = planQuery(this.context, query);
    this.subplans.set(name, plan);
    return this.plan(plan);
  }

  commonTable(table: CommonTable): Producer {
    const { name, slot, query, outer } = table;
    if (!query) return (frame) => frame[slot] as readonly Row[];
    let producer = this.commonTables.get(table);
    if (!producer) {
      const rows = this.subquery(query, `CTE ${name}`);
      // A recursive query may have no end, so its rows are made only as they are asked for.
      const gather =
        query.kind === 'set' && query.workSlot !== undefined ? replayable : Array.from<Row>;
      producer = remembered(this, slotsRead(outer), (frame) => gather(rows(frame)));
      this.commonTables.set(table, producer);
    }
    return producer;
  }

  plan(plan: Plan): Producer {
    switch (plan.kind) {
      case 'set':
        return compileSet(this, plan);
      case 'modify':
        return compileModify(this, plan);
      case 'values': {
        const rows = plan.rows.map((row) => compileRow(this, row));
        return function* (frame) {
          for (const row of rows) yield row(frame);
        };
      }
      case 'project': {
        const run = this.step(plan.input);
        const row = compileRow(this, plan.targets);
        return function* (frame) {
          for (const _ of run(frame)) yield row(frame);
        };
      }
    }
  }

  step(step: Step): Stepper {
    switch (step.kind) {
      case 'single':
        return () => [undefined];
      case 'scan':
        return compileScan(this, step);
      case 'count':
        return compileCount(this, step);
      case 'functions':
        return compileFunctions(this, step);
      case 'join':
        return compileJoin(this, step);
      case 'group':
        return compileGroup(this, step);
      case 'window':
        return compileWindow(this, step);
      case 'sort':
        return compileSort(this, step);
      case 'distinct':
        return compileDistinct(this, step);
      case 'limit':
        return compileLimit(this, step);
      case 'subquery':
      case 'common': {
        const rows = step.kind === 'common' ? this.commonTable(step.table) : this.plan(step.plan);
        return function* (frame) {
          for (frame[step.slot] of rows(frame)) yield;
        };
      }
      case 'filter': {
        const run = this.step(step.input);
        const passes = compileTest(this, step.conditions);
        return function* (frame) {
          for (const _ of run(frame)) if (passes(frame)) yield;
        };
      }
      case 'compute': {
        const run = this.step(step.input);
        const row = compileRow(this, step.values);
        return function* (frame) {
          for (const _ of run(frame)) yield (frame[step.slot] = row(frame));
        };
      }
    }
  }
}

/** Rows that can be read many times, and are each made when they are first read. */
function replayable(source: Iterable<Row>): Iterable<Row> {
  const iterator = source[Symbol.iterator]();
  const rows: Row[] = [];
  return {
    *[Symbol.iterator]() {
      for (let at = 0; ; at++) {
        const next = at < rows.length ? undefined : iterator.next();
        if (next?.done) return;
        if (next) rows.push(next.value);
        yield rows[at];
      }
    },
  };
}
