import { isCoppiceError, type PinnedState } from '@coppice/core';
import type { Node } from 'libpg-query';
import { Parameters } from '../bind/parameters';
import { bindStatement, isQuery, newScope } from '../bind/statement';
import type { Connection } from '../connection/connection';
import type { Outcome } from '../ddl/statement';
import { sqlError } from '../errors';
import type { Row } from '../execute/frame';
import { compileProgram, type Program } from '../execute/program';
import { characterPosition, parse } from '../parse/parser';
import { runProgram, runToEnd } from './commands';
import {
  RowForms,
  toResult,
  toStream,
  type Result,
  type ResultRow,
  type RowStream,
} from './result';
import { endsFailure, writing } from './transactions';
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
  /** Whether it is an INSERT, UPDATE or DELETE. */
  private readonly isWrite: boolean;
  private compiled: { program: Program; forms: RowForms } | undefined;

  constructor(
    private readonly connection: Connection,
    /** What tells its session from the others that share the connection. */
    private readonly caller: object,
    private readonly text: string,
    /** The text that a COPY reads, in pieces. */
    private readonly data?: Iterable<string>,
  ) {
    this.node = this.guard(() => {
      const [node, another] = parse(text);
      if (!another) return node;
      throw sqlError('syntaxError', 'cannot run several statements as one', undefined, {
        hint: 'Use execute() for a script.',
      });
    });
    this.isQuery = this.node !== undefined && isQuery(this.node);
    this.isWrite = this.isQuery && !('SelectStmt' in (this.node as Node));
  }

  run(parameters: readonly unknown[] = []): Result {
    const outcome = this.guard(() => this.complete(parameters));
    return toResult(outcome, this.formsOf(outcome), this.connection.takeNotices());
  }

  stream(parameters: readonly unknown[] = []): RowStream {
    return this.guard(() => {
      const stream =
        this.isQuery &&
        !this.isWrite &&
        this.connection.database.read(() => this.startStream(parameters));
      if (stream) return stream;
      const outcome = this.complete(parameters);
      return toStream(outcome.rows ?? [], this.formsOf(outcome));
    });
  }

  /** Starts a query that cannot write, on a state that later writes leave as it is. */
  private startStream(parameters: readonly unknown[]): RowStream | undefined {
    const { program, forms } = this.compile(parameters);
    if (program.writes) return undefined;
    const state = this.connection.database.pin();
    try {
      const rows = state.read(() => program.run(parameters)[Symbol.iterator]());
      return toStream(this.readIn(state, rows), forms);
    } catch (error) {
      state.release();
      throw error;
    }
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
    if (!endsFailure(node)) this.requireSoundTransaction();
    const compile = (): Program => this.compile(values).program;
    if (this.isWrite) return writing(connection, () => runToEnd(compile(), values));
    if (this.isQuery) return runProgram(connection, compile, values);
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
    if (!this.connection.database.currentTransaction?.hasFailed) return;
    throw sqlError(
      'failedTransaction',
      'current transaction is aborted, commands ignored until end of transaction block',
    );
  }

  /** Runs a piece of the statement's work. An error fails the transaction, and gets its position. */
  private guard<Value>(work: () => Value): Value {
    const { connection } = this;
    if (connection.depth++ === 0)
      [connection.startedAt, connection.caller] = [undefined, this.caller];
    try {
      return work();
    } catch (error) {
      throw this.failure(error);
    } finally {
      connection.depth--;
    }
  }

  private *readIn(state: PinnedState, rows: Iterator<Row>): Iterable<Row> {
    const next = (): IteratorResult<Row> => rows.next();
    try {
      for (let step = state.read(next); !step.done; step = state.read(next)) yield step.value;
    } catch (error) {
      throw this.failure(error);
    } finally {
      rows.return?.();
      state.release();
    }
  }

  private failure(error: unknown): unknown {
    const { connection } = this;
    connection.failBlock();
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
