// CREATE and ALTER for functions and procedures.
import {
  isCoppiceError,
  type Database,
  type Expression,
  type Type,
  type TypePattern,
  type TypeRef,
} from '@coppice/core';
import { isPattern } from '@coppice/core/authoring';
import type {
  AlterFunctionStmt,
  CreateFunctionStmt,
  DefElem,
  FunctionParameter,
  Node,
} from 'libpg-query';
import { bindStatement, isQuery } from '../bind/statement';
import { callText, toStored, tryToStore } from '../bind/stored';
import type { Expr, Query } from '../bind/tree';
import { resolveTypeRef } from '../bind/type-names';
import { refuse, sqlError, unsupported, withoutPosition } from '../errors';
import { findInternal } from '../objects/internal-functions';
import { dependenciesOn, typeNamed } from '../objects/references';
import {
  asRoutine,
  inputsOf,
  outputsOf,
  signatureOf,
  type ParameterData,
  type RoutineData,
} from '../objects/routines';
import { readToken } from '../parse/lexer';
import {
  each,
  inWords,
  itemsOf,
  optionFlag,
  optionsOf,
  optionText,
  nameOf,
  stringsOf,
} from '../parse/nodes';
import { anyRecord, isCompatiblePattern, isFreePattern } from '../types/patterns';
import { voidType } from '../types/pseudo-types';
import { anonymousRecord, fieldsOf } from '../types/record';
import { dependenciesOfStatement } from './body-dependencies';
import { bindDefault } from './expressions';
import { findObject } from './lookup';
import { bindResult, bodyScope, parseBody } from './routine-body';
import type { Run } from './statement';

/** COST, ROWS, PARALLEL, LEAKPROOF and SECURITY permit things that Coppice has no use for. */
const OPTIONS = [
  'as',
  'language',
  'volatility',
  'strict',
  'cost',
  'rows',
  'parallel',
  'leakproof',
  'security',
  'set',
  'support',
  'window',
  'transform',
];

function invalid(message: string): Error {
  return sqlError('invalidFunctionDefinition', message);
}

function readBehaviour(
  { connection }: Run,
  options: ReadonlyMap<string, DefElem>,
  procedure: boolean | undefined,
): Partial<RoutineData> {
  refuse(
    Object.fromEntries(
      ['set', 'support', 'window', 'transform'].map((key) => [
        `${key.toUpperCase()} on a routine`,
        options.has(key),
      ]),
    ),
  );
  if (
    procedure &&
    ['volatility', 'strict', 'cost', 'rows', 'parallel', 'leakproof'].some((key) =>
      options.has(key),
    )
  ) {
    throw invalid('invalid attribute in procedure definition');
  }
  for (const key of ['cost', 'rows', 'parallel', 'leakproof', 'security'])
    if (options.has(key)) connection.ignore(key.toUpperCase());
  const [volatility, strict] = [options.get('volatility'), options.get('strict')];
  return {
    ...(volatility && { volatility: optionText(volatility) as RoutineData['volatility'] }),
    ...(strict && { strict: optionFlag(strict) }),
  };
}

function readParameter(
  database: Database,
  { name, argType, mode: written = 'FUNC_PARAM_IN', defexpr }: FunctionParameter,
): ParameterData {
  const mode = written
    .slice('FUNC_PARAM_'.length)
    .toLowerCase()
    .replace('default', 'in') as ParameterData['mode'];
  const type = resolveTypeRef(database, argType);
  if (argType?.setof) throw invalid('routines cannot accept set arguments');
  if (!isPattern(type) && !database.registry.findType(type.name))
    throw unsupported(`a parameter of the row type of table "${type.name}"`);
  if (mode === 'variadic' && !/(\[\]|array)$/.test(type.name))
    throw invalid('a VARIADIC parameter must be an array');
  if (defexpr && (mode === 'out' || mode === 'table'))
    throw invalid('only input parameters can have default values');
  return {
    name,
    type: type.name,
    mode,
    default:
      defexpr &&
      toStored(database, bindDefault(database, defexpr, isPattern(type) ? undefined : { type })),
  };
}

/** The text from RETURN or BEGIN on. */
function standardBody(text: string): string {
  for (let at = 0, depth = 0; at < text.length;) {
    const { end } = readToken(text, at);
    const token = text.slice(at, end).toLowerCase();
    if (depth === 0 && (token === 'return' || token === 'begin'))
      return text.slice(at).replace(/;\s*$/, '');
    depth += Number(token === '(') - Number(token === ')');
    at = end;
  }
  return '';
}

function readRoutine(run: Run, node: CreateFunctionStmt): RoutineData {
  const { database, text } = run;
  const { is_procedure: procedure, returnType, sql_body: standard } = node;
  const options = optionsOf(node.options, OPTIONS);
  const [source, named] = [options.get('as'), options.get('language')];
  const language = named ? optionText(named) : standard && 'sql';
  if (!language) throw invalid('no language specified');
  if (language === 'plpgsql' || language === 'c') throw unsupported(`LANGUAGE ${language}`);
  if (language !== 'sql' && language !== 'internal')
    throw sqlError('undefinedObject', `language "${language}" does not exist`);
  if (!source === !standard) throw invalid('a routine needs exactly one body');

  let parameters = each('FunctionParameter', node.parameters).map((parameter) =>
    readParameter(database, parameter),
  );
  const outputs = outputsOf({ parameters });
  const implied =
    outputs.length === 1 && !procedure
      ? outputs[0].type
      : outputs.length > 0
        ? anyRecord.name
        : undefined;
  const declared = returnType && resolveTypeRef(database, returnType);
  let returns = declared?.name ?? implied ?? (procedure ? voidType.name : undefined);
  if (returns === undefined) throw invalid('function result type must be specified');
  if (implied !== undefined && returns !== implied)
    throw invalid(`function result type must be ${implied} because of OUT parameters`);
  if (declared && !isPattern(declared) && !database.registry.findType(returns)) {
    // A table's row type is not stored, so its columns are.
    const fields = fieldsOf(declared) ?? [];
    parameters = [
      ...parameters,
      ...fields.map(({ name, type }) => ({ name, type: type.name, mode: 'out' as const })),
    ];
    returns = fields.length === 1 ? fields[0].type.name : anyRecord.name;
  }
  const name = nameOf(node.funcname);
  const body = source
    ? stringsOf(itemsOf(source.arg))[0] || (language === 'sql' ? '' : name)
    : standardBody(text);
  const shape = { name, procedure, parameters, returns, returnsSet: returnType?.setof };
  return {
    ...shape,
    language,
    body,
    standard: standard && true,
    strict: false,
    volatility: 'volatile',
    ...readBehaviour(run, options, procedure),
  };
}

function checkSignature({ registry }: Database, routine: RoutineData): void {
  const [inputs, outputs] = [inputsOf(routine), outputsOf(routine)];
  if (inputs.slice(0, -1).some(({ mode }) => mode === 'variadic'))
    throw invalid('a VARIADIC parameter must be the last input parameter');
  if (inputs.some((input, at) => !input.default && inputs[at - 1]?.default))
    throw invalid('input parameters after one with a default value must also have defaults');
  for (const names of [inputs, outputs].map((list) => list.flatMap(({ name }) => name ?? []))) {
    if (new Set(names).size < names.length)
      throw invalid('a parameter name is used more than once');
  }

  const refsOf = (names: readonly string[]): TypeRef[] =>
    names.map((name) => typeNamed(registry, name));
  const [given, results] = [
    refsOf(inputs.map(({ type }) => type)),
    refsOf([routine.returns, ...outputs.map(({ type }) => type)]),
  ];
  const tied = (refs: readonly TypeRef[]): TypePattern[] =>
    refs.filter(isPattern).filter((pattern) => !isFreePattern(pattern));
  const isRange = ({ name }: TypeRef): boolean => name.endsWith('range');
  if (routine.standard && tied(given).length > 0)
    throw invalid('a routine with polymorphic arguments needs its body in quotes');
  for (const result of tied(results)) {
    const settles = tied(given).some(
      (input) =>
        isCompatiblePattern(input) === isCompatiblePattern(result) &&
        (isRange(input) || !isRange(result)),
    );
    if (!settles)
      throw invalid(
        `cannot determine result data type: ${result.name} needs a polymorphic argument of its family`,
      );
  }
  if (routine.language === 'internal')
    return void findInternal(registry, routine.body, given, results[0]);
  const isBarred = (ref: TypeRef): boolean =>
    isPattern(ref) ? ref.name === 'any' : ref.kind === 'shell' || ref.kind === 'pseudo';
  const barred =
    [...given, ...results.filter((ref) => ref !== voidType)].find(isBarred) ??
    given.find((ref) => ref === anyRecord);
  if (barred) throw invalid(`SQL functions cannot take or return the type ${barred.name}`);
}

/** What binding a body shows. */
export interface BodyFacts {
  /** The OIDs of what it cannot do without. */
  readonly uses: readonly number[];
  /** The body as an expression, if it is no more. */
  readonly expression?: Expression;
}

/** Checks a body as far as its types are known. */
export function checkBody(database: Database, routine: RoutineData): BodyFacts | undefined {
  const statements = parseBody(routine);
  const refs = [...inputsOf(routine), ...outputsOf(routine)].map(({ type }) =>
    typeNamed(database.registry, type),
  );
  if (refs.some(isPattern)) return undefined;
  const types = refs as Type[];
  const outputs = outputsOf(routine).map(({ name = '', type }) => ({
    name,
    type: database.registry.type(type),
  }));
  const isRow = routine.returns === anyRecord.name;
  if (isRow && outputs.length === 0) return undefined;
  const result = isRow ? anonymousRecord(outputs) : database.registry.type(routine.returns);
  // What follows a statement that changes the schema may need that change.
  if (!statements.every(isQuery)) return undefined;
  const uses: number[] = [];
  let query: Query | undefined;
  // A body without statements still owes its result.
  for (const node of statements.length > 0 || result === voidType ? statements : [undefined]) {
    const scope = bodyScope(database, routine, types);
    const isResult = result !== voidType && node === statements.at(-1);
    query = isResult || !node ? bindResult(scope, node, result) : bindStatement(scope, node);
    // As in PostgreSQL, a body in quotes keeps nothing from being dropped.
    if (routine.standard) uses.push(...dependenciesOfStatement(database, scope, query));
  }
  const isAlone = statements.length === 1 && !routine.returnsSet && result !== voidType;
  const expression =
    isAlone && query && isBare(query)
      ? tryToStore(database, asColumns(query.targets[0]))
      : undefined;
  const isRecursive = JSON.stringify(expression)?.includes(callText(routine.name));
  return { uses, expression: isRecursive ? undefined : expression };
}

/** Without `check_function_bodies` a body may use what is made later, and is then left unread. */
function readBody({ database, connection }: Run, routine: RoutineData): BodyFacts | undefined {
  try {
    return withoutPosition(() => checkBody(database, routine));
  } catch (error) {
    if (isCoppiceError(error) && connection.variables.get('check_function_bodies') === 'off')
      return undefined;
    throw error;
  }
}

function isBare(query: Query): query is Query & { kind: 'select' } {
  if (query.kind !== 'select' || query.grouping || query.slice) return false;
  return [query.from, query.where, query.windows, query.expansions].every((list) => !list?.length);
}

function asColumns(expr: Expr): Expr {
  if (expr.kind === 'parameter')
    return { ...expr, kind: 'column', slot: 0, name: `$${expr.number}` };
  return { ...expr, args: expr.args.map(asColumns) };
}

function checkReplacement(old: RoutineData, routine: RoutineData): void {
  if (old.procedure !== routine.procedure)
    throw sqlError('wrongObjectType', 'cannot change routine kind');
  const resultOf = (each: RoutineData): string =>
    JSON.stringify([each.returns, each.returnsSet, outputsOf(each).length > 1 && outputsOf(each)]);
  if (resultOf(old) !== resultOf(routine))
    throw invalid('cannot change return type of existing function');
  const inputs = inputsOf(routine);
  if (
    inputsOf(old).some(
      ({ name, default: value }, at) =>
        (name && name !== inputs[at].name) || (value && !inputs[at].default),
    )
  ) {
    throw invalid('cannot rename the parameters of an existing function, or remove their defaults');
  }
}

/** CREATE FUNCTION and CREATE PROCEDURE. */
export function createRoutine(run: Run, node: CreateFunctionStmt): string {
  const { database } = run;
  const data = readRoutine(run, node);
  checkSignature(database, data);
  const name = signatureOf(data);
  const old = database.schema.objects
    .map(asRoutine)
    .find((object) => object && signatureOf(object.data) === name);
  if (old && !node.replace) throw sqlError('duplicateFunction', `function ${name} already exists`);
  if (old) checkReplacement(old.data, data);

  const types = [data.returns, ...data.parameters.map(({ type }) => type)].map((type) =>
    database.registry.findType(type),
  );
  const definition = {
    kind: 'function',
    name,
    data,
    dependencies: dependenciesOn(database.registry, types),
  };
  // It is stored first, as its body may call it.
  const { oid } = old
    ? database.updateObject(old.oid, definition)
    : database.createObject(definition);
  const { uses = [], expression } = (data.language === 'sql' && readBody(run, data)) || {};
  if (expression || uses.length > 0) {
    const dependencies = [...new Set([...definition.dependencies, ...uses])].filter(
      (each) => each !== oid,
    );
    database.updateObject(oid, { data: { ...data, expression }, dependencies });
  }
  return data.procedure ? 'CREATE PROCEDURE' : 'CREATE FUNCTION';
}

/** ALTER FUNCTION, PROCEDURE or ROUTINE with new attributes. */
export function alterRoutine(
  run: Run,
  { objtype = 'OBJECT_ROUTINE', func = {}, actions }: AlterFunctionStmt,
): string {
  const { database } = run;
  const target: Node = { ObjectWithArgs: func };
  const { oid, data } = findObject<RoutineData>(database, objtype, target);
  database.updateObject(oid, {
    data: { ...data, ...readBehaviour(run, optionsOf(actions, OPTIONS), data.procedure) },
  });
  return `ALTER ${inWords(objtype)}`;
}
