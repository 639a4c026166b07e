import type { Database, Type } from '@coppice/core';
import type { AlterDomainStmt, Constraint, CreateDomainStmt, Node } from 'libpg-query';
import { toStored } from '../bind/stored';
import { resolveTypeRef } from '../bind/type-names';
import { refuse, sqlError, unsupported } from '../errors';
import { dependenciesOn } from '../objects/references';
import type { DomainData } from '../objects/types';
import { as, each, inWords, nameOf } from '../parse/nodes';
import { rulesOf } from '../types/domain';
import { readType } from './columns';
import { bindDefault, bindTest, objectsUsedBy, rowScope } from './expressions';
import { typeObject } from './lookup';
import { generateName } from './names';
import { skip, type Run } from './statement';
import { claimTypeName, isMadeOf, saveType } from './types';

/** A domain while a statement changes it. */
class Draft {
  constructor(
    private readonly database: Database,
    private readonly name: string,
    public data: DomainData,
    public dependencies: readonly number[],
  ) {}

  setDefault(node: Node | undefined): void {
    const value =
      node &&
      bindDefault(this.database, node, {
        ...this.data,
        type: this.database.registry.type(this.data.base),
      });
    if (value) this.dependencies = [...this.dependencies, ...objectsUsedBy(this.database, value)];
    this.data = { ...this.data, default: value && toStored(this.database, value) };
  }

  add(constraint: Constraint): void {
    const { contype = 'CONSTR_NULL', raw_expr: node, location } = constraint;
    refuse(
      {
        'NOT VALID': constraint.skip_validation,
        'deferring the constraints of a domain': /DEFERR|IMMEDIATE/.test(contype),
      },
      location,
    );
    if (constraint.is_no_inherit || contype.endsWith('ENFORCED'))
      throw sqlError(
        'invalidObjectDefinition',
        "a domain's constraint takes neither NO INHERIT nor ENFORCED",
        location,
      );
    if (contype === 'CONSTR_DEFAULT') this.setDefault(node);
    else if (contype === 'CONSTR_CHECK') this.addCheck(constraint);
    else if (contype === 'CONSTR_NOTNULL') this.addNotNull(constraint);
    else if (contype !== 'CONSTR_NULL')
      throw sqlError(
        'syntaxError',
        `a domain cannot have a ${inWords(contype)} constraint`,
        location,
      );
  }

  private addNotNull({ conname: notNullName }: Constraint): void {
    if (!this.data.notNull) this.data = { ...this.data, notNull: true, notNullName };
  }

  private addCheck({ conname, raw_expr: node }: Constraint): void {
    const { database, data } = this;
    const isTaken = (name: string): boolean => data.checks.some((check) => check.name === name);
    const name = conname ?? generateName(this.name, '', 'check', isTaken);
    if (isTaken(name))
      throw sqlError(
        'duplicateObject',
        `constraint "${name}" for domain "${this.name}" already exists`,
      );
    const value = {
      name: 'value',
      type: database.registry.type(data.base),
      collation: data.collation === undefined ? undefined : { name: data.collation },
    };
    const test = bindTest(rowScope(database, 'check constraints', [value]), node);
    this.dependencies = [...new Set([...this.dependencies, ...objectsUsedBy(database, test)])];
    this.data = { ...data, checks: [...data.checks, { name, check: toStored(database, test) }] };
  }
}

/** CREATE DOMAIN. */
export function createDomain(
  { database }: Run,
  { domainname, typeName, collClause, constraints }: CreateDomainStmt,
): string {
  const name = nameOf(domainname);
  claimTypeName(database, name);
  const given = resolveTypeRef(database, typeName);
  if (!('kind' in given) || given.kind === 'pseudo')
    throw sqlError('datatypeMismatch', `"${given.name}" is not a valid base type for a domain`);
  const { type, ...rest } = readType(database, { colname: name, typeName, collClause });
  const draft = new Draft(
    database,
    name,
    { base: type.name, ...rest, checks: [] },
    dependenciesOn(database.registry, [type]),
  );
  const listed = each('Constraint', constraints);
  const count = (kind: Constraint['contype']): number =>
    listed.filter(({ contype }) => contype === kind).length;
  if (count('CONSTR_DEFAULT') > 1) throw sqlError('syntaxError', 'multiple default expressions');
  if (count('CONSTR_NULL') > 0 && count('CONSTR_NOTNULL') > 0)
    throw sqlError('syntaxError', 'conflicting NULL/NOT NULL constraints');
  for (const constraint of listed) draft.add(constraint);
  saveType(database, 'domain', name, draft.data, draft.dependencies);
  return 'CREATE DOMAIN';
}

/** ALTER DOMAIN. The parser tells its forms apart by one letter. */
export function alterDomain(
  run: Run,
  { typeName, subtype, def, name: constraint, missing_ok: mayLack }: AlterDomainStmt,
): string {
  const { database } = run;
  const { oid, name, data, dependencies } = typeObject<DomainData>(
    database,
    { names: typeName },
    'domain',
  );
  const draft = new Draft(database, name, data, dependencies);
  const others = data.checks.filter((check) => check.name !== constraint);
  const namesNotNull = data.notNull && constraint === (data.notNullName ?? `${name}_not_null`);
  if (subtype === 'T') draft.setDefault(def);
  else if (subtype === 'C') draft.add(as('Constraint', def) ?? {});
  else if (subtype === 'O') draft.add({ contype: 'CONSTR_NOTNULL' });
  else if (subtype === 'N' || (subtype === 'X' && namesNotNull))
    draft.data = { ...data, notNull: undefined, notNullName: undefined };
  else if (others.length < data.checks.length)
    draft.data = subtype === 'X' ? { ...data, checks: others } : data;
  else if (mayLack) skip(run, `constraint "${constraint}" of domain "${name}" does not exist`);
  else
    throw sqlError(
      'undefinedObject',
      `constraint "${constraint}" of domain "${name}" does not exist`,
    );
  database.updateObject(oid, { data: draft.data, dependencies: draft.dependencies });
  if (subtype === 'C' || draft.data.notNull !== data.notNull)
    recheckColumns(run, name, draft.data.notNull !== data.notNull);
  return 'ALTER DOMAIN';
}

/** Has the columns of a domain meet its new rules. */
function recheckColumns(
  { database, connection }: Run,
  domain: string,
  changesNulls: boolean,
): void {
  const isOver = (type: Type | undefined): boolean =>
    type !== undefined && (type.name === domain || isOver(type.base));
  for (const table of database.tables()) {
    for (const [at, { name, type }] of table.columns.entries()) {
      if (!isMadeOf(type, domain)) continue;
      const rules = rulesOf(type);
      if (!rules || !isOver(type))
        throw unsupported(
          `changing domain "${domain}", which is a part of column "${table.name}.${name}",`,
        );
      const cursor = database
        .table(table.name)
        .relation.prepare({ columns: [name] })
        .run([]);
      try {
        while (cursor.next()) rules.admit(cursor.values[at]);
      } finally {
        cursor.close();
      }
      const isKey = table.constraints.some(
        ({ kind, columns }) => kind === 'primaryKey' && columns.includes(name),
      );
      if (!changesNulls || isKey) continue;
      database.table(table.name).alterColumn(name, { nullable: !rules.notNull });
      // A column has one mark for its own NOT NULL and its domain's.
      if (!rules.notNull)
        connection.warn(
          `column "${table.name}.${name}" now takes NULL, even if it was declared NOT NULL`,
        );
    }
  }
}
