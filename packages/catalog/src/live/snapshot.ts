import type { Database, Registry } from '@coppice/core';
import { NULL_WORD } from '../schema/catalog-schema';
import { columnType } from '../schema/column-type';
import { CatalogBuilder } from './catalog-builder';
import { describeClasses } from './describe-classes';
import {
  describeConstraints,
  describeDependencies,
  describeDomainChecks,
} from './describe-constraints';
import { describeCasts, describeFunctions } from './describe-functions';
import { describeOperators } from './describe-operators';
import { describeRelations } from './describe-relations';
import { attributeTypes, describeTypes } from './describe-types';
import { OidSpace } from './oid-space';
import type { CatalogName, SystemSchema } from './system-catalogs';
import { TypeIndex } from './type-index';

type Rows = readonly (readonly unknown[])[];

const snapshots = /* @__PURE__ */ new WeakMap<Database, Snapshot>();

/** The catalog of a database as it is now. It is worked out again only after the schema changes. */
export function snapshotOf(database: Database): Snapshot {
  let snapshot = snapshots.get(database);
  if (!snapshot?.isCurrent()) snapshots.set(database, (snapshot = new Snapshot(database)));
  return snapshot;
}

/** The catalog at one version of the schema. Types are numbered at once, the rest on demand. */
export class Snapshot {
  readonly types: TypeIndex;
  private readonly oids = new OidSpace();
  private readonly version: number;
  private readonly registry: Registry;
  private readonly values = new Map<CatalogName, Rows>();
  private builder?: CatalogBuilder;

  constructor(private readonly database: Database) {
    this.version = database.schema.version;
    this.registry = database.registry;
    this.types = new TypeIndex(database, this.oids);
  }

  isCurrent(): boolean {
    return (
      this.version === this.database.schema.version && this.registry === this.database.registry
    );
  }

  /** Every table's rows, with the columns that hold their defaults left out. */
  described(): CatalogBuilder {
    return (this.builder ??= describe(new CatalogBuilder(this.database, this.types, this.oids)));
  }

  /** A table's rows, each an array of all its values. */
  rows({ name, columns }: SystemSchema): Rows {
    let rows = this.values.get(name);
    if (!rows) {
      const defaults = columns.map(({ type, default: text = NULL_WORD }) =>
        text === NULL_WORD
          ? null
          : columnType(type, (id) => this.registry.findType(id))?.parse(text),
      );
      const drafts: readonly Record<string, unknown>[] = this.described().rows(name);
      rows = drafts.map((draft) => columns.map((column, at) => draft[column.name] ?? defaults[at]));
      this.values.set(name, rows);
    }
    return rows;
  }
}

/** Each step refers to the rows of those before it. */
function describe(builder: CatalogBuilder): CatalogBuilder {
  for (const namespace of ['pg_catalog', 'public']) builder.namespace(namespace);
  for (const collation of ['default', 'C', 'POSIX']) builder.collation(collation);
  attributeTypes(builder);
  describeFunctions(builder);
  describeCasts(builder);
  describeOperators(builder);
  describeClasses(builder);
  describeTypes(builder);
  describeRelations(builder);
  describeConstraints(builder);
  describeDomainChecks(builder);
  describeDependencies(builder);
  return builder;
}
