import { type OperatorDefinition, type TypeRef } from '@coppice/core';
import { isPattern, parametersOf } from '@coppice/core/authoring';
import type { CatalogBuilder } from './catalog-builder';
import { signatureKey } from './oid-space';
import type { RowDraft } from './system-catalogs';

type OperatorRow = RowDraft<'pg_operator'>;

/** Fills `pg_operator`. */
export function describeOperators(builder: CatalogBuilder): void {
  const rows = new Map<string, OperatorRow>();
  const declared = new Map<OperatorRow, OperatorDefinition>();
  for (const operator of builder.registry.operators) {
    const key = keyOf(operator.name, operator.left, operator.right, builder);
    if (rows.has(key)) continue;
    const row = describeOperator(operator, key, builder);
    rows.set(key, row);
    declared.set(row, operator);
  }

  /** An operator that is named but never declared gets a shell, as in PostgreSQL. */
  const partner = (oprname: string, oprleft: number, oprright: number): OperatorRow => {
    const key = signatureKey(oprname, [oprleft, oprright]);
    let row = rows.get(key);
    if (!row) {
      const oid = builder.oids.oidOf('pg_operator', `shell ${key}`);
      const oprkind = oprleft ? 'b' : 'l';
      row = builder.add('pg_operator', { oid, oprname, oprkind, oprleft, oprright });
      rows.set(key, row);
    }
    return row;
  };
  // Either of two operators may declare their link. Each one's own word comes first.
  for (const [row, { commutator, negator }] of declared) {
    const { oprleft = 0, oprright } = row;
    if (commutator && oprleft) link(row, partner(commutator, oprright, oprleft), 'oprcom');
    if (negator) link(row, partner(negator, oprleft, oprright), 'oprnegate');
  }
}

/** The OID of the operator that serves these operand types, which may be a generic one. */
export function operatorOid(
  name: string,
  left: TypeRef,
  right: TypeRef,
  builder: CatalogBuilder,
): number | undefined {
  const exact = builder.find('pg_operator', keyOf(name, left, right, builder));
  if (exact !== undefined || isPattern(left) || isPattern(right)) return exact;
  const generic = builder.registry.resolveOperator(name, [left, right])?.definition;
  return generic && builder.find('pg_operator', keyOf(name, generic.left, generic.right, builder));
}

function keyOf(
  name: string,
  left: TypeRef | undefined,
  right: TypeRef,
  { types }: CatalogBuilder,
): string {
  return signatureKey(name, [types.oidOf(left), types.oidOf(right)]);
}

function link(row: OperatorRow, other: OperatorRow, column: 'oprcom' | 'oprnegate'): void {
  row[column] = other.oid;
  other[column] ??= row.oid;
}

function describeOperator(
  operator: OperatorDefinition,
  key: string,
  builder: CatalogBuilder,
): OperatorRow {
  const { types } = builder;
  const { oid, namespace } = builder.place('pg_operator', key, operator);
  const parameters = parametersOf(operator).map((parameter) => types.oidOf(parameter));
  const oprresult = types.oidOf(operator.returns);
  return builder.add('pg_operator', {
    oid,
    oprname: operator.name,
    oprnamespace: namespace,
    oprkind: operator.left ? 'b' : 'l',
    oprleft: types.oidOf(operator.left),
    oprright: types.oidOf(operator.right),
    oprresult,
    oprcode: builder.function(
      operator.function ?? `operator ${operator.name}`,
      parameters,
      oprresult,
    ),
  });
}
