// Types, routines, operators, casts, classes and families as SQL.
import type { Database, SchemaObject } from '@coppice/core';
import type { EnumType } from '@coppice/types-enum';
import type { RangeType } from '@coppice/types-range';
import { familyOf, type ClassData, type FamilyData, type MemberData } from '../objects/classes';
import type { MethodData } from '../objects/methods';
import { modelsOf, supportFunctionsOf } from '../objects/models';
import type { CastData, OperatorData } from '../objects/operators';
import { findFunction, typeNamed, type FunctionRef } from '../objects/references';
import { inputsOf, type ParameterData, type RoutineData } from '../objects/routines';
import type { BaseTypeData, CompositeData, DomainData } from '../objects/types';
import { quoteIdentifier, quoteLiteral } from '../parse/identifiers';
import { typesToSql, typeToSql } from '../types/type-text';
import { expressionToSql } from './expression';
import { collateToSql, words } from './tables';

/** A schema object as SQL. */
export interface ObjectSql {
  /** What `DROP` and `COMMENT ON` call it, such as `FUNCTION area(box)`. */
  readonly identity: string;
  /** The statements that make it, without semicolons. */
  readonly statements: readonly string[];
  /** For a type that its own functions need, the statement that makes its shell, before them. */
  readonly shell?: string;
}

type Writer<Data> = (database: Database, object: SchemaObject<Data>) => ObjectSql;

function nameToSql({ registry }: Database, type: string, modifier?: readonly number[]): string {
  return typeToSql(typeNamed(registry, type), modifier);
}

function functionName({ registry }: Database, reference: FunctionRef): string {
  return quoteIdentifier(findFunction(registry, reference)?.name ?? reference.name);
}

function functionToSql(database: Database, reference: FunctionRef): string {
  return `${functionName(database, reference)}(${typesToSql(findFunction(database.registry, reference)?.parameters ?? [])})`;
}

function assignments(options: Readonly<Record<string, string | false | undefined>>): string {
  return `(${Object.entries(options)
    .flatMap(([name, value]) => (value ? `${name} = ${value}` : []))
    .join(', ')})`;
}

function made(identity: string, rest: string, needsShell = false): ObjectSql {
  return {
    identity,
    statements: [words('CREATE', identity, rest)],
    ...(needsShell && { shell: `CREATE ${identity}` }),
  };
}

const typeTitle = (name: string): string => `TYPE ${quoteIdentifier(name)}`;

const writeRange: Writer<unknown> = ({ registry }, { name }) => {
  const { rules, support, multirange } = registry.type(name) as unknown as RangeType;
  const {
    subtypeClass: subtype_opclass,
    collation,
    canonical,
    subtypeDiff: subtype_diff,
    analyze,
  } = support;
  const names = Object.entries({
    subtype_opclass,
    collation,
    canonical,
    subtype_diff,
    analyze,
    multirange_type_name: multirange.name,
  });
  const options = Object.fromEntries(
    names.map(([key, value]) => [key, value && quoteIdentifier(value)]),
  );
  return made(
    typeTitle(name),
    `AS RANGE ${assignments({ subtype: typeToSql(rules.subtype), ...options })}`,
    (canonical ?? analyze) !== undefined,
  );
};

const writeComposite: Writer<CompositeData> = (database, { name, data }) => {
  const fields = data.fields.map((field) =>
    words(
      quoteIdentifier(field.name),
      nameToSql(database, field.type, field.modifier),
      collateToSql(field.collation),
    ),
  );
  return made(typeTitle(name), `AS (${fields.join(', ')})`);
};

const writeDomain: Writer<DomainData> = (database, { name, data }) => {
  const columns = [{ name: 'value', type: database.registry.type(data.base) }];
  const checks = data.checks.map(
    (each) =>
      `CONSTRAINT ${quoteIdentifier(each.name)} CHECK (${expressionToSql(database, each.check, columns)})`,
  );
  const fallback = data.default && `DEFAULT ${expressionToSql(database, data.default)}`;
  const base = nameToSql(database, data.base, data.modifier);
  return made(
    `DOMAIN ${quoteIdentifier(name)}`,
    words(
      'AS',
      base,
      collateToSql(data.collation),
      fallback,
      data.notNullName && `CONSTRAINT ${quoteIdentifier(data.notNullName)}`,
      data.notNull && 'NOT NULL',
      ...checks,
    ),
  );
};

const writeBaseType: Writer<BaseTypeData> = (database, { name, data }) => {
  const { input, output, category, delimiter, preferred, storage } = data;
  const functions = {
    input: functionName(database, input),
    output: functionName(database, output),
    like: nameToSql(database, storage),
  };
  const rest = {
    category: category && quoteLiteral(category),
    delimiter: delimiter && quoteLiteral(delimiter),
    preferred: preferred && 'true',
    default: data.default !== undefined && quoteLiteral(data.default),
  };
  return made(typeTitle(name), assignments({ ...functions, ...rest }), true);
};

const writeRoutine: Writer<RoutineData> = (database, { data }) => {
  const title = `${data.procedure ? 'PROCEDURE' : 'FUNCTION'} ${quoteIdentifier(data.name)}`;
  const list = (parameters: readonly ParameterData[]): string => {
    const written = parameters.map(({ name, type, mode, default: value }) => {
      const marker = mode !== 'in' && mode !== 'table' && mode.toUpperCase();
      return words(
        marker,
        name && quoteIdentifier(name),
        nameToSql(database, type),
        value && `DEFAULT ${expressionToSql(database, value)}`,
      );
    });
    return `(${written.join(', ')})`;
  };
  const columns = data.parameters.filter(({ mode }) => mode === 'table');
  const result =
    columns.length > 0
      ? `TABLE ${list(columns)}`
      : words(data.returnsSet && 'SETOF', nameToSql(database, data.returns));
  const statement = words(
    `CREATE ${title}${list(data.parameters.filter(({ mode }) => mode !== 'table'))}`,
    !data.procedure && `RETURNS ${result}`,
    `LANGUAGE ${data.language}`,
    data.volatility !== 'volatile' && data.volatility.toUpperCase(),
    data.strict && 'STRICT',
    data.standard ? data.body : `AS ${quoteLiteral(data.body)}`,
  );
  return {
    identity: `${title}(${inputsOf(data)
      .map(({ type }) => nameToSql(database, type))
      .join(', ')})`,
    statements: [statement],
  };
};

const writeOperator: Writer<OperatorData> = (database, { data }) => {
  const { symbol, commutator, negator } = data;
  const [leftarg, rightarg] = [data.left, data.right].map(
    (type) => type && nameToSql(database, type),
  );
  const options = assignments({
    function: functionName(database, data.function),
    leftarg,
    rightarg,
    commutator,
    negator,
  });
  return {
    identity: `OPERATOR ${symbol} (${leftarg ?? 'NONE'}, ${rightarg})`,
    statements: [`CREATE OPERATOR ${symbol} ${options}`],
  };
};

const writeCast: Writer<CastData> = (database, { data }) => {
  const method = data.function
    ? `WITH FUNCTION ${functionToSql(database, data.function)}`
    : data.inout
      ? 'WITH INOUT'
      : 'WITHOUT FUNCTION';
  const identity = `CAST (${nameToSql(database, data.from)} AS ${nameToSql(database, data.to)})`;
  return made(
    identity,
    words(method, data.context !== 'explicit' && `AS ${data.context.toUpperCase()}`),
  );
};

function memberToSql(
  database: Database,
  { number, left, right, operator, ordering, function: reference }: MemberData,
): string {
  const types = `(${nameToSql(database, left)}, ${nameToSql(database, right)})`;
  if (reference) return `FUNCTION ${number} ${types} ${functionToSql(database, reference)}`;
  return words(`OPERATOR ${number} ${operator} ${types}`, ordering && 'FOR ORDER BY float_ops');
}

const writeFamily: Writer<FamilyData> = (database, { data }) => {
  const identity = `OPERATOR FAMILY ${quoteIdentifier(data.name)} USING ${quoteIdentifier(data.method)}`;
  const additions = data.members.map(
    (member) => `ALTER ${identity} ADD ${memberToSql(database, member)}`,
  );
  return { identity, statements: [`CREATE ${identity}`, ...additions] };
};

const writeClass: Writer<ClassData> = (database, { data }) => {
  const [title, using] = [
    `OPERATOR CLASS ${quoteIdentifier(data.name)}`,
    `USING ${quoteIdentifier(data.method)}`,
  ];
  const family = familyOf(database.registry, data)?.name ?? String(data.family);
  const hooks = supportFunctionsOf(
    modelsOf(database.registry, data.method).find(({ name }) => name === data.model),
  );
  const items = [
    ...data.members.map((member) => memberToSql(database, member)),
    hooks.map(([number, name]) => `FUNCTION ${number} ${name}`),
    data.storage === undefined ? [] : `STORAGE ${nameToSql(database, data.storage)}`,
  ].flat();
  const head = words(
    'CREATE',
    title,
    data.default && 'DEFAULT',
    `FOR TYPE ${nameToSql(database, data.type)}`,
    using,
  );
  return {
    identity: `${title} ${using}`,
    statements: [`${head} FAMILY ${quoteIdentifier(family)} AS ${items.join(', ')}`],
  };
};

const writeMethod: Writer<MethodData> = (_, { name, data }) =>
  made(
    `ACCESS METHOD ${quoteIdentifier(name)}`,
    `TYPE INDEX HANDLER ${quoteIdentifier(data.handler)}`,
  );

const WRITERS: Readonly<Record<string, Writer<never>>> = {
  shell: (_, { name }) => made(typeTitle(name), ''),
  enum: ({ registry }, { name }) =>
    made(
      typeTitle(name),
      `AS ENUM (${(registry.type(name) as unknown as EnumType).labels.map(quoteLiteral).join(', ')})`,
    ),
  range: writeRange,
  composite: writeComposite,
  domain: writeDomain,
  'base type': writeBaseType,
  function: writeRoutine,
  operator: writeOperator,
  cast: writeCast,
  'access method': writeMethod,
  'operator family': writeFamily,
  'operator class': writeClass,
};

/** A schema object as SQL, or `undefined` for one of a plugin's own kinds that SQL cannot make. */
export function objectToSql(database: Database, object: SchemaObject): ObjectSql | undefined {
  const kind = database.registry.findType(object.name)?.kind === 'range' ? 'range' : object.kind;
  return Object.hasOwn(WRITERS, kind)
    ? WRITERS[kind](database, object as SchemaObject<never>)
    : undefined;
}
