import type { Database } from '@coppice/core';
import { connectionOf } from '../connection/connection';
import { sqlError } from '../errors';
import { splitScript, type ScriptStatement } from '../parse/script';
import { runDumpCommand } from './pg-dump';
import { Statement, type PreparedStatement } from './prepared-statement';
import type { Result, ResultRow, RowStream } from './result';

/** How many statements a session keeps parsed and planned, and how long their texts may be. */
const CACHED_STATEMENTS = 200;
const LONGEST_CACHED = 10_000;

/** What `coppice dump` writes to give PostgreSQL a stand-in for something that is built in here. */
const STAND_IN = 'CREATE /* PostgreSQL only */ ';

/** Runs SQL on a database. Its functions may be called detached, as `const { sql } = session` does. */
export interface Session {
  /** Its database. */
  readonly database: Database;
  /** Whether a transaction is open, by BEGIN or by a typed call, and whether an error has left it fit only for ROLLBACK. */
  readonly transactionStatus: 'idle' | 'open' | 'failed';
  /** Runs one statement, with these values for `$1`, `$2` and so on. */
  query<Shape = ResultRow>(text: string, parameters?: readonly unknown[]): Result<Shape>;
  /** Runs one statement from a tagged template. Each `${value}` is a parameter, never SQL text. */
  sql<Shape = ResultRow>(parts: TemplateStringsArray, ...values: unknown[]): Result<Shape>;
  /** Starts a query, and reads its rows as they are asked for. */
  stream<Shape = ResultRow>(text: string, parameters?: readonly unknown[]): RowStream<Shape>;
  /** Parses a statement, to be run many times. */
  prepare<Shape = ResultRow>(text: string): PreparedStatement<Shape>;
  /** Runs one statement that {@link splitScript} or a {@link ScriptSplitter} gave. */
  run(statement: ScriptStatement): Result;
  /** Runs the statements of a script in turn, each by itself. It stops by throwing at the first error. */
  execute(script: string): Result[];
}

/**
 * Starts a session. The database needs the plugin {@link sql}, and statements need
 * {@link loadParser}. Sessions on one `Database` share its transaction and its variables: for one
 * with its own, pass `database.connect()`.
 */
export function createSession(database: Database): Session {
  if (!database.registry.plugins.some(({ name }) => name === 'sql')) {
    throw sqlError('notInPrerequisiteState', 'a SQL session needs the plugin "sql"', undefined, {
      hint: 'Pass it in the plugins of open().',
    });
  }
  const connection = connectionOf(database);
  const cache = new Map<string, Statement>();
  const cached = (text: string): Statement => {
    let statement = cache.get(text);
    if (statement) return statement;
    if (typeof text !== 'string')
      throw sqlError('invalidParameterValue', 'a statement must be given as a string');
    statement = new Statement(connection, cache, text);
    if (cache.size >= CACHED_STATEMENTS) cache.delete(cache.keys().next().value as string);
    if (text.length <= LONGEST_CACHED) cache.set(text, statement);
    return statement;
  };
  const run = ({ kind, text, data, chunks }: ScriptStatement): Result => {
    if (text.startsWith(STAND_IN)) return cached('').run();
    if (kind === 'sql')
      return new Statement(connection, cache, text, data === undefined ? chunks : [data]).run();
    runDumpCommand(connection, text);
    return cached('').run();
  };
  const sql = (parts: TemplateStringsArray, ...values: unknown[]): Result => {
    if (!Array.isArray(parts))
      throw sqlError(
        'invalidParameterValue',
        'sql is a template tag: write sql`…`, or use query()',
      );
    return cached(
      parts.reduce(
        (text: string, part: string | undefined, at) => `${text}$${at}${part ?? parts.raw[at]}`,
      ),
    ).run(values);
  };

  return {
    database,
    get transactionStatus() {
      const { currentTransaction: transaction } = database;
      return transaction ? (transaction.hasFailed ? 'failed' : 'open') : 'idle';
    },
    query: (text, parameters) => cached(text).run(parameters) as never,
    sql: sql as Session['sql'],
    stream: (text, parameters) => cached(text).stream(parameters) as never,
    prepare: (text) => new Statement(connection, cache, text) as never,
    run,
    execute: (script) => splitScript(script).map(run),
  };
}
