import type { ConstraintInfo, Json, SchemaAddress, TableInfo } from '@coppice/core';
import { clipName } from '../schema/array-type-name';
import type { Address, CatalogBuilder } from './catalog-builder';
import { operatorOid } from './describe-operators';
import { columnNumbers } from './describe-relations';
import type { RowDraft } from './system-catalogs';
import { namespaceOfTable } from './type-index';

const CONTYPES = { primaryKey: 'p', unique: 'u', exclude: 'x', check: 'c', references: 'f' };
const ACTIONS = { noAction: 'a', restrict: 'r', cascade: 'c', setNull: 'n', setDefault: 'd' };

/** Fills `pg_constraint`. As in PostgreSQL 18, NOT NULL counts as a constraint. */
export function describeConstraints(builder: CatalogBuilder): void {
  for (const table of builder.schema.tables) {
    const shared = {
      connamespace: builder.namespace(namespaceOfTable(table)),
      conrelid: table.oid,
    };
    for (const constraint of table.constraints) {
      const { oid, kind, check } = constraint;
      builder.add('pg_constraint', {
        ...shared,
        oid,
        conname: clipName(constraint.name),
        contype: CONTYPES[kind],
        condeferrable: constraint.deferrable,
        condeferred: constraint.deferred,
        connoinherit: kind !== 'check',
        conperiod: constraint.withoutOverlaps,
        conindid: constraint.index,
        conkey: columnNumbers(table, constraint.columns),
        conexclop: exclusionOperators(constraint, table, builder),
        conbin: check ? JSON.stringify(check) : null,
        ...referenceColumns(constraint, builder),
      });
      builder.addresses.set(oid, { catalog: 'pg_constraint', oid });
      builder.describe({ catalog: 'pg_constraint', oid }, constraint.comment);
    }
    for (const { name, number } of table.columns.filter((column) => !column.nullable)) {
      const oid = builder.oids.oidOf('pg_constraint', `${table.oid} ${number}`);
      const conname = clipName(`${table.name}_${name}_not_null`);
      builder.add('pg_constraint', { ...shared, oid, conname, contype: 'n', conkey: [number] });
    }
  }
}

/** What SQL stores of a domain's constraints. */
interface DomainData {
  readonly checks?: readonly { readonly name: string; readonly check?: Json }[];
  readonly notNull?: boolean;
  readonly notNullName?: string;
}

/** Adds the constraints of the domains that SQL has stored to `pg_constraint`. */
export function describeDomainChecks(builder: CatalogBuilder): void {
  for (const { kind, name: domain, oid: contypid, namespace, data } of builder.schema.objects) {
    if (kind !== 'domain') continue;
    const { checks = [], notNull, notNullName = `${domain}_not_null` } = data as DomainData;
    for (const { name, check } of notNull ? [{ name: notNullName }, ...checks] : checks) {
      builder.add('pg_constraint', {
        oid: builder.oids.oidOf('pg_constraint', `${contypid} ${name}`),
        conname: clipName(name),
        connamespace: builder.namespace(namespace),
        contype: check ? 'c' : 'n',
        contypid,
        conbin: check ? JSON.stringify(check) : null,
      });
    }
  }
}

/** Adds the schema's own dependencies to `pg_depend`. Everything else must be described already. */
export function describeDependencies(builder: CatalogBuilder): void {
  const tables = new Map(builder.schema.tables.map((table) => [table.oid, table]));
  const addressOf = ({ oid, column }: SchemaAddress): Address | undefined => {
    const address = builder.addresses.get(oid);
    const table = tables.get(oid);
    if (!address || !table || column === undefined) return address;
    return { ...address, column: columnNumbers(table, [column])[0] };
  };
  for (const { dependant, on, automatic } of builder.schema.dependencies) {
    const [from, to] = [addressOf(dependant), addressOf(on)];
    if (!from || !to) continue;
    const isConstraintIndex = from.catalog === 'pg_class' && to.catalog === 'pg_constraint';
    builder.depend(from, to, isConstraintIndex ? 'i' : automatic ? 'a' : 'n');
  }
}

function exclusionOperators(
  { kind, withoutOverlaps, operators = [], index: indexOid }: ConstraintInfo,
  table: TableInfo,
  builder: CatalogBuilder,
): number[] | null {
  const index = table.indexes.find(({ oid }) => oid === indexOid);
  if (!index || (kind !== 'exclude' && !withoutOverlaps)) return null;
  const types = index.keys.map((key) => builder.registry.type(key.type));
  return types.map((type, at) => operatorOid(operators[at], type, type, builder) ?? 0);
}

function referenceColumns(
  { references }: ConstraintInfo,
  { schema }: CatalogBuilder,
): Partial<RowDraft<'pg_constraint'>> {
  const target = schema.tables.find(({ name }) => name === references?.table);
  if (!references || !target) return {};
  return {
    confrelid: target.oid,
    confkey: columnNumbers(target, references.columns),
    confupdtype: ACTIONS[references.onUpdate],
    confdeltype: ACTIONS[references.onDelete],
    confmatchtype: 's',
  };
}
