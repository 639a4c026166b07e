import {
  type Database,
  type Expression,
  type IndexInfo,
  type SchemaObject,
  type Type,
} from '@coppice/core';
import { quoteIdentifier } from '@coppice/sql';
import { extensionsFor, extensionsForIndex, isForeign } from './extensions';
import { standInFor } from './stand-ins';

/** Coppice skips a statement with this comment after its first word. */
const ONLY = '/* PostgreSQL only */';

/** What PostgreSQL needs before it can load a dump, and what it will still lack. */
export interface Portability {
  readonly preamble: readonly string[];
  readonly warnings: readonly string[];
}

export function portabilityOf(db: Database): Portability {
  const preamble: string[] = [];
  const warnings: string[] = [];
  const lacks = (what: string, consequence: string): void =>
    void warnings.push(`PostgreSQL lacks ${what}: ${consequence}.`);

  const extensions = db.indexes().flatMap((index) => extensionsForIndex(db, index));
  for (const type of typesInUse(db)) {
    extensions.push(...extensionsFor(db, type));
    const standIn = standInFor(db, type);
    if (!standIn) continue;
    preamble.push(...standIn.statements);
    if (standIn.difference) lacks(`the type ${type.name}`, standIn.difference);
  }
  for (const object of db.schema.objects) {
    const gap = gapIn(db, object);
    if (gap) lacks(gap, `it will refuse the ${object.kind} ${object.name}, or what uses it`);
  }
  for (const table of db.tables()) {
    for (const index of table.indexes) {
      const gap = gapInIndex(db, index);
      if (gap) lacks(gap, `it will refuse the index ${index.name}`);
    }
    const expressions = [
      ...table.columns.map((column) => column.default),
      ...table.constraints.map(({ check }) => check),
      ...table.indexes.flatMap(({ keys, where }) => [
        where,
        ...keys.map(({ expression }) => expression),
      ]),
    ];
    for (const [name, candidates] of callsIn(db, expressions)) {
      if (candidates.every((one) => isForeign(db, one)))
        lacks(`a plugin's ${name}`, `table ${table.name} uses it`);
      else if (candidates.every((one) => extensionsFor(db, one).length > 0))
        extensions.push(...candidates.flatMap((one) => extensionsFor(db, one)));
    }
  }
  preamble.unshift(
    ...[...new Set(extensions)].map((name) => `EXTENSION IF NOT EXISTS ${quoteIdentifier(name)}`),
  );
  return { preamble: preamble.map((statement) => `CREATE ${ONLY} ${statement}`), warnings };
}

/** The types of all columns and of the user's types and functions, each after its parts. */
function typesInUse({ schema, registry }: Database): Set<Type> {
  const own = <Declaration extends object>(all: readonly Declaration[]): Declaration[] =>
    all.filter((one) => registry.originOf(one)?.object);
  const signatures = own(registry.functions).flatMap(({ parameters, returns }) => [
    ...parameters,
    returns,
  ]);
  const types = new Set<Type>();
  const add = (type: Type | undefined): void => {
    if (!type || types.has(type)) return;
    [type.element, type.base, ...(type.parts ?? [])].forEach(add);
    types.add(type);
  };
  [
    ...schema.tables.flatMap(({ columns }) => columns.map(({ type }) => type)),
    ...own(registry.types),
    ...signatures.map(({ name }) => registry.findType(name)),
  ].forEach(add);
  return types;
}

function gapIn(db: Database, { kind, name, data }: SchemaObject): string | undefined {
  const { language, body, method, model } = Object(data) as Record<string, string | undefined>;
  if (
    language === 'internal' &&
    db.registry.functionsNamed(body ?? '').some((one) => isForeign(db, one))
  )
    return `a plugin's function ${body}`;
  const { support } = (db.registry.findType(name) ?? {}) as {
    support?: { analyze?: string; canonical?: string };
  };
  if (support?.analyze) return 'the range option "analyze"';
  if (!support?.canonical)
    return kind === 'operator class' && method !== 'btree' && !model
      ? `${method} support functions with Coppice's arguments`
      : undefined;
  const canonical = db.registry
    .functionsNamed(support.canonical)
    .map((one) => db.registry.originOf(one)?.object);
  const isPortable = canonical.some(
    (object) => object && Object(object.data).language === 'internal' && !gapIn(db, object),
  );
  return isPortable
    ? undefined
    : `canonical functions that are not written in C, such as ${support.canonical}`;
}

function gapInIndex(db: Database, { method, keys }: IndexInfo): string | undefined {
  const { registry } = db;
  if (isForeign(db, registry.method(method))) return `the access method ${method}`;
  for (const { type, opclass, options } of keys) {
    const found = registry.operatorClass(method, registry.type(type), opclass);
    if (isForeign(db, found) || (type.startsWith('lnglat') && !found.default))
      return `the operator class ${opclass}`;
    const isOfExtension = extensionsFor(db, found).length > 0;
    if (!isOfExtension && Object.keys(options).length > 0)
      return `the options of the class ${opclass}`;
  }
  return undefined;
}

/** The functions and operators that expressions name, each with the declarations of that name. */
function callsIn(
  db: Database,
  expressions: (Expression | undefined)[],
): Map<string, readonly object[]> {
  const calls = new Map<string, readonly object[]>();
  for (const expression of expressions) {
    if (!expression || !('arguments' in expression)) continue;
    expressions.push(...expression.arguments);
    if (!('name' in expression)) continue;
    const isFunction = expression.kind === 'function';
    const candidates = isFunction
      ? db.registry.functionsNamed(expression.name)
      : db.registry.operatorsNamed(expression.name);
    if (candidates.length > 0)
      calls.set(`${isFunction ? 'function' : 'operator'} ${expression.name}`, candidates);
  }
  return calls;
}
