import {
  column,
  isCoppiceError,
  nullable,
  open,
  SqlState,
  type BoundFunction,
  type ClassOperator,
  type Column,
  type Database,
  type IndexDefinition,
  type OperatorClass,
  type OptionValues,
  type Plugin,
  type Type,
} from '@coppice/core';
import { baseOf, bindFunction, isPattern, matchSignature } from '@coppice/core/authoring';
import type { AccessMethod, IndexColumn } from '@coppice/core/am';
import type fc from 'fast-check';
import { tiesOf, type OperatorTies } from './laws/operator-laws';
import { valuesOf, type InputsByType } from './values';

/** One of a class's operators, with its own code as the judge of what is right. */
export interface Operator {
  readonly name: string;
  readonly operandType: Type;
  readonly returnType: Type;
  readonly operands: fc.Arbitrary<unknown>;
  readonly evaluate: BoundFunction;
}

/** A column of the index under test. */
export interface SubjectColumn extends IndexColumn {
  readonly name: string;
  readonly declaration: Column;
  readonly values: fc.Arbitrary<unknown>;
  readonly operators: readonly Operator[];
  readonly distances: readonly Operator[];
  readonly ties: readonly OperatorTies[];
  /** Whether its rows may hold NULL. */
  readonly isNullable: boolean;
}

/** An index under test, with all that is needed to make it and to question it. */
export interface Subject {
  readonly plugins: readonly Plugin[];
  readonly method: AccessMethod;
  readonly columns: readonly SubjectColumn[];
  readonly definition: IndexDefinition;
}

/** A column, as the caller asks for it. */
export interface ColumnRequest {
  readonly type: Type;
  readonly opclass?: string;
  readonly collation?: string;
  readonly descending?: boolean;
  readonly nullsFirst?: boolean;
}

/** An index, as the caller asks for it. */
export interface SubjectRequest {
  readonly plugins: readonly Plugin[];
  readonly method: string;
  readonly columns: readonly ColumnRequest[];
  readonly with?: OptionValues;
  readonly inputs: InputsByType;
}

/** Runs `work` on an empty database that has these plugins. */
export function withDatabase<Result>(
  plugins: readonly Plugin[],
  work: (database: Database) => Result,
): Result {
  const database = open(':memory:', { plugins });
  try {
    return work(database);
  } finally {
    database.close();
  }
}

/** Looks up the method, classes and operators of an index. */
export function resolveSubject(request: SubjectRequest): Subject {
  return withDatabase(request.plugins, (database) => {
    const method = database.registry.method(request.method);
    const columns = request.columns.map((_, at) => resolveColumn(database, request, at));
    const on = columns.map(({ name, opclass, descending, nullsFirst }) => ({
      column: name,
      opclass: opclass.name,
      ...(descending && { order: 'desc' as const }),
      ...(descending !== nullsFirst && {
        nulls: nullsFirst ? ('first' as const) : ('last' as const),
      }),
    }));
    const definition = { using: method.name, on, with: request.with };
    // An option that the index refuses is the caller's mistake, and breaks no law.
    if (request.with) refuseBadOptions(database, columns, definition);
    return { plugins: request.plugins, method, columns, definition };
  });
}

function refuseBadOptions(
  database: Database,
  columns: readonly SubjectColumn[],
  definition: IndexDefinition,
): void {
  const table = database.createTable(
    'trial',
    columns.map(({ name, declaration }) => [name, declaration] as const),
  );
  try {
    table.createIndex('trial_index', definition);
  } catch (error) {
    // Any other failure is the plugin's, which a history will report with its seed.
    if (isCoppiceError(error) && error.code === SqlState.invalidParameterValue) throw error;
  }
}

function resolveColumn(database: Database, request: SubjectRequest, at: number): SubjectColumn {
  const asked = request.columns[at];
  const name = `key${at + 1}`;
  const declared = { collation: asked.collation };
  // A type that lives in the schema, such as an enum, is declared by the table that uses it.
  const { columns } = database.createTable(name, [[name, column(asked.type, declared)]]).info;
  const type = baseOf(columns[0].type);
  const { registry, settings } = database;
  const opclass = registry.operatorClass(request.method, type, asked.opclass);
  const collation = registry.collation(asked.collation);

  const resolve = (listed: ClassOperator): Operator => {
    const symbol = typeof listed === 'string' ? listed : listed.name;
    const operandType = operandTypeOf(opclass, listed, type);
    const argumentTypes = [type, operandType];
    const resolved = registry.resolveOperator(symbol, argumentTypes);
    if (!resolved) {
      const signature = `${type.name} ${symbol} ${operandType.name}`;
      throw new TypeError(`Class ${opclass.name} lists ${signature}, which no plugin declares.`);
    }
    const { definition, returnType } = resolved;
    const evaluate =
      (definition.measure as BoundFunction | undefined) ??
      bindFunction(definition, { argumentTypes, returnType, collation, settings });
    const operands = valuesOf(operandType, request.inputs);
    return { name: symbol, operandType, returnType, operands, evaluate };
  };
  const options = Object.entries(opclass.options ?? {}).map(([option, definition]) => [
    option,
    request.with?.[option] ?? definition.default,
  ]);
  const [operators, distances] = [opclass.operators, opclass.distances ?? []].map((listed) =>
    listed.map(resolve),
  );
  // An index that leaves NULLs out could not order a column that has some.
  const isNullable = distances.length === 0 || !!registry.method(request.method).capabilities.nulls;
  const listed = [...operators, ...distances];
  return {
    name,
    declaration: isNullable ? nullable(asked.type, declared) : column(asked.type, declared),
    isNullable,
    settings,
    type,
    opclass,
    collation,
    options: Object.fromEntries(options),
    descending: asked.descending ?? false,
    nullsFirst: asked.nullsFirst ?? false,
    values: valuesOf(type, request.inputs),
    operators,
    distances,
    ties: tiesOf(database, { type, opclass, collation }, listed, request.inputs),
  };
}

function operandTypeOf(opclass: OperatorClass, listed: ClassOperator, type: Type): Type {
  if (typeof listed === 'string') return type;
  const { operand } = listed;
  if (!isPattern(operand)) return operand;
  const bound = matchSignature([opclass.type], [type])?.[operand.name];
  if (bound) return bound;
  throw new TypeError(
    `Class ${opclass.name} does not tell what ${operand.name} is for ${type.name}.`,
  );
}
