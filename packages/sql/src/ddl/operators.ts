// CREATE OPERATOR, ALTER OPERATOR and CREATE CAST.
import { bool, type Database, type SchemaObject } from '@coppice/core';
import { baseOf } from '@coppice/core/authoring';
import type { AlterOperatorStmt, CreateCastStmt, DefElem, DefineStmt } from 'libpg-query';
import { resolveType, resolveTypeRef } from '../bind/type-names';
import { sqlError } from '../errors';
import { storageOf } from '../objects/internal-functions';
import type { CastData, OperatorData } from '../objects/operators';
import { dependenciesOn, referTo } from '../objects/references';
import { nameOf, optionsOf, optionText } from '../parse/nodes';
import { findObject, findRoutine } from './lookup';
import type { Run } from './statement';
import { optionType } from './types';

/** The options that only guide PostgreSQL's planner. */
const HINTS = ['restrict', 'join', 'hashes', 'merges'];
const LINKS = ['commutator', 'negator'] as const;

function readLinks(
  { connection }: Run,
  options: ReadonlyMap<string, DefElem>,
  data: OperatorData,
): OperatorData {
  const hints = HINTS.filter((key) => options.has(key));
  const [commutator, negator] = LINKS.map((key) =>
    options.has(key) ? optionText(options.get(key) as DefElem) : data[key],
  );
  if (
    (commutator && data.left === undefined) ||
    ((negator || hints.length > 0) && data.returns !== bool.name)
  ) {
    throw sqlError(
      'invalidFunctionDefinition',
      'only a binary operator can have a commutator, and only a boolean one a negator or an estimator',
    );
  }
  if (negator === data.symbol)
    throw sqlError('invalidFunctionDefinition', 'operator cannot be its own negator');
  if (hints.length > 0) connection.notice(`the planner does not use ${hints.join(', ')}`);
  return { ...data, commutator, negator };
}

/** Has the stored operators that this one names as its commutator and negator name it back. */
function linkBack(
  database: Database,
  { symbol, left, right, commutator, negator }: OperatorData,
): void {
  const operators = database.schema.objects.filter(
    ({ kind }) => kind === 'operator',
  ) as SchemaObject<OperatorData>[];
  for (const { oid, data } of operators) {
    const isCommutator =
      data.symbol === commutator && data.left === right && data.right === left && !data.commutator;
    const isNegator =
      data.symbol === negator && data.left === left && data.right === right && !data.negator;
    if (isCommutator || isNegator)
      database.updateObject(oid, {
        data: {
          ...data,
          ...(isCommutator && { commutator: symbol }),
          ...(isNegator && { negator: symbol }),
        },
      });
  }
}

/** CREATE OPERATOR. */
export function createOperator(run: Run, { defnames, definition }: DefineStmt): string {
  const { database } = run;
  const options = optionsOf(definition, [
    'leftarg',
    'rightarg',
    'function',
    'procedure',
    ...LINKS,
    ...HINTS,
  ]);
  const named = options.get('function') ?? options.get('procedure');
  if (!named) throw sqlError('invalidFunctionDefinition', 'operator function must be specified');
  if (!options.has('rightarg'))
    throw sqlError('invalidFunctionDefinition', 'operator right argument type must be specified');
  const nodes = [options.get('leftarg') ?? [], options.get('rightarg') ?? []]
    .flat()
    .map((option) => optionType(option) ?? {});
  if (nodes.some(({ setof }) => setof))
    throw sqlError('invalidFunctionDefinition', 'an operator cannot take a SETOF type');
  const types = nodes.map((node) => resolveTypeRef(database, node));
  const routine = findRoutine(database, {
    objname: [{ String: { sval: optionText(named) } }],
    objargs: nodes.map((TypeName) => ({ TypeName })),
  });
  if (routine.procedure || routine.returnsSet)
    throw sqlError('wrongObjectType', `${routine.name} is not a plain function`);

  const [right, left] = types.map(({ name }) => name).reverse();
  const symbol = nameOf(defnames);
  const data = readLinks(run, options, {
    symbol,
    left,
    right,
    returns: routine.returns.name,
    function: referTo(database.registry, routine),
  });
  if (
    database.registry
      .operatorsNamed(symbol)
      .some(
        (other) =>
          other.left?.name === left &&
          other.right.name === right &&
          !database.registry.originOf(other)?.yields,
      )
  ) {
    throw sqlError('duplicateFunction', `operator ${symbol} already exists`);
  }
  const dependencies = dependenciesOn(database.registry, [routine, ...types]);
  database.createObject({
    kind: 'operator',
    name: `${symbol}(${left ?? 'none'}, ${right})`,
    data,
    dependencies,
  });
  linkBack(database, data);
  return 'CREATE OPERATOR';
}

/** ALTER OPERATOR … SET. */
export function alterOperator(run: Run, { opername = {}, options }: AlterOperatorStmt): string {
  const { oid, data: old } = findObject<OperatorData>(run.database, 'OBJECT_OPERATOR', {
    ObjectWithArgs: opername,
  });
  const data = readLinks(run, optionsOf(options, [...LINKS, ...HINTS]), old);
  const changed = LINKS.find((key) => old[key] !== undefined && old[key] !== data[key]);
  if (changed)
    throw sqlError(
      'invalidFunctionDefinition',
      `operator attribute "${changed}" cannot be changed once it is set`,
    );
  run.database.updateObject(oid, { data });
  linkBack(run.database, data);
  return 'ALTER OPERATOR';
}

/** CREATE CAST. */
export function createCast(
  { database }: Run,
  { sourcetype, targettype, func, context, inout }: CreateCastStmt,
): string {
  const { registry } = database;
  const [from, to] = [sourcetype, targettype].map((node) => resolveType(database, node).type);
  const routine = func && findRoutine(database, func);
  const invalid = (message: string): Error => sqlError('invalidObjectDefinition', message);
  if (from.name === to.name) throw invalid('source data type and target data type are the same');
  if (
    routine &&
    (routine.parameters.length !== 1 ||
      routine.parameters[0].name !== baseOf(from).name ||
      routine.returns.name !== to.name)
  ) {
    throw invalid('a cast function must take the source type, and return the target type');
  }
  if (!routine && !inout && storageOf(from) !== storageOf(to))
    throw invalid('source and target data types are not physically compatible');
  const freedom =
    context === 'COERCION_IMPLICIT'
      ? 'implicit'
      : context === 'COERCION_ASSIGNMENT'
        ? 'assignment'
        : 'explicit';
  const data: CastData = {
    from: from.name,
    to: to.name,
    context: freedom,
    inout,
    function: routine && referTo(registry, routine),
  };
  database.createObject({
    kind: 'cast',
    name: `${from.name} as ${to.name}`,
    data,
    dependencies: dependenciesOn(registry, [from, to, routine]),
  });
  return 'CREATE CAST';
}
