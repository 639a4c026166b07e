import type { Database, IndexInfo } from '@coppice/core';
import { isThirdParty } from '../database';

/** PostgreSQL numbers what it is not born with from here. */
const FIRST_USER_OID = 16384;

/** The extensions that bring a plugin's type, function, operator or class to PostgreSQL. */
export function extensionsFor({ registry }: Database, declaration: object): readonly string[] {
  const origin = registry.originOf(declaration);
  if (!origin || origin.object) return [];
  // A plugin that yields may be loaded beside a namesake.
  const named = registry.plugins.filter(({ name }) => name === origin.plugin);
  return (named.find(({ yields }) => !yields === !origin.yields) ?? named[0])?.extensions ?? [];
}

/** Whether a declaration is a third party's, and no extension of PostgreSQL has it. */
export function isForeign(db: Database, declaration: object): boolean {
  return isThirdParty(db, declaration) && extensionsFor(db, declaration).length === 0;
}

/** The extensions for an index's classes. A method's plugin may bring built-in classes too. */
export function extensionsForIndex(db: Database, { method, keys }: IndexInfo): string[] {
  const { registry } = db;
  const isBuiltIn = (name: string): boolean => {
    const oid = db.table('pg_am').where('amname', '=', method).first()?.oid;
    const classes = db.table('pg_opclass').where('opcname', '=', name).all();
    return classes.some((row) => row.opcmethod === oid && Number(row.oid) < FIRST_USER_OID);
  };
  return keys.flatMap(({ type, opclass }) => {
    const extensions = extensionsFor(
      db,
      registry.operatorClass(method, registry.type(type), opclass),
    );
    return extensions.length > 0 && isBuiltIn(opclass) ? [] : extensions;
  });
}
