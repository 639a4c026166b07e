// The statements that neither define something nor are a query.
import { interval, text } from '@coppice/core';
import type {
  CallStmt,
  DiscardStmt,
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
import type { Query } from '../bind/tree';
import { resolveType } from '../bind/type-names';
import type { Connection, NamedStatement } from '../connection/connection';
import type { Outcome, Run } from '../ddl/statement';
import { refuse, sqlError, withoutPosition } from '../errors';
import { explain } from '../execute/explain';
import type { Row } from '../execute/frame';
import { compileProgram, evaluate, type Program } from '../execute/program';
import { as, each, literalText, optionFlag, optionsOf, optionText } from '../parse/nodes';
import { fieldsOf } from '../types/record';
import { perhapsWriting, setDefaultModes, setModes, writing } from './transactions';

const EXPLAIN_OPTIONS = ['analyze', 'costs', 'summary', 'format'];
/** The options that ask for details which plans here do not have. */
const EXPLAIN_DETAILS = ['verbose', 'timing', 'buffers', 'settings', 'wal', 'memory'];

/** Runs a program in whatever transaction it needs, which the caller has opened. */
export function runToEnd(program: Program, values: Row): Outcome {
  const { command, columns, returnsRows } = program;
  const rows: Row[] = [];
  let count = 0;
  for (const row of program.run(values)) {
    if (returnsRows) rows.push(row);
    count++;
  }
  return returnsRows ? { command, count, columns, rows } : { command, count };
}

/**
 * Runs a query to its end, on one state. One that only might write also runs where nothing can be
 * written. It is compiled again if taking the turn brings a newer schema.
 */
export function runProgram(connection: Connection, compile: () => Program, values: Row): Outcome {
  const { database } = connection;
  return database.read(() => {
    const program = compile();
    const isSelect = program.command === 'SELECT';
    if (!program.writes || (isSelect && connection.isReadOnly)) return runToEnd(program, values);
    const { version } = database.schema;
    const work = (): Outcome =>
      runToEnd(database.schema.version === version ? program : compile(), values);
    return (isSelect && !program.locksRows ? perhapsWriting : writing)(connection, work);
  });
}

function textRows(command: string, names: readonly string[], rows: readonly Row[]): Outcome {
  return { command, columns: names.map((name) => ({ name, type: text })), rows };
}

/** EXPLAIN. */
export function explainStatement(
  { connection, database, values }: Run,
  { query, options: nodes }: ExplainStmt,
): Outcome {
  const options = optionsOf(nodes, [
    ...EXPLAIN_OPTIONS,
    ...EXPLAIN_DETAILS,
    'generic_plan',
    'serialize',
  ]);
  for (const name of EXPLAIN_DETAILS)
    if (optionFlag(options.get(name))) connection.ignore(name.toUpperCase());
  const execution = as('ExecuteStmt', query);
  const format = options.get('format');
  refuse({
    'EXPLAIN in a format other than text': format && optionText(format) !== 'text',
    'EXPLAIN with GENERIC_PLAN or SERIALIZE':
      options.has('generic_plan') || options.has('serialize'),
    'EXPLAIN of this statement': !execution && (!query || !isQuery(query)),
  });
  const isOn = (name: string): boolean => !options.has(name) || optionFlag(options.get(name));
  const settings = {
    analyze: optionFlag(options.get('analyze')),
    costs: isOn('costs'),
    summary: isOn('summary'),
  };
  const bind = (): BoundQuery =>
    execution
      ? bindExecution(connection, execution)
      : bindQuery(newScope(database, new Parameters([], values)), query as Node, values);
  const describe = ({ scope, bound, given }: BoundQuery): string[] =>
    explain(scope.context, bound, given, settings);
  const lines = database.read(() => {
    const first = bind();
    const writes = first.bound.kind === 'modify' || first.scope.context.writers.length > 0;
    if (!settings.analyze || !writes) return describe(first);
    const { version } = database.schema;
    return writing(connection, () =>
      describe(database.schema.version === version ? first : bind()),
    );
  });
  return textRows(
    'EXPLAIN',
    ['QUERY PLAN'],
    lines.map((line) => [line]),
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
    [`SET ${name}`]: /^(role|session_authorization|TRANSACTION SNAPSHOT)$/.test(name),
  });
  if (kind === 'VAR_RESET_ALL') connection.resetVariables();
  else if (kind === 'VAR_SET_MULTI')
    (name === 'TRANSACTION' ? setModes : setDefaultModes)(connection, args);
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

/** A bound query, and the values of its parameters. */
interface BoundQuery {
  readonly scope: Scope;
  readonly bound: Query;
  readonly given: Row;
}

function bindQuery(scope: Scope, query: Node, given: Row): BoundQuery {
  return { scope, bound: bindStatement(scope, query), given };
}

function bindExecution(connection: Connection, { name, params = [] }: ExecuteStmt): BoundQuery {
  const { database } = connection;
  const { query, types } = preparedNamed(connection, name);
  if (params.length !== types.length)
    throw sqlError('syntaxError', `wrong number of parameters for prepared statement "${name}"`);
  const scope = newScope(database);
  const values = params.map((node, at) =>
    evaluate(scope.context, assign(scope, scope.bind(node), types[at], `parameter $${at + 1}`)),
  );
  const declared = types.map((type) => ({ type: database.registry.findType(type.name) ?? type }));
  return withoutPosition(() =>
    bindQuery(newScope(database, new Parameters(declared)), query, values),
  );
}

/** EXECUTE. */
export function execute({ connection }: Run, node: ExecuteStmt): Outcome {
  const values: unknown[] = [];
  const compile = (): Program => {
    const { scope, bound, given } = bindExecution(connection, node);
    values.splice(0, values.length, ...given);
    return withoutPosition(() => compileProgram(scope.context, bound));
  };
  return runProgram(connection, compile, values);
}

/** DISCARD. Plans follow the schema by themselves, and sequences keep nothing to discard. */
export function discard(
  { connection, database }: Run,
  { target = 'DISCARD_ALL' }: DiscardStmt,
): string {
  const isAll = target === 'DISCARD_ALL';
  if (isAll && connection.block)
    throw sqlError('activeTransaction', 'DISCARD ALL cannot run inside a transaction block');
  const { tables, objects } = database.schema;
  const temporary = [
    ...tables.filter(({ persistence }) => persistence === 'temporary'),
    ...objects.filter(({ namespace }) => namespace === 'pg_temp'),
  ];
  if ((isAll || target === 'DISCARD_TEMP') && temporary.length > 0)
    writing(connection, () =>
      database.drop(
        temporary.map(({ oid }) => ({ oid })),
        { cascade: true },
      ),
    );
  if (isAll) {
    connection.resetVariables();
    connection.prepared.clear();
  }
  return target.replace('_', ' ');
}
