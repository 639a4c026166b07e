/**
 * PostgreSQL's SQL dialect over a Coppice database.
 *
 * @module @coppice/sql
 */

// Running statements
export { loadParser, type ParserOptions } from './parse/parser';
export { sql } from './plugin';
export type { PreparedStatement } from './session/prepared-statement';
export type { Result, ResultColumn, ResultRow, RowStream } from './session/result';
export { createSession, type Session } from './session/session';

// Reading scripts
export {
  ScriptSplitter,
  splitScript,
  type CopySpool,
  type ScriptStatement,
  type SplitterOptions,
} from './parse/script';

// Writing the schema as SQL
export { expressionToSql } from './deparse/expression';
export { objectToSql, type ObjectSql } from './deparse/objects';
export { constraintToSql, indexToSql, sequenceToSql, tableToSql } from './deparse/tables';
export { quoteIdentifier, quoteLiteral } from './parse/identifiers';
export { typeToSql } from './types/type-text';

// For the signatures of a plugin's functions
export { cstring, internal } from './types/pseudo-types';
