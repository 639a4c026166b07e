import type { BindContext } from '../bind/scope';
import type { Expr, OutputColumn, Query } from '../bind/tree';
import { planQuery } from '../plan/query';
import { withNames } from '../types/object-names';
import { StatementCompiler } from './compiler';
import type { Row } from './frame';

/** A query that is ready to run, any number of times. */
export interface Program {
  readonly command: 'SELECT' | 'INSERT' | 'UPDATE' | 'DELETE';
  readonly columns: readonly OutputColumn[];
  /** False for a write without RETURNING, whose rows are empty and only there to be counted. */
  readonly returnsRows: boolean;
  /** Whether it may change the database, and so must run within a transaction. */
  readonly writes: boolean;
  /** Whether it needs the turn to write before it reads. */
  readonly locksRows: boolean;
  /** Whether it can still run, with these parameters, as the schema and the settings are now. */
  isValidFor(values: readonly unknown[]): boolean;
  run(values: readonly unknown[]): Iterable<Row>;
}

/** Plans and compiles a bound query. */
export function compileProgram(context: BindContext, query: Query): Program {
  const { database, parameters } = context;
  const compiler = new StatementCompiler(context);
  const rows = compiler.statement(planQuery(context, query));
  const { settings } = database;
  const { version } = database.schema;
  const { timeZone, enableIndexScan } = settings;
  const isWrite = query.kind === 'modify';
  return {
    command: isWrite ? query.command : 'SELECT',
    columns: query.columns.map((column) => ({ ...column, type: withNames(database, column.type) })),
    returnsRows: !isWrite || query.returning !== undefined,
    writes: isWrite || context.writers.length > 0 || context.callsWriter || context.locksRows,
    locksRows: context.locksRows,
    isValidFor: (values) =>
      !context.isFleeting &&
      database.schema.version === version &&
      settings.timeZone === timeZone &&
      settings.enableIndexScan === enableIndexScan &&
      parameters.fit(values),
    run: (values) => rows(compiler.newFrame(values)),
  };
}

/** Computes an expression that stands alone, such as an argument of CALL. */
export function evaluate(
  context: BindContext,
  expr: Expr,
  values: readonly unknown[] = [],
): unknown {
  const compiler = new StatementCompiler(context);
  return compiler.expression(expr)(compiler.newFrame(values));
}
