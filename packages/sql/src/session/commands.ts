// The statements that neither define something nor are a query.
import { interval, text } from '@coppice/core';
import type {
  CallStmt,
  ExecuteStmt,
  ExplainStmt,
  Node,
  PrepareStmt,
  VariableSetStmt,
  VariableShowStmt,
} from 'libpg-query';
import { resolveNode } from '../bind/calls';
import { assign } from '../bind/coerce';
import { toExpression } from '../bind/functions';
import { Parameters } from '../bind/parameters';
import type { Scope } from '../bind/scope';
import { bindStatement, isQuery, newScope } from '../bind/statement';
import { resolveType } from '../bind/type-names';
import type { Connection, NamedStatement } from '../connection/connection';
import type { Outcome, Run } from '../ddl/statement';
import { refuse, sqlError, withoutPosition } from '../errors';
import { explain } from '../execute/explain';
import type { Row } from '../execute/frame';
import { compileProgram, evaluate, type Program } from '../execute/program';
import { as, each, literalText, optionFlag, optionsOf, optionText } from '../parse/nodes';
import { fieldsOf } from '../types/record';
import { setModes, writing } from './transactions';

const EXPLAIN_OPTIONS = ['analyze', 'costs', 'summary', 'format', 'verbose', 'timing', 'buffers'];

/** Runs a query to its end. One that only might write also runs where nothing can be written. */
export function runProgram(connection: Connection, program: Program, values: Row): Outcome {
  const { command, columns, returnsRows } = program;
  const work = (): Outcome => {
    const rows: Row[] = [];
    let count = 0;
    for (const row of program.run(values)) {
      if (returnsRows) rows.push(row);
      count++;
    }
    return returnsRows ? { command, count, columns, rows } : { command, count };
  };
  const isReader =
    command === 'SELECT' && (connection.database.readOnly || connection.block?.isReadOnly);
  return program.writes && !isReader ? writing(connection, work) : work();
}

function textRows(command: string, names: readonly string[], rows: readonly Row[]): Outcome {
  return { command, columns: names.map((name) => ({ name, type: text })), rows };
}

/** EXPLAIN. */
export function explainStatement(
  { connection, database, values }: Run,
  { query, options: nodes }: ExplainStmt,
): Outcome {
  const options = optionsOf(nodes, EXPLAIN_OPTIONS);
  const format = options.get('format');
  refuse({
    'EXPLAIN in a format other than text': format && optionText(format) !== 'text',
    'EXPLAIN of this statement': !query || !isQuery(query),
  });
  const isOn = (name: string): boolean => !options.has(name) || optionFlag(options.get(name));
  const settings = {
    analyze: optionFlag(options.get('analyze')),
    costs: isOn('costs'),
    summary: isOn('summary'),
  };
  const scope = newScope(database, new Parameters([], values));
  const bound = bindStatement(scope, query as Node);
  const work = (): string[] => explain(scope.context, bound, values, settings);
  const writes = settings.analyze && (bound.kind === 'modify' || scope.context.writers.length > 0);
  return textRows(
    'EXPLAIN',
    ['QUERY PLAN'],
    (writes ? writing(connection, work) : work()).map((line) => [line]),
  );
}

/** CALL, within the scope of a statement or of a routine's body. */
export function callProcedure(scope: Scope, { funccall = {} }: CallStmt, values: Row): Outcome {
  const resolved = scope.within({ name: 'CALL arguments', stored: true }, () =>
    resolveNode(scope, funccall),
  );
  if (!('routine' in resolved) || !resolved.routine.procedure) {
    throw sqlError('wrongObjectType', 'CALL needs a procedure', funccall.location, {
      hint: 'To call a function, use SELECT.',
    });
  }
  const result = evaluate(scope.context, toExpression(resolved, funccall.location), values);
  const columns = fieldsOf(resolved.type)?.map(({ name, type }) => ({ name, type }));
  return columns
    ? { command: 'CALL', columns, rows: [(result as Row | null) ?? columns.map(() => null)] }
    : { command: 'CALL' };
}

function settingText(node: Node): string {
  const offset = as('TypeCast', node)?.arg;
  return offset
    ? String(Number(interval.parse(literalText(offset)).microseconds) / 3_600_000_000)
    : literalText(node);
}

/** SET and RESET. */
export function set(
  { connection }: Run,
  { kind, name = '', args, is_local: isLocal }: VariableSetStmt,
): string {
  refuse({
    [`SET ${name}`]:
      /^(role|session_authorization|SESSION CHARACTERISTICS|TRANSACTION SNAPSHOT)$/.test(name),
  });
  if (kind === 'VAR_RESET_ALL') connection.variables.resetAll();
  else if (kind === 'VAR_SET_MULTI') setModes(connection, args);
  else if (kind !== 'VAR_SET_CURRENT')
    connection.setVariable(name, args?.map(settingText).join(', '), isLocal);
  return kind?.startsWith('VAR_RESET') ? 'RESET' : 'SET';
}

/** SHOW. */
export function show({ connection: { variables } }: Run, { name = '' }: VariableShowStmt): Outcome {
  if (name !== 'all') return textRows('SHOW', [variables.label(name)], [[variables.get(name)]]);
  return textRows(
    'SHOW',
    ['name', 'setting'],
    variables.names().map((each) => [each, variables.get(each)]),
  );
}

function compilePrepared({ database }: Connection, { query, types }: NamedStatement): Program {
  const scope = newScope(
    database,
    new Parameters(types.map((type) => ({ type: database.registry.findType(type.name) ?? type }))),
  );
  return compileProgram(scope.context, bindStatement(scope, query));
}

/** PREPARE. A parameter whose type is not listed takes it from where it first stands. */
export function prepare(
  { connection, database }: Run,
  { name = '', argtypes, query }: PrepareStmt,
): string {
  if (connection.prepared.has(name))
    throw sqlError('duplicateStatement', `prepared statement "${name}" already exists`);
  const declared = each('TypeName', argtypes).map((node) => resolveType(database, node));
  const parameters = new Parameters(declared, new Array(0xffff));
  bindStatement(newScope(database, parameters), query as Node);
  connection.prepared.set(name, { query: query as Node, types: parameters.types() });
  return 'PREPARE';
}

/** The statement that PREPARE gave this name. */
export function preparedNamed({ prepared }: Connection, name = ''): NamedStatement {
  const statement = prepared.get(name);
  if (statement) return statement;
  throw sqlError('invalidStatementName', `prepared statement "${name}" does not exist`);
}

/** EXECUTE. */
export function execute(
  { connection, database }: Run,
  { name, params = [] }: ExecuteStmt,
): Outcome {
  const statement = preparedNamed(connection, name);
  if (params.length !== statement.types.length)
    throw sqlError('syntaxError', `wrong number of parameters for prepared statement "${name}"`);
  const scope = newScope(database);
  const values = params.map((node, at) =>
    evaluate(
      scope.context,
      assign(scope, scope.bind(node), statement.types[at], `parameter $${at + 1}`),
    ),
  );
  return runProgram(
    connection,
    withoutPosition(() => compilePrepared(connection, statement)),
    values,
  );
}
