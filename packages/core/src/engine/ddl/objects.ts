import type { ObjectDefinition } from '../../contracts/api/database';
import type { Expression } from '../../contracts/api/expression';
import { CoppiceError } from '../../base/error';
import { isSameData } from '../../base/same-data';
import { SqlState } from '../../base/sql-state';
import type { Session } from '../session';
import { mapExpression } from '../../tables/expression/walk';
import type { SchemaObject } from '../../contracts/plugin/schema-object';
import { typesIn } from '../../contracts/plugin/yielding';
import { kindNamed, objectFor, reconciled } from '../../tables/schema/declared-types';
import { dependenciesOfTable } from '../../tables/schema/dependencies';
import {
  mapExpressions,
  type Entry,
  type ObjectEntry,
  type TableEntry,
} from '../../tables/schema/entries';
import { needOf } from '../../tables/schema/needs';
import type { SchemaState } from '../../tables/schema/schema-state';
import { partsOf, type Type } from '../../contracts/types/type';
import { requireName } from './names';

export function createObject(session: Session, definition: ObjectDefinition): SchemaObject {
  const { kind, name, namespace = 'public', dependencies = [], data } = definition;
  const { state } = session;
  const given = { kind, name, namespace, dependencies, data };
  // A dump defines a type that a plugin declares too. The two become one.
  const declared = state.objectsNamed(name).find(({ unsaved }) => unsaved === 'new')?.object;
  if (declared && (declared.kind === kind || isSameData(declared.data, data))) {
    const both = { ...given, oid: declared.oid, kind: declared.kind };
    return saveObject(session, { ...both, data: reconciled(state.registry, both, declared.data) });
  }
  return saveObject(session, { oid: session.takeOid(), ...given });
}

export function updateObject(
  session: Session,
  oid: number,
  changes: Partial<ObjectDefinition>,
): SchemaObject {
  const entry = session.state.entries.get(oid);
  if (entry?.entry !== 'object')
    throw new CoppiceError(SqlState.undefinedObject, `there is no object with OID ${oid}`);
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  const object = { ...entry.object, ...Object.fromEntries(given), oid };
  const renaming = findRenaming(session, entry.object, object);
  return saveObject(session, object, renaming ? followRename(session, oid, ...renaming) : []);
}

/** The old and new name of the type that a change renames: the object's own, or one beside it. */
function findRenaming(
  session: Session,
  old: SchemaObject,
  object: SchemaObject,
): [from: string, to: string] | undefined {
  const { registry } = session.state;
  const before = registry.types.filter((type) => registry.originOf(type)?.object?.oid === old.oid);
  if (old.name !== object.name)
    return before.some(({ name }) => name === old.name) ? [old.name, object.name] : undefined;
  if (before.length < 2) return undefined;
  const context = { database: session.database, registry, committed: () => old };
  const after = kindNamed(session.plugins, object.kind).revive(object, context).types ?? [];
  const at = after.findIndex(({ name }, at) => at < before.length && name !== before[at].name);
  return at < 0 ? undefined : [before[at].name, after[at].name];
}

/**
 * The database's own type for one that a program declares. One that lives in the schema is stored
 * if it is new, and otherwise squared with the stored one.
 *
 * @param change - Runs a change of the schema, or skips it where none may be made.
 */
export function adoptType(
  session: Session,
  type: Type,
  change = (work: () => unknown): unknown => work(),
): Type {
  if (typeof type?.input !== 'function') {
    throw new CoppiceError(
      SqlState.invalidParameterValue,
      'a column must be declared with a type, such as text or nullable(text)',
    );
  }
  for (const part of partsOf(type)) {
    const { registry } = session.state;
    const own = registry.findType(part.name);
    if (part.declaration) {
      const object = objectFor(session.state, part, () => 0);
      if (object)
        change(() =>
          object.oid ? updateObject(session, object.oid, object) : createObject(session, object),
        );
    } else if (registry.displaced.has(part)) {
      const message = `type "${part.name}" has given way to another of its name in this database`;
      throw new CoppiceError(SqlState.datatypeMismatch, message);
    } else if (own && own.version !== part.version) {
      const message = `type "${part.name}" is loaded in version ${own.version}, not ${part.version}`;
      throw new CoppiceError(SqlState.datatypeMismatch, message);
    }
  }
  return session.state.registry.type(type.name);
}

function saveObject(
  session: Session,
  given: SchemaObject,
  others: readonly Entry[] = [],
): SchemaObject {
  // What is revived now must be just what would be revived after reopening.
  const object = JSON.parse(JSON.stringify(given)) as SchemaObject;
  const { oid, kind, name, namespace } = object;
  requireName(`the ${kind}`, name);
  const isRival = (other: SchemaObject): boolean =>
    other.oid !== oid && other.kind === kind && other.namespace === namespace;
  const before = session.state;
  if (before.objectsNamed(name).some((entry) => isRival(entry.object))) {
    throw new CoppiceError(SqlState.duplicateObject, `${kind} "${name}" already exists`);
  }

  const entry: ObjectEntry = {
    entry: 'object',
    oid,
    object,
    needs: [needOf('object kind', kindNamed(session.plugins, kind), session.plugins)],
  };
  session.changeSchema([entry, ...others]);
  refuseTakeover(before, session.state, object);
  return object;
}

/** What is stored knows types and functions by name, so one that it uses cannot give way. */
function refuseTakeover(
  before: SchemaState,
  after: SchemaState,
  { kind, name }: SchemaObject,
): void {
  const { registry } = before;
  const { displaced } = after.registry;
  if (displaced.size === registry.displaced.size) return;
  const isLost = (one: object): boolean => displaced.has(one) && !registry.displaced.has(one);
  const requireKept = (used: object, user: string): void => {
    if (!isLost(used) && !typesIn(used).some(isLost)) return;
    throw new CoppiceError(
      SqlState.duplicateObject,
      `${kind} "${name}" already exists, and ${user} uses it`,
    );
  };
  for (const table of before.tables)
    dependenciesOfTable(table, before, (used) => requireKept(used, `table "${table.name}"`));
  for (const one of [
    ...registry.types,
    ...registry.functions,
    ...registry.operators,
    ...registry.casts,
  ]) {
    const { object } = registry.originOf(one) ?? {};
    if (object) requireKept(one, `${object.kind} "${object.name}"`);
  }
}

/** The entries that name a type, as they are once it is renamed. */
function followRename(session: Session, renamed: number, from: string, to: string): Entry[] {
  const rename = (type: string): string =>
    type === from ? to : type === `${from}[]` ? `${to}[]` : type;
  // A constructor, such as a range's, has the name of its type.
  const { registry } = session.state;
  const hasConstructor = registry
    .functionsNamed(from)
    .some((each) => registry.originOf(each)?.object?.oid === renamed);
  const inNode = (node: Expression): Expression => {
    if (hasConstructor && node.kind === 'function' && node.name === from)
      return { ...node, name: to };
    return 'type' in node ? { ...node, type: rename(node.type) } : node;
  };
  const inTable = (table: TableEntry): TableEntry => {
    const { columns, indexes, ...rest } = mapExpressions(table, (one) =>
      mapExpression(one, inNode),
    );
    const keys = (index: (typeof indexes)[number]): typeof index.keys =>
      index.keys.map((key) => ({ ...key, type: rename(key.type) }));
    return {
      ...rest,
      columns: columns.map((column) => ({ ...column, type: rename(column.type) })),
      indexes: indexes.map((index) => ({ ...index, keys: keys(index) })),
    };
  };
  const inObject = (entry: ObjectEntry): ObjectEntry => {
    const { object } = entry;
    const data =
      kindNamed(session.plugins, object.kind).renameType?.(object.data, from, to) ?? object.data;
    return { ...entry, object: { ...object, data } };
  };
  const { tables, objects, entries } = session.state;
  const changed = [
    ...tables.map(inTable),
    ...objects.filter(({ oid }) => oid !== renamed).map(inObject),
  ];
  return changed.filter((entry) => !isSameData(entry, entries.get(entry.oid)));
}
