// CREATE TYPE in its five forms, and ALTER TYPE.
import type { Database, Json, Type } from '@coppice/core';
import { addEnumLabel, createEnum, renameEnumLabel } from '@coppice/types-enum';
import { createRange } from '@coppice/types-range';
import type {
  AlterEnumStmt,
  AlterTableStmt,
  ColumnDef,
  CompositeTypeStmt,
  CreateEnumStmt,
  CreateRangeStmt,
  DefElem,
  DefineStmt,
  Node,
} from 'libpg-query';
import { resolveType, resolveTypeRef } from '../bind/type-names';
import { refuse, sqlError, unsupported } from '../errors';
import { findInternal } from '../objects/internal-functions';
import { dependenciesOn, referTo } from '../objects/references';
import { asRoutine } from '../objects/routines';
import type { BaseTypeData, CompositeData, FieldData } from '../objects/types';
import {
  as,
  each,
  inWords,
  nameOf,
  optionFlag,
  optionsOf,
  optionText,
  relationName,
  stringsOf,
} from '../parse/nodes';
import { cstring } from '../types/pseudo-types';
import { readType } from './columns';
import { typeObject } from './lookup';
import { skip, type Run } from './statement';

const RANGE_OPTIONS = [
  'subtype',
  'subtype_opclass',
  'collation',
  'canonical',
  'subtype_diff',
  'multirange_type_name',
  'analyze',
];
const LAYOUT_OPTIONS = [
  'internallength',
  'passedbyvalue',
  'alignment',
  'storage',
  'like',
  'receive',
  'send',
];
const LACKING_OPTIONS = [
  'typmod_in',
  'typmod_out',
  'analyze',
  'subscript',
  'element',
  'collatable',
];

/** Refuses a name that a type or a table has. Returns the OID of a shell of that name, if there is one. */
export function claimTypeName(database: Database, name: string): number | undefined {
  const type = database.registry.findType(name);
  if (type?.kind === 'shell') return database.registry.originOf(type)?.object?.oid;
  const isTaken = type?.name === name && !database.registry.originOf(type)?.yields;
  if (!isTaken && !database.findTable(name)) return undefined;
  throw sqlError('duplicateObject', `type "${name}" already exists`);
}

/** Stores a type, in the place of its shell if it has one. */
export function saveType(
  database: Database,
  kind: string,
  name: string,
  data: Json,
  dependencies: readonly number[],
): void {
  const shell = claimTypeName(database, name);
  if (shell === undefined) database.createObject({ kind, name, data, dependencies });
  else database.updateObject(shell, { kind, data, dependencies });
}

/** CREATE TYPE … AS ENUM. */
export function createEnumType({ database }: Run, { typeName, vals }: CreateEnumStmt): string {
  const name = nameOf(typeName);
  const shell = claimTypeName(database, name);
  if (shell !== undefined) database.drop([{ oid: shell }]);
  createEnum(database, name, stringsOf(vals));
  return 'CREATE TYPE';
}

/** ALTER TYPE … ADD VALUE and RENAME VALUE. */
export function alterEnum(
  run: Run,
  {
    typeName,
    oldVal,
    newVal = '',
    newValNeighbor,
    newValIsAfter,
    skipIfNewValExists,
  }: AlterEnumStmt,
): string {
  const type = resolveTypeRef(run.database, { names: typeName });
  const { name } = type;
  if (!('kind' in type) || type.kind !== 'enum')
    throw sqlError('wrongObjectType', `${name} is not an enum`);
  const options = {
    [newValIsAfter ? 'after' : 'before']: newValNeighbor,
    ifNotExists: skipIfNewValExists,
  };
  if (oldVal !== undefined) renameEnumLabel(run.database, name, oldVal, newVal);
  else if (!addEnumLabel(run.database, name, newVal, options))
    skip(run, `enum label "${newVal}" already exists`);
  return 'ALTER TYPE';
}

/** The type that an option names. */
export function optionType(option: DefElem): Parameters<typeof resolveType>[1] {
  if (!option.arg)
    throw sqlError('syntaxError', `${option.defname} requires a parameter`, option.location);
  return as('TypeName', option.arg) ?? { names: [{ String: { sval: optionText(option) } }] };
}

/** CREATE TYPE … AS RANGE. */
export function createRangeType({ database }: Run, { typeName, params }: CreateRangeStmt): string {
  const name = nameOf(typeName);
  const replaces = claimTypeName(database, name);
  const options = optionsOf(params, RANGE_OPTIONS);
  const [, subtypeClass, collation, canonical, subtypeDiff, multirangeName, analyze] =
    RANGE_OPTIONS.map((key) => {
      const option = key === 'subtype' ? undefined : options.get(key);
      return option && optionText(option);
    });
  const given = options.get('subtype');
  if (!given) throw sqlError('syntaxError', 'type attribute "subtype" is required');
  const subtype = resolveTypeRef(database, optionType(given));
  if (!('kind' in subtype) || subtype.kind === 'pseudo')
    throw sqlError('datatypeMismatch', `range subtype cannot be ${subtype.name}`);
  if (canonical !== undefined && replaces === undefined) {
    const hint = 'Create the type as a shell, then its canonical function, then the type in full.';
    throw sqlError(
      'invalidObjectDefinition',
      'cannot specify a canonical function without a pre-created shell type',
      undefined,
      { hint },
    );
  }
  const definition = {
    subtypeClass,
    collation,
    canonical,
    subtypeDiff,
    multirangeName,
    analyze,
    replaces,
  };
  const { multirange } = createRange(database, name, {
    subtype: resolveType(database, optionType(given)).type,
    ...definition,
  });
  if (database.findTable(multirange.name))
    throw sqlError('duplicateObject', `type "${multirange.name}" already exists`);
  return 'CREATE TYPE';
}

/** CREATE TYPE of a shell, or of a base type. */
export function createBaseType(
  { database, connection }: Run,
  { defnames, definition }: DefineStmt,
): string {
  const name = nameOf(defnames);
  const shell = claimTypeName(database, name);
  if (!definition && shell === undefined)
    database.createObject({ kind: 'shell', name, data: null });
  else if (!definition) throw sqlError('duplicateObject', `type "${name}" already exists`);
  else if (shell === undefined) {
    const hint = 'Create the type as a shell, then its I/O functions, then the type in full.';
    throw sqlError('duplicateObject', `type "${name}" does not exist`, undefined, { hint });
  } else {
    const options = optionsOf(definition, [
      'input',
      'output',
      'category',
      'preferred',
      'delimiter',
      'default',
      ...LAYOUT_OPTIONS,
      ...LACKING_OPTIONS,
    ]);
    refuse(
      Object.fromEntries(
        LACKING_OPTIONS.map((key) => [`the type option ${key}`, options.has(key)]),
      ),
    );
    const data = readBaseType(database, name, options);
    const layout = LAYOUT_OPTIONS.filter((key) => options.has(key));
    if (layout.length > 0)
      connection.notice(
        `type ${name} is stored as ${data.storage} is, whatever ${layout.join(', ')} may say`,
      );
    const stored = dependenciesOn(database.registry, [database.registry.type(data.storage)]);
    saveType(
      database,
      'base type',
      name,
      data,
      [data.input.oid ?? [], data.output.oid ?? [], stored].flat(),
    );
  }
  return 'CREATE TYPE';
}

function readBaseType(
  { registry }: Database,
  name: string,
  options: ReadonlyMap<string, DefElem>,
): BaseTypeData {
  const textOf = (key: string): string | undefined =>
    options.get(key) && optionText(options.get(key) as DefElem);
  const shell = registry.type(name);
  const [input, output] = [
    ['input', cstring, shell] as const,
    ['output', shell, cstring] as const,
  ].map(([role, from, to]) => {
    const given = textOf(role);
    if (given === undefined)
      throw sqlError('invalidObjectDefinition', `type ${role} function must be specified`);
    const found = registry
      .functionsNamed(given)
      .find(({ parameters }) => parameters[0]?.name === from.name);
    if (!found)
      throw sqlError('undefinedFunction', `function ${given}(${from.name}) does not exist`);
    if (found.returns.name === to.name) return found;
    throw sqlError(
      'invalidObjectDefinition',
      `type ${role} function ${given} must return type ${to.name}`,
    );
  });
  const bodyOf = (definition: object): string =>
    asRoutine(registry.originOf(definition)?.object)?.data.body ?? '';
  const storage = findInternal(registry, bodyOf(input), input.parameters, shell).returns as Type;
  findInternal(registry, bodyOf(output), [storage], cstring);
  const shared = {
    category: textOf('category'),
    preferred: optionFlag(options.get('preferred')),
    delimiter: textOf('delimiter'),
    default: textOf('default'),
  };
  return {
    storage: storage.name,
    input: referTo(registry, input),
    output: referTo(registry, output),
    ...shared,
  };
}

function withField(
  database: Database,
  { fields, numbered }: CompositeData,
  node: ColumnDef,
): CompositeData {
  const { colname: name = '' } = node;
  if (fields.some((field) => field.name === name))
    throw sqlError('duplicateColumn', `column "${name}" specified more than once`);
  const { type, ...rest } = readType(database, node);
  return {
    fields: [...fields, { name, number: numbered + 1, type: type.name, ...rest }],
    numbered: numbered + 1,
  };
}

function dependenciesOfFields({ registry }: Database, fields: readonly FieldData[]): number[] {
  return dependenciesOn(
    registry,
    fields.map(({ type }) => registry.type(type)),
  );
}

/** CREATE TYPE … AS (fields). */
export function createComposite(
  { database }: Run,
  { typevar, coldeflist }: CompositeTypeStmt,
): string {
  const name = relationName(typevar);
  claimTypeName(database, name);
  const data = each('ColumnDef', coldeflist).reduce<CompositeData>(
    (sofar, node) => withField(database, sofar, node),
    { fields: [], numbered: 0 },
  );
  saveType(database, 'composite', name, data, dependenciesOfFields(database, data.fields));
  return 'CREATE TYPE';
}

/** Whether a type is this one, or is built from it. */
export function isMadeOf(type: Type, name: string): boolean {
  return type.name === name || (type.parts ?? []).some((part) => isMadeOf(part, name));
}

/** ALTER TYPE … ADD, DROP and ALTER ATTRIBUTE. */
export function alterComposite(run: Run, { relation, cmds }: AlterTableStmt): string {
  const { database } = run;
  const names: Node[] = [{ String: { sval: relationName(relation) } }];
  const { oid, name, ...object } = typeObject<CompositeData>(database, { names }, 'composite');
  const holders = database
    .tables()
    .filter(({ columns }) => columns.some(({ type }) => isMadeOf(type, name)));
  let { data } = object;
  for (const { subtype, def, name: field, missing_ok: mayLack } of each('AlterTableCmd', cmds)) {
    const node = as('ColumnDef', def);
    const old = data.fields.find((each) => each.name === field);
    if (subtype === 'AT_AddColumn' && node) data = withField(database, data, node);
    else if (subtype !== 'AT_DropColumn' && subtype !== 'AT_AlterColumnType')
      throw unsupported(`ALTER TYPE … ${inWords(subtype ?? '')}`);
    else if (!old && mayLack) skip(run, `column "${field}" does not exist`);
    else if (!old)
      throw sqlError('undefinedColumn', `column "${field}" of relation "${name}" does not exist`);
    else if (node && holders.length > 0)
      throw unsupported(`changing a field of "${name}", which table "${holders[0].name}" uses,`);
    else {
      const changed = node
        ? withField(database, { fields: [], numbered: old.number - 1 }, { ...node, colname: field })
            .fields
        : [];
      data = { ...data, fields: data.fields.flatMap((each) => (each === old ? changed : each)) };
    }
  }
  if (data.fields.some(({ type }) => isMadeOf(database.registry.type(type), name))) {
    throw sqlError(
      'invalidTableDefinition',
      `composite type ${name} cannot be made a member of itself`,
    );
  }
  database.updateObject(oid, { data, dependencies: dependenciesOfFields(database, data.fields) });
  // Without a field, rows may sort differently.
  if (object.data.fields.some((field) => !data.fields.includes(field)))
    for (const table of holders) database.reindex(table.name);
  return 'ALTER TYPE';
}
