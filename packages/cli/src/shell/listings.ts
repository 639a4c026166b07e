import { CoppiceError, SqlState, type Database, type TableInfo } from '@coppice/core';
import { constraintToSql, expressionToSql, indexToSql, typeToSql } from '@coppice/sql';
import { isThirdParty } from '../database';
import { sized } from '../terminal/style';
import { listing, type Answer } from './reports';

/** What follows a listing's name. */
interface Request {
  readonly patterns: readonly string[];
  /** Whether built-in things are wanted too: with the suffix `S`, or with a pattern. */
  readonly includesBuiltIn: boolean;
}

type Listing = (db: Database, request: Request) => Answer[];

/** As in psql, `*` and `?` are wildcards, and a name is folded to lower case unless it is quoted. */
function matches(pattern: string | undefined, name: string): boolean {
  if (pattern === undefined) return true;
  const bare = pattern.replace(/^(public|pg_catalog)\./, '');
  if (/^".*"$/.test(bare)) return name === bare.slice(1, -1).replaceAll('""', '"');
  const escaped = bare
    .toLowerCase()
    .replace(/[^\w*?]/gu, (one) => `\\u{${one.codePointAt(0)?.toString(16)}}`);
  return new RegExp(`^${escaped.replace(/\*+/g, '.*').replaceAll('?', '.')}$`, 'su').test(name);
}

function named<Named extends { readonly name: string }>(
  all: readonly Named[],
  pattern: string | undefined,
): Named[] {
  return all
    .filter(({ name }) => matches(pattern, name))
    .sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
}

function declared<Named extends { readonly name: string }>(
  db: Database,
  all: readonly Named[],
  request: Request,
): Named[] {
  const isUsers = (one: Named): boolean =>
    db.registry.originOf(one)?.object !== undefined || isThirdParty(db, one);
  return named(all, request.patterns[0]).filter((one) => request.includesBuiltIn || isUsers(one));
}

const tables: Listing = (db, { patterns }) => {
  const rows = named(db.tables(), patterns[0]).map(({ name, persistence }) => {
    const size = db.table(name).size();
    return [
      name,
      persistence === 'permanent' ? 'table' : `${persistence} table`,
      String(size.rows),
      sized(size.bytes),
    ];
  });
  return [listing('List of tables', ['Name', 'Type', 'Rows', 'Size'], rows)];
};

const indexes: Listing = (db, { patterns }) => {
  const rows = named(db.indexes(), patterns[0]).map(({ name, table, method, keys }) => [
    name,
    table,
    method,
    keys.map(({ opclass }) => opclass).join(', '),
    sized(db.index(name).size().bytes),
  ]);
  return [listing('List of indexes', ['Name', 'Table', 'Method', 'Classes', 'Size'], rows)];
};

const sequences: Listing = (db, { patterns }) => {
  const rows = named(db.schema.sequences, patterns[0]).map(({ name, start, increment }) => [
    name,
    `${start}`,
    `${increment}`,
    db.sequence(name).last()?.toString() ?? null,
  ]);
  return [listing('List of sequences', ['Name', 'Start', 'Increment', 'Last'], rows)];
};

function describeTable(db: Database, table: TableInfo): Answer {
  const rows = table.columns.map(
    ({ name, type, modifier, collation, nullable, identity, default: value }) => [
      name,
      typeToSql(type, modifier),
      collation ?? null,
      nullable ? null : 'not null',
      identity
        ? `generated ${identity === 'always' ? 'always' : 'by default'} as identity`
        : value
          ? expressionToSql(db, value)
          : null,
    ],
  );
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [title, ...lines.map((line) => `    ${line}`)] : [];
  const footer = [
    ...section(
      'Indexes:',
      table.indexes.map(
        (index) =>
          `"${index.name}" ${index.unique ? 'UNIQUE, ' : ''}${indexToSql(db, index).replace(/^.*? USING /s, '')}`,
      ),
    ),
    ...section(
      'Constraints:',
      table.constraints.map((one) => `"${one.name}" ${constraintToSql(db, table, one)}`),
    ),
  ];
  return listing(
    `Table "${table.name}"`,
    ['Column', 'Type', 'Collation', 'Nullable', 'Default'],
    rows,
    footer,
  );
}

const relations: Listing = (db, request) => {
  const [pattern] = request.patterns;
  if (pattern === undefined) return tables(db, request);
  const answers = [
    ...named([...db.tables(), ...db.registry.virtualTables], pattern).map(({ name }) =>
      describeTable(db, db.table(name).info),
    ),
    ...named(db.indexes(), pattern).map((index) => {
      const rows = index.keys.map(({ expression, type, opclass }) => [
        expressionToSql(db, expression, db.table(index.table).info.columns),
        type,
        opclass,
      ]);
      return listing(`Index "${index.name}"`, ['Key', 'Type', 'Class'], rows, [
        indexToSql(db, index),
      ]);
    }),
    ...(named(db.schema.sequences, pattern).length > 0 ? sequences(db, request) : []),
  ];
  if (answers.length > 0) return answers;
  throw new CoppiceError(
    SqlState.undefinedTable,
    `there is no table, index or sequence named "${pattern}"`,
  );
};

const types: Listing = (db, request) => {
  const rows = declared(db, db.registry.types, request).map((type) => {
    const { labels } = type as { labels?: readonly string[] };
    const parts =
      labels ?? (type.base ? [type.base] : (type.parts ?? [])).map((part) => typeToSql(part));
    return [type.name, type.kind, parts.join(', '), type.description ?? null];
  });
  return [listing('List of data types', ['Name', 'Kind', 'Made of', 'Description'], rows)];
};

const functions: Listing = (db, request) => {
  const rows = declared(db, db.registry.functions, request).map(({ name, returns, parameters }) => [
    name,
    typeToSql(returns),
    parameters.map((type) => typeToSql(type)).join(', '),
  ]);
  return [listing('List of functions', ['Name', 'Result data type', 'Argument data types'], rows)];
};

const methods: Listing = (db, { patterns }) => {
  const rows = named(db.registry.methods, patterns[0]).map(({ name, options }) => [
    name,
    'Index',
    Object.keys(options ?? {}).join(', '),
  ]);
  return [listing('List of access methods', ['Name', 'Type', 'Options'], rows)];
};

const classes: Listing = (db, { patterns: [method, type] }) => {
  const rows = named(db.registry.methods, method).flatMap(({ name }) =>
    named(db.registry.classes, undefined)
      .filter(
        (one) =>
          one.method === name &&
          (matches(type, one.type.name) || matches(type, typeToSql(one.type))),
      )
      .map((one) => [name, typeToSql(one.type), one.name, one.default ? 'yes' : 'no']),
  );
  return [
    listing('List of operator classes', ['AM', 'Input type', 'Operator class', 'Default?'], rows),
  ];
};

export const LISTINGS: ReadonlyMap<string, Listing> = new Map(
  Object.entries({
    d: relations,
    dt: tables,
    di: indexes,
    ds: sequences,
    dT: types,
    df: functions,
    dA: methods,
    dAc: classes,
  }),
);
