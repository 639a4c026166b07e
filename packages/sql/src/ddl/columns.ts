import { int2, int4, int8, type Column, type Database, type Table, type Type } from '@coppice/core';
import { isPattern } from '@coppice/core/authoring';
import type { ColumnDef, Constraint } from 'libpg-query';
import {
  resolveCollation,
  resolveType,
  resolveTypeRef,
  type ModifiedType,
} from '../bind/type-names';
import { refuse, sqlError, unsupported } from '../errors';
import { each, stringsOf } from '../parse/nodes';
import { rulesOf } from '../types/domain';
import { storedDefault } from './expressions';
import { createColumnSequence } from './sequences';

const SERIALS: Readonly<Record<string, Type | undefined>> = {
  smallserial: int2,
  serial2: int2,
  serial: int4,
  serial4: int4,
  bigserial: int8,
  serial8: int8,
};

/** Refuses a type that no stored value can have. */
export function requireStorable({ registry }: Database, type: Type, owner: string): void {
  if ((type.element ?? type).kind === 'pseudo') {
    throw sqlError('invalidTableDefinition', `${owner} has pseudo-type ${type.name}`);
  }
  if (!registry.findType(type.name))
    throw unsupported(`storing the row type of table "${type.name}"`);
}

/** The type and the collation of a column, a field or a domain. */
export function readType(
  database: Database,
  { colname, typeName, collClause }: ColumnDef,
): ModifiedType & { collation?: string } {
  if (isPattern(resolveTypeRef(database, typeName))) {
    throw sqlError(
      'invalidTableDefinition',
      `column "${colname}" has a pseudo-type`,
      typeName?.location,
    );
  }
  if (typeName?.setof)
    throw sqlError('invalidTableDefinition', `column "${colname}" cannot be declared SETOF`);
  const resolved = resolveType(database, typeName);
  requireStorable(database, resolved.type, `column "${colname}"`);
  const collation =
    collClause &&
    resolveCollation(database.registry, collClause.collname, resolved.type, collClause.location);
  return { ...resolved, collation };
}

/** What a column has from its domain, so that writes through the typed API have it too. */
export function withDomainRules(column: Column): Column {
  const { notNull, collation } = rulesOf(column.type) ?? {};
  return {
    ...column,
    nullable: column.nullable && !notNull,
    collation: column.collation ?? collation,
  };
}

/** A column's declaration. It makes the sequence of a serial or identity column. */
export function readColumn(database: Database, table: string, node: ColumnDef): Column {
  const { colname: name = '', typeName, location } = node;
  const constraints = each('Constraint', node.constraints);
  const ofKind = (kind: Constraint['contype']): Constraint[] =>
    constraints.filter(({ contype }) => contype === kind);
  const [defaults, identities] = [ofKind('CONSTR_DEFAULT'), ofKind('CONSTR_IDENTITY')];
  const names = stringsOf(typeName?.names);
  const serial =
    names.length === 1 && Object.hasOwn(SERIALS, names[0]) ? SERIALS[names[0]] : undefined;
  refuse(
    {
      'a generated column': ofKind('CONSTR_GENERATED')[0],
      'STORAGE or COMPRESSION': node.storage_name ?? node.compression,
      'OPTIONS on a column': node.fdwoptions,
      'a modifier on serial': serial && typeName?.typmods,
      'an array of serial': serial && typeName?.arrayBounds,
    },
    location,
  );
  const isNumbered = serial !== undefined || identities.length > 0;
  const isNotNull = isNumbered || ofKind('CONSTR_NOTNULL').length > 0;
  if (defaults.length + identities.length + Number(serial !== undefined) > 1) {
    throw sqlError(
      'syntaxError',
      `multiple default values specified for column "${name}"`,
      location,
    );
  }
  if ((isNotNull || ofKind('CONSTR_PRIMARY').length > 0) && ofKind('CONSTR_NULL').length > 0) {
    throw sqlError(
      'syntaxError',
      `conflicting NULL/NOT NULL declarations for column "${name}"`,
      location,
    );
  }

  const declared = serial ? { type: serial } : readType(database, node);
  const written = defaults[0]?.raw_expr;
  const defaultExpression = isNumbered
    ? createColumnSequence(database, table, name, declared.type, identities[0]?.options)
    : written && storedDefault(database, written, declared);
  return withDomainRules({ ...declared, nullable: !isNotNull, defaultExpression });
}

/** Marks a column that {@link readColumn} gave a sequence as an identity column, if it is one. */
export function markIdentity(table: Table, { colname = '', constraints }: ColumnDef): void {
  const identity = each('Constraint', constraints).find(
    ({ contype }) => contype === 'CONSTR_IDENTITY',
  );
  if (identity)
    table.alterColumn(colname, {
      identity: identity.generated_when === 'a' ? 'always' : 'byDefault',
    });
}
