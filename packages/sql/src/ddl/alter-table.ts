// ALTER TABLE and ALTER INDEX.
import type { ColumnInfo, ConstraintInfo, Expression, Index, Table } from '@coppice/core';
import type {
  AlterTableCmd,
  AlterTableStmt,
  AlterTableType,
  ATAlterConstraint,
  ColumnDef,
} from 'libpg-query';
import { defaultOfType } from '../bind/assignments';
import { assign } from '../bind/coerce';
import { findRelation, requireRelation, requireStored } from '../bind/relations';
import { fromStored, toStored } from '../bind/stored';
import { constraintToSql, indexToSql } from '../deparse/tables';
import { refuse, sqlError, unsupported } from '../errors';
import { quoteIdentifier } from '../parse/identifiers';
import { as, each, inWords, itemsOf, literalText, relationName } from '../parse/nodes';
import { parse } from '../parse/parser';
import { markIdentity, readColumn, readType } from './columns';
import { addConstraints, constraintsOfColumn } from './constraints';
import { storedDefault, tableScope } from './expressions';
import { createIndex } from './indexes';
import { generateName } from './names';
import { namesToReset, readIndexOptions, readOptions, readTableOptions } from './options';
import { changeSequence, createColumnSequence } from './sequences';
import { skip, type Run } from './statement';

type Action = (run: Run, table: Table, command: AlterTableCmd) => void;

/** The parser gives `GENERATED ALWAYS` as this character's code. */
const ALWAYS = 'a';

function columnOf({ info }: Table, { name }: AlterTableCmd): ColumnInfo {
  const column = info.columns.find((each) => each.name === name);
  if (column) return column;
  throw sqlError('undefinedColumn', `column "${name}" of relation "${info.name}" does not exist`);
}

/** The name of an identity column's sequence. */
function sequenceOf({ database }: Run, table: Table, { name, identity }: ColumnInfo): string {
  const owned = database.schema.sequences.find(
    ({ ownedBy }) => ownedBy?.table === table.name && ownedBy.column === name,
  );
  if (identity && owned) return owned.name;
  throw sqlError(
    'notInPrerequisiteState',
    `column "${name}" of relation "${table.name}" is not an identity column`,
  );
}

/** The column whose NOT NULL has this name in the catalog. */
function notNullNamed({ info }: Table, wanted: string | undefined): ColumnInfo | undefined {
  const isTaken = (name: string): boolean => info.constraints.some((each) => each.name === name);
  return info.columns.find(
    ({ name, nullable }) =>
      !nullable && generateName(info.name, name, 'not_null', isTaken) === wanted,
  );
}

function dropOptions({ missing_ok: ifExists, behavior }: AlterTableCmd): {
  ifExists?: boolean;
  cascade: boolean;
} {
  return { ifExists, cascade: behavior === 'DROP_CASCADE' };
}

/** What only tunes PostgreSQL's storage or statistics, and stands in dumps. */
function tuning(clause: string): Action {
  return ({ connection }, table, command) =>
    connection.ignore(`${clause} on column "${columnOf(table, command).name}"`);
}

/** The options of a column, which only correct PostgreSQL's statistics. */
function tuneEstimates(run: Run, table: Table, command: AlterTableCmd): void {
  for (const [name] of readOptions(itemsOf(command.def))) {
    if (command.subtype === 'AT_SetOptions' && !/^n_distinct(_inherited)?$/.test(name))
      throw sqlError('invalidParameterValue', `unrecognized parameter "${name}"`);
    tuning(name)(run, table, command);
  }
}

const ACTIONS: Partial<Record<AlterTableType, Action>> = {
  AT_AddColumn(run, table, { def, missing_ok: mayExist }) {
    const node = as('ColumnDef', def) as ColumnDef;
    const { colname: name = '' } = node;
    if (mayExist && table.info.columns.some((column) => column.name === name))
      return skip(run, `column "${name}" already exists`);
    const { database } = run;
    const column = readColumn(database, table.name, node);
    // The rows that are there take the type's default as it is now; later ones, as it is then.
    const inherited =
      column.defaultExpression || table.count() === 0
        ? undefined
        : defaultOfType(database, column.type);
    table.addColumn(
      name,
      inherited ? { ...column, defaultExpression: toStored(database, inherited) } : column,
    );
    if (inherited) table.alterColumn(name, { default: null });
    markIdentity(table, node);
    addConstraints(run, table, constraintsOfColumn(name, node.constraints));
  },
  AT_DropColumn: (_, table, command) =>
    void table.dropColumn(command.name ?? '', dropOptions(command)),
  AT_ColumnDefault({ database }, table, command) {
    const column = columnOf(table, command);
    const { name, identity } = column;
    if (identity) throw sqlError('syntaxError', `column "${name}" is an identity column`);
    table.alterColumn(
      name,
      command.def
        ? { defaultExpression: storedDefault(database, command.def, column) }
        : { default: null },
    );
  },
  AT_SetNotNull: (_, table, command) =>
    table.alterColumn(columnOf(table, command).name, { nullable: false }),
  AT_DropNotNull: (_, table, command) =>
    table.alterColumn(columnOf(table, command).name, { nullable: true }),
  AT_AlterColumnType(run, table, command) {
    const definitions = detachExpressions(run, table, columnOf(table, command).name);
    changeType(run, table, command);
    for (const node of definitions.flatMap((text) => parse(text))) {
      if ('IndexStmt' in node) createIndex(run, node.IndexStmt);
      else alterRelation(run, as('AlterTableStmt', node) ?? {});
    }
  },
  AT_AddConstraint: (run, table, { def }) =>
    addConstraints(run, table, each('Constraint', itemsOf(def))),
  AT_DropConstraint(_, table, command) {
    const column = notNullNamed(table, command.name);
    if (column) table.alterColumn(column.name, { nullable: true });
    else table.dropConstraint(command.name ?? '', dropOptions(command));
  },
  AT_AlterConstraint: (run, table, { def }) =>
    changeTiming(run, table, as('ATAlterConstraint', def) ?? {}),
  AT_ValidateConstraint(_, { info }, { name }) {
    // Every constraint was checked when it was added.
    if (info.constraints.some((constraint) => constraint.name === name)) return;
    throw sqlError(
      'undefinedObject',
      `constraint "${name}" of relation "${info.name}" does not exist`,
    );
  },
  AT_SetRelOptions: (run, table, { def }) => table.setOptions(readTableOptions(run, itemsOf(def))),
  AT_ResetRelOptions: (_, table, { def }) =>
    table.resetOptions(namesToReset(itemsOf(def), table.info.options)),
  AT_SetStatistics: tuning('SET STATISTICS'),
  AT_SetStorage: tuning('SET STORAGE'),
  AT_SetCompression: tuning('SET COMPRESSION'),
  AT_SetOptions: tuneEstimates,
  AT_ResetOptions: tuneEstimates,
  AT_ClusterOn({ connection }, { info }, { name }) {
    if (!info.indexes.some((index) => index.name === name))
      throw sqlError('undefinedObject', `index "${name}" for table "${info.name}" does not exist`);
    connection.ignore('CLUSTER ON');
  },
  AT_DropCluster: ({ connection }) => connection.ignore('SET WITHOUT CLUSTER'),
  AT_DropOids: ({ connection }) => connection.ignore('SET WITHOUT OIDS'),
  AT_ReplicaIdentity: ({ connection }) => connection.ignore('REPLICA IDENTITY'),
  AT_SetLogged: (_, table) => table.setPersistence('permanent'),
  AT_SetUnLogged: (_, table) => table.setPersistence('unlogged'),
  AT_AddIdentity({ database }, table, command) {
    const { name, type, nullable, default: present } = columnOf(table, command);
    if (nullable || present) {
      throw sqlError(
        'notInPrerequisiteState',
        `column "${name}" must be NOT NULL and have no default to become an identity column`,
      );
    }
    const defaultExpression = createColumnSequence(
      database,
      table.name,
      name,
      type,
      as('Constraint', command.def)?.options,
    );
    table.alterColumn(name, { defaultExpression });
    markIdentity(table, { colname: name, constraints: itemsOf(command.def) });
  },
  AT_SetIdentity(run, table, command) {
    const column = columnOf(table, command);
    const sequence = sequenceOf(run, table, column);
    for (const node of itemsOf(command.def)) {
      const { defname, arg } = as('DefElem', node) ?? {};
      if (defname !== 'generated' || !arg) changeSequence(run.database, sequence, [node]);
      else
        table.alterColumn(column.name, {
          identity: Number(literalText(arg)) === ALWAYS.charCodeAt(0) ? 'always' : 'byDefault',
        });
    }
  },
  AT_DropIdentity(run, table, command) {
    const column = columnOf(table, command);
    if (command.missing_ok && !column.identity)
      return skip(run, `column "${column.name}" is not an identity column`);
    // Its default and its identity go with its sequence.
    run.database.drop([run.database.sequence(sequenceOf(run, table, column)).info], {
      cascade: true,
    });
  },
};

/**
 * Drops the checks and indexes that compute something from a column, and returns the statements
 * that make them again. Their operators are then chosen anew, for the column's new type.
 */
function detachExpressions({ database }: Run, { info }: Table, column: string): string[] {
  const reads = (expression: Expression | undefined): boolean =>
    expression !== undefined &&
    'arguments' in expression &&
    expression.arguments.some((part) =>
      part.kind === 'column' ? part.name === column : reads(part),
    );
  const indexes = info.indexes.filter(
    ({ keys, where }) => reads(where) || keys.some(({ expression }) => reads(expression)),
  );
  const constraints = info.constraints.filter(
    ({ check, index, references }) =>
      reads(check) || (!references && indexes.some(({ oid }) => oid === index)),
  );
  const plain = indexes.filter(({ oid }) => !constraints.some(({ index }) => index === oid));
  const adding = `ALTER TABLE ${quoteIdentifier(info.name)} ADD CONSTRAINT`;
  const definitions = [
    ...constraints.map(
      (each) => `${adding} ${quoteIdentifier(each.name)} ${constraintToSql(database, info, each)}`,
    ),
    ...plain.map((index) => indexToSql(database, index)),
  ];
  if (definitions.length > 0) database.drop([...constraints, ...plain].map(({ oid }) => ({ oid })));
  return definitions;
}

function changeType({ database }: Run, table: Table, command: AlterTableCmd): void {
  const { name, default: present, identity } = columnOf(table, command);
  const node = as('ColumnDef', command.def) as ColumnDef;
  const target = readType(database, { ...node, colname: name });
  if (identity && !/^int[248]$/.test(target.type.name))
    throw sqlError(
      'invalidParameterValue',
      'the type of an identity column must be smallint, integer or bigint',
    );
  const scope = tableScope(database, 'transform expressions', table.info);
  const source = scope.bind(
    node.raw_default ?? { ColumnRef: { fields: [{ String: { sval: name } }] } },
  );
  const converted = database.compile(
    toStored(database, assign(scope, source, target.type, `column "${name}"`)),
    table.info.columns,
  );
  const kept =
    present && !identity
      ? assign(scope, fromStored(database, present), target.type, `the default of column "${name}"`)
      : undefined;
  if (kept) table.alterColumn(name, { default: null });
  table.alterColumn(name, { convert: { ...target, value: (row) => converted.evaluate(row) } });
  if (kept) table.alterColumn(name, { defaultExpression: toStored(database, kept) });
}

/** ALTER CONSTRAINT. The foreign key is made again, under its name and with its comment. */
function changeTiming(run: Run, table: Table, node: ATAlterConstraint): void {
  const { database } = run;
  const { conname: name = '', deferrable = false, initdeferred: deferred = false } = node;
  refuse({
    'ENFORCED or INHERIT in ALTER CONSTRAINT': node.alterEnforceability || node.alterInheritability,
  });
  const find = (): ConstraintInfo | undefined =>
    table.info.constraints.find((each) => each.name === name);
  const old = find();
  const title = `constraint "${name}" of relation "${table.name}"`;
  if (!old) throw sqlError('undefinedObject', `${title} does not exist`);
  if (!old.references) throw sqlError('wrongObjectType', `${title} is not a foreign key`);
  if (!node.alterDeferrability) return;
  table.dropConstraint(name);
  table.addConstraints({
    references: [{ ...old.references, name, on: old.columns, deferrable, deferred }],
  });
  database.comment({ oid: (find() as ConstraintInfo).oid }, old.comment ?? null);
}

function alterIndex(run: Run, index: Index, { subtype, def }: AlterTableCmd): void {
  if (subtype === 'AT_SetRelOptions')
    index.setOptions(readIndexOptions(run, itemsOf(def), index.info.method));
  else if (subtype === 'AT_ResetRelOptions')
    index.resetOptions(namesToReset(itemsOf(def), index.info.options));
  else throw unsupported(`ALTER INDEX … ${inWords(subtype ?? '')}`);
}

/** Accepts OWNER TO, which `pg_dump` writes for everything. */
export function changeOwner({ connection }: Run): void {
  connection.ignore('OWNER TO');
}

/** ALTER TABLE, ALTER INDEX, and ALTER SEQUENCE … OWNER TO. */
export function alterRelation(
  run: Run,
  { relation, cmds, objtype = 'OBJECT_TABLE', missing_ok: mayLack }: AlterTableStmt,
): string {
  const { database } = run;
  const name = relationName(relation);
  const tag = `ALTER ${inWords(objtype)}`;
  const found = findRelation(database, name);
  if (!found && mayLack) return (skip(run, `relation "${name}" does not exist`), tag);
  const kind = objtype === 'OBJECT_INDEX' ? 'index' : (found?.kind ?? 'table');
  requireRelation(database, name, kind, relation?.location);
  requireStored(database, name);

  for (const command of each('AlterTableCmd', cmds)) {
    const action = command.subtype && ACTIONS[command.subtype];
    if (command.subtype === 'AT_ChangeOwner') changeOwner(run);
    else if (kind === 'index') alterIndex(run, database.index(name), command);
    else if (kind === 'table' && action) action(run, database.table(name), command);
    else throw unsupported(`${tag} … ${inWords(command.subtype ?? '')}`);
  }
  return tag;
}
