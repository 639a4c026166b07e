import {
  CoppiceError,
  isCoppiceError,
  SqlState,
  type Column,
  type Database,
  type Table,
  type Type,
} from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { notNullColumns } from '../schema/catalog-schema';
import { columnType, isFixedWidth } from '../schema/column-type';
import { problemAt, sourceError, type Place } from '../source/problem';
import type { SourceFile } from '../source/source-file';
import { callFunction, readValue } from './macro-function';
import { parseBki, type BkiColumn, type BkiCommand, type BkiIndex } from './parse-bki';
import { errorAt, type Token } from './tokens';

/** What {@link bootstrap} takes. */
export interface BootstrapOptions {
  /** What replaces bare values such as `NAMEDATALEN`, over PostgreSQL's usual choices. */
  readonly placeholders?: Readonly<Record<string, string>>;
  /** Takes the output of `print`, a line at a time. By default it goes nowhere. */
  print?(line: string): void;
}

/** What a script left in the database. */
export interface BootstrapResult {
  /** How many tables it created, and did not destroy. */
  readonly tables: number;
  /** How many rows they hold. */
  readonly rows: number;
  /** How many indexes they have. */
  readonly indexes: number;
}

const PLACEHOLDERS = {
  NAMEDATALEN: '64',
  SIZEOF_POINTER: '8',
  ALIGNOF_POINTER: 'd',
  FLOAT8PASSBYVAL: 't',
  POSTGRES: 'postgres',
  ENCODING: '6',
  LOCALE_PROVIDER: 'c',
  LC_COLLATE: 'C',
  LC_CTYPE: 'C',
  DATLOCALE: '_null_',
  ICU_RULES: '_null_',
};

const FIRST_GENERATED_OID = 10_000;

/**
 * Runs a BKI script into a database, all or nothing. The database needs the `catalog` plugin, and
 * the access methods that the script names. Errors are {@link SourceError}s with line and column.
 */
export function bootstrap(
  database: Database,
  script: SourceFile | string,
  options: BootstrapOptions = {},
): BootstrapResult {
  const source = typeof script === 'string' ? { name: 'script', content: script } : script;
  return database.transaction(() => {
    const commands = parseBki(source, (name, returns, values) =>
      at(name, () => callFunction(database, name.text, typeNamed(returns, database), values)),
    );
    return new Loader(database, commands, options).run();
  });
}

/** Gives an error from the database the place in the script that caused it. */
function at<Result>(place: Place, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw located(place, cause);
  }
}

function located(place: Place, cause: unknown, subject = ''): unknown {
  if (!isCoppiceError(cause) || 'problems' in cause) return cause;
  const { code, message, detail, hint } = cause;
  return sourceError(code, [problemAt(place, subject + message)], { detail, hint, cause });
}

function typeNamed(token: Token, { registry }: Database): Type {
  const type = columnType(token.text, (name) => registry.findType(name));
  if (type) return type;
  const hint = registry.findType('oid') ? undefined : 'Load the catalog plugin.';
  throw errorAt(token, `type ${show(token.text)} does not exist`, SqlState.undefinedObject, hint);
}

/** The `create` commands of the tables that get an `insert OID = n`, and the OIDs so given. */
function findGivenOids(commands: readonly BkiCommand[]): [Set<unknown>, Set<number>] {
  const creates = new Map<string, BkiCommand>();
  const numbered = new Set<unknown>();
  const oids = new Set<number>();
  let open = '';
  for (const command of commands) {
    if (command.kind === 'create') creates.set(command.table.text, command);
    if (command.kind === 'open' || (command.kind === 'create' && command.opens)) {
      open = command.table.text;
    } else if (command.kind === 'insert' && command.oid !== undefined) {
      numbered.add(creates.get(open));
      oids.add(command.oid);
    }
  }
  return [numbered, oids];
}

class Loader {
  private readonly placeholders: Map<string, string>;
  private readonly numbered: ReadonlySet<unknown>;
  private readonly givenOids: ReadonlySet<number>;
  private readonly created = new Set<string>();
  /** Tables whose rows get an OID apart from their values, as in the early dialect. */
  private readonly implicitOids = new Set<string>();
  private unbuilt: BkiIndex[] = [];
  private open?: Table;
  private nextOid = FIRST_GENERATED_OID;

  constructor(
    private readonly database: Database,
    private readonly commands: readonly BkiCommand[],
    private readonly options: BootstrapOptions,
  ) {
    this.placeholders = new Map(Object.entries({ ...PLACEHOLDERS, ...options.placeholders }));
    [this.numbered, this.givenOids] = findGivenOids(commands);
  }

  run(): BootstrapResult {
    for (const command of this.commands) at(command.start, () => this.execute(command));
    this.buildIndexes();
    const tables = [...this.created].map((name) => this.database.table(name));
    return {
      tables: tables.length,
      rows: tables.reduce((sum, table) => sum + table.size().rows, 0),
      indexes: tables.reduce((sum, table) => sum + table.info.indexes.length, 0),
    };
  }

  private execute(command: BkiCommand): void {
    switch (command.kind) {
      case 'insert':
        return this.insert(command.values, command.oid);
      case 'create': {
        const table = this.create(command.table.text, command.columns, this.numbered.has(command));
        if (command.opens) this.open = table;
        return;
      }
      case 'open':
        this.open = this.table(command.table);
        return;
      case 'close':
        return this.close(command.table);
      case 'destroy':
        return this.destroy(this.table(command.table).name);
      case 'toast':
        // Every table stores long values by itself: only the name is checked.
        this.table(command.table);
        return;
      case 'index':
        this.table(command.index.table);
        this.unbuilt.push(command.index);
        return;
      case 'build':
        return this.buildIndexes();
      case 'print':
        return this.print();
    }
  }

  private table(name: Token): Table {
    const table = this.database.findTable(name.text);
    if (table && table.info.persistence !== 'virtual') return table;
    throw errorAt(name, `table ${show(name.text)} does not exist`, SqlState.undefinedTable);
  }

  private openTable(): Table {
    if (this.open) return this.open;
    throw new CoppiceError(SqlState.notInPrerequisiteState, 'no table is open');
  }

  private create(name: string, declared: readonly BkiColumn[], isNumbered: boolean): Table {
    const { database } = this;
    const typed = declared.map((column) => ({ ...column, of: typeNamed(column.type, database) }));
    const notNull = notNullColumns(typed, ({ type, of }) => isFixedWidth(type.text, of));
    const columns = typed.map(({ name, of }, position): [string, Type | Column] => [
      name.text,
      { type: of, nullable: !notNull[position] },
    ]);
    if (isNumbered && !columns.some(([column]) => column === 'oid')) {
      columns.unshift(['oid', database.registry.type('oid')]);
      this.implicitOids.add(name);
    }
    this.created.add(name);
    return database.createTable(name, columns);
  }

  private insert(tokens: readonly Token[], oid: number | undefined): void {
    const { name, info, relation } = this.openTable();
    const isApart = oid !== undefined || this.implicitOids.has(name);
    const oidAt = isApart ? info.columns.findIndex((column) => column.name === 'oid') : -1;
    if (isApart && oidAt < 0) {
      throw new CoppiceError(SqlState.undefinedColumn, `table "${name}" has no column "oid"`);
    }
    const columns = isApart ? info.columns.toSpliced(oidAt, 1) : info.columns;
    if (tokens.length !== columns.length) {
      const message = `table "${name}" takes ${columns.length} values, but ${tokens.length} are given`;
      throw new CoppiceError(SqlState.syntaxError, message);
    }
    const values = tokens.map((token, position) => {
      const column = columns[position];
      const text = token.kind === 'word' ? this.placeholders.get(token.text) : undefined;
      try {
        return readValue(
          text === undefined ? token : { ...token, text },
          column.type,
          this.database,
        );
      } catch (cause) {
        throw located(token, cause, `column "${column.name}": `);
      }
    });
    if (isApart) values.splice(oidAt, 0, oid || this.generateOid());
    relation.insert(values);
  }

  private generateOid(): number {
    while (this.givenOids.has(this.nextOid)) this.nextOid++;
    return this.nextOid++;
  }

  private close(named: Token | undefined): void {
    const { name } = this.openTable();
    if (named && named.text !== name) {
      const message = `cannot close ${show(named.text)}: the open table is "${name}"`;
      throw errorAt(named, message, SqlState.notInPrerequisiteState);
    }
    this.open = undefined;
  }

  private destroy(name: string): void {
    if (this.open?.name === name) this.open = undefined;
    this.database.dropTable(name);
    this.created.delete(name);
    this.implicitOids.delete(name);
    this.unbuilt = this.unbuilt.filter((index) => index.table.text !== name);
  }

  private buildIndexes(): void {
    for (const { name, table, method, unique, keys } of this.unbuilt.splice(0)) {
      const target = this.table(table);
      const on = keys.map(({ column, opclass }) => {
        const type = target.info.columns.find((each) => each.name === column.text)?.type;
        // PostgreSQL indexes the aliases of `oid` by its class; here each has one of its own.
        const isAlias =
          opclass?.text === 'oid_ops' && /^reg(proc|class|type)$/.test(`${type?.name}`);
        return { column: column.text, opclass: isAlias ? undefined : opclass?.text };
      });
      at(name, () => target.createIndex(name.text, { using: method.text, unique, on }));
    }
  }

  private print(): void {
    const { info, relation } = this.openTable();
    const { settings } = this.database;
    this.options.print?.(info.columns.map((column) => column.name).join('\t'));
    for (const cursor = relation.prepare({}).run([]); cursor.next();) {
      const texts = cursor.values.map((value, position) =>
        value === null ? '_null_' : info.columns[position].type.format(value, settings),
      );
      this.options.print?.(texts.join('\t'));
    }
  }
}
