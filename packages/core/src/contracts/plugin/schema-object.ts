import type { Json } from '../../base/json';

/** An object that a plugin keeps in the schema, such as an enum or a SQL function. */
export interface SchemaObject<Data = Json> {
  /** Its OID, which never changes. The next three are reserved for what it declares. */
  readonly oid: number;
  /** The name of its {@link ObjectKind}. */
  readonly kind: string;
  /** Its name, unique within its kind and namespace. */
  readonly name: string;
  /** Its namespace. */
  readonly namespace: string;
  /** The OIDs of the objects that it cannot outlive. */
  readonly dependencies: readonly number[];
  /** Whatever the plugin needs to revive it. */
  readonly data: Data;
  /** Its comment. */
  readonly comment?: string;
}
