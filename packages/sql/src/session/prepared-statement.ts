import { isCoppiceError } from '@coppice/core';
import type { Node } from 'libpg-query';
import { Parameters } from '../bind/parameters';
import { bindStatement, isQuery, newScope } from '../bind/statement';
import type { Connection } from '../connection/connection';
import type { Outcome } from '../ddl/statement';
import { sqlError } from '../errors';
import type { Row } from '../execute/frame';
import { compileProgram, type Program } from '../execute/program';
import { characterPosition, parse } from '../parse/parser';
import { runProgram } from './commands';
import {
  RowForms,
  toResult,
  toStream,
  type Result,
  type ResultRow,
  type RowStream,
} from './result';
import { endsFailure } from './transactions';
import { runUtility } from './utility';

/** A statement that is parsed once, and planned again only when the schema changes. */
export interface PreparedStatement<Shape = ResultRow> {
  /** Runs it with these values for `$1`, `$2` and so on. */
  run(parameters?: readonly unknown[]): Result<Shape>;
  /** Starts it, and reads rows as they are asked for. A statement that writes runs to its end first. */
  stream(parameters?: readonly unknown[]): RowStream<Shape>;
}

/** One statement of a session. */
export class Statement implements PreparedStatement {
  private readonly node: Node | undefined;
  private readonly isQuery: boolean;
  private compiled: { program: Program; forms: RowForms } | undefined;

  constructor(
    private readonly connection: Connection,
    private readonly text: string,
    /** The lines that a COPY reads. */
    private readonly data?: string,
  ) {
    this.node = this.guard(() => {
      const [node, another] = parse(text);
      if (!another) return node;
      throw sqlError('syntaxError', 'cannot run several statements as one', undefined, {
        hint: 'Use execute() for a script.',
      });
    });
    this.isQuery = this.node !== undefined && isQuery(this.node);
  }

  run(parameters: readonly unknown[] = []): Result {
    const outcome = this.guard(() => this.complete(parameters));
    return toResult(outcome, this.formsOf(outcome), this.connection.takeNotices());
  }

  stream(parameters: readonly unknown[] = []): RowStream {
    return this.guard(() => {
      const compiled = this.isQuery ? this.compile(parameters) : undefined;
      if (compiled && !compiled.program.writes)
        return toStream(this.guarded(compiled.program.run(parameters)), compiled.forms);
      const outcome = this.complete(parameters);
      return toStream(outcome.rows ?? [], this.formsOf(outcome));
    });
  }

  private formsOf({ columns = [] }: Outcome): RowForms {
    return (
      this.compiled?.forms ??
      new RowForms(
        columns.map(({ name, type }) => ({ name, type })),
        this.connection.database.settings,
      )
    );
  }

  private complete(values: readonly unknown[]): Outcome {
    const { connection, node, text, data } = this;
    if (!node) return { command: '' };
    if (this.isQuery) return runProgram(connection, this.compile(values).program, values);
    if (!endsFailure(node)) this.requireSoundTransaction();
    return runUtility({ connection, database: connection.database, text, values, data }, node);
  }

  private compile(values: readonly unknown[]): { program: Program; forms: RowForms } {
    this.requireSoundTransaction();
    if (!Array.isArray(values))
      throw sqlError(
        'invalidParameterValue',
        'the parameters of a statement must be given as an array',
      );
    if (this.compiled?.program.isValidFor(values)) return this.compiled;
    const { database } = this.connection;
    const scope = newScope(database, new Parameters([], values));
    const program = compileProgram(scope.context, bindStatement(scope, this.node as Node));
    const columns = program.columns.map(({ name, type }) => ({ name, type }));
    return (this.compiled = { program, forms: new RowForms(columns, database.settings) });
  }

  private requireSoundTransaction(): void {
    if (!this.connection.block?.hasFailed) return;
    throw sqlError(
      'failedTransaction',
      'current transaction is aborted, commands ignored until end of transaction block',
    );
  }

  /** Runs a piece of the statement's work. An error fails the transaction, and gets its position. */
  private guard<Value>(work: () => Value): Value {
    const { connection } = this;
    if (connection.depth++ === 0) connection.startedAt = undefined;
    try {
      return work();
    } catch (error) {
      throw this.failure(error);
    } finally {
      connection.depth--;
    }
  }

  private *guarded(rows: Iterable<Row>): Iterable<Row> {
    try {
      yield* rows;
    } catch (error) {
      throw this.failure(error);
    }
  }

  private failure(error: unknown): unknown {
    const { connection } = this;
    if (connection.block) connection.block.hasFailed = true;
    connection.takeNotices();
    if (error instanceof RangeError && /call stack/i.test(error.message)) {
      return sqlError('tooDeep', 'the statement is nested too deeply', undefined, { cause: error });
    }
    if (error instanceof RangeError && /invalid (string|array) length/i.test(error.message)) {
      return sqlError('limitExceeded', 'a value is too long', undefined, { cause: error });
    }
    if (!isCoppiceError(error) || error.position === undefined) return error;
    return Object.assign(error, { position: characterPosition(this.text, error.position) });
  }
}
