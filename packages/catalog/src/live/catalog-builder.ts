import type { Database, Registry, Schema, SchemaObject } from '@coppice/core';
import { clipName } from '../schema/array-type-name';
import { signatureKey, type OidSpace } from './oid-space';
import { CATALOG_OIDS, type CatalogName, type RowDraft } from './system-catalogs';
import type { TypeIndex } from './type-index';

/** A row of a catalog, or one column of a relation. */
export interface Address {
  readonly catalog: CatalogName;
  readonly oid: number;
  readonly column?: number;
}

/** Where a declaration stands in the catalog. */
export interface Placement {
  readonly oid: number;
  readonly namespace: number;
}

/** What {@link CatalogBuilder.place} reads of a declaration. */
export interface Declared {
  readonly oid?: number;
  readonly description?: string;
}

/** Collects the rows of the `pg_*` tables for one version of the schema. */
export class CatalogBuilder {
  readonly registry: Registry;
  readonly schema: Schema;
  /** The row that stands for each thing in the schema, by the thing's OID. */
  readonly addresses = new Map<number, Address>();
  private readonly drafts = new Map<CatalogName, object[]>();
  private readonly byKey = new Map<CatalogName, Map<string, number>>();
  private readonly principals: ReadonlyMap<number, object>;

  constructor(
    readonly database: Database,
    readonly types: TypeIndex,
    readonly oids: OidSpace,
  ) {
    this.registry = database.registry;
    this.schema = database.schema;
    this.principals = principalDeclarations(this.registry);
  }

  rows<Name extends CatalogName>(catalog: Name): RowDraft<Name>[] {
    if (!this.drafts.has(catalog)) this.drafts.set(catalog, []);
    return this.drafts.get(catalog) as RowDraft<Name>[];
  }

  add<Name extends CatalogName>(catalog: Name, row: RowDraft<Name>): RowDraft<Name> {
    this.rows(catalog).push(row);
    return row;
  }

  /** The OID of the row that was placed under a key, such as `btree/int4_ops`. */
  find(catalog: CatalogName, key: string): number | undefined {
    return this.byKey.get(catalog)?.get(key);
  }

  /** Numbers a declaration, and records its description and the schema object behind it. */
  place(catalog: CatalogName, key: string, declaration: Declared = {}): Placement {
    const object = this.registry.originOf(declaration)?.object;
    const isPrincipal = object !== undefined && this.principals.get(object.oid) === declaration;
    const ownKey = object ? `${object.oid} ${key}` : key;
    const oid = isPrincipal ? object.oid : (declaration.oid ?? this.oids.oidOf(catalog, ownKey));
    if (this.find(catalog, key) === undefined) this.remember(catalog, key, oid);
    this.attribute({ catalog, oid }, object, declaration.description);
    return { oid, namespace: this.namespace(object?.namespace ?? 'pg_catalog') };
  }

  /** A row is described by its object's comment, or by its plugin; an object's other rows need it. */
  attribute(address: Address, object: SchemaObject | undefined, description?: string): void {
    if (!object) return this.describe(address, description);
    if (object.oid === address.oid) {
      this.addresses.set(object.oid, address);
      return this.describe(address, object.comment);
    }
    const owner = this.addresses.get(object.oid);
    if (owner) this.depend(address, owner, 'i');
  }

  describe({ catalog, oid, column }: Address, description: string | undefined): void {
    if (description === undefined) return;
    const classoid = CATALOG_OIDS[catalog];
    this.add('pg_description', { objoid: oid, classoid, objsubid: column, description });
  }

  /** A dependency is normal, automatic (dropped along) or internal (part of the other). */
  depend(dependant: Address, on: Address, deptype: 'n' | 'a' | 'i'): void {
    this.add('pg_depend', {
      classid: CATALOG_OIDS[dependant.catalog],
      objid: dependant.oid,
      objsubid: dependant.column,
      refclassid: CATALOG_OIDS[on.catalog],
      refobjid: on.oid,
      refobjsubid: on.column,
      deptype,
    });
  }

  /** The OID of a namespace, which gets its row when it is first used. */
  namespace(name: string): number {
    return this.once('pg_namespace', name, (oid) => ({ oid, nspname: clipName(name) }));
  }

  /** The OID of a collation, which gets its row when it is first used. */
  collation(name: string): number {
    return this.once('pg_collation', name, (oid) => {
      const row = { oid, collname: clipName(name) };
      if (name === 'default') return { ...row, collprovider: 'd' };
      if (name === 'ucs_basic') return { ...row, collprovider: 'b', colllocale: 'C' };
      return name === 'C' || name === 'POSIX'
        ? { ...row, collprovider: 'c', collcollate: name, collctype: name }
        : { ...row, collprovider: 'i', colllocale: name.replace(/-x-icu$/, '') };
    });
  }

  /** The OID of a function. One that no plugin declares stands for a hook, and gets a row now. */
  function(name: string, parameters: readonly number[], returns: number): number {
    return this.once('pg_proc', signatureKey(name, parameters), (oid) => ({
      oid,
      proname: clipName(name),
      pronargs: parameters.length,
      proargtypes: parameters,
      prorettype: returns,
      prosrc: name,
    }));
  }

  private remember(catalog: CatalogName, key: string, oid: number): void {
    this.byKey.set(catalog, (this.byKey.get(catalog) ?? new Map<string, number>()).set(key, oid));
  }

  private once<Name extends CatalogName>(
    catalog: Name,
    key: string,
    row: (oid: number) => RowDraft<Name>,
  ): number {
    let oid = this.find(catalog, key);
    if (oid === undefined) {
      oid = this.oids.oidOf(catalog, key);
      this.remember(catalog, key, oid);
      this.add(catalog, row(oid));
    }
    return oid;
  }
}

/** Of all that a schema object declares, the one thing that it is, which takes its OID. */
function principalDeclarations(registry: Registry): Map<number, object> {
  const { types, methods, classes, families, operators, casts, aggregates, functions } = registry;
  const principals = new Map<number, object>();
  for (const declared of [
    types,
    methods,
    classes,
    families,
    operators,
    casts,
    aggregates,
    functions,
  ]) {
    for (const declaration of declared) {
      const oid = registry.originOf(declaration)?.object?.oid;
      if (oid !== undefined && !principals.has(oid)) principals.set(oid, declaration);
    }
  }
  return principals;
}
