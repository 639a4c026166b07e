import {
  CoppiceError,
  SqlState,
  type Database,
  type Expression,
  type SchemaObject,
  type Type,
} from '@coppice/core';
import { show } from '@coppice/core/authoring';
import type { EnumType } from './enum-type';
import { checkLabel, initialData, insertLabel, listLabels, type EnumData } from './labels';

/** Where {@link addEnumLabel} puts a label; at the end by default. */
export interface AddLabelOptions {
  /** The label that it goes before. */
  readonly before?: string;
  /** The label that it goes after. */
  readonly after?: string;
  /** Whether a label that exists is left alone, rather than error 42710. */
  readonly ifNotExists?: boolean;
}

/** Stores a new enum, as `CREATE TYPE … AS ENUM` does, and returns its type in this database. */
export function createEnum<const Label extends string>(
  database: Database,
  name: string,
  labels: readonly Label[],
  options: { /** Its namespace; `public` by default. */ readonly namespace?: string } = {},
): EnumType<Label> {
  const data = initialData(name, labels);
  database.createObject({ kind: 'enum', name, namespace: options.namespace, data });
  return database.registry.type(name) as EnumType<Label>;
}

/**
 * Adds a label to a stored enum, rewriting no row and no index. Until its transaction commits,
 * using it is error 55P04. Returns whether it was added.
 */
export function addEnumLabel(
  database: Database,
  type: string | Pick<EnumType, 'name'>,
  label: string,
  options: AddLabelOptions = {},
): boolean {
  const object = findEnum(database, type);
  const { before, after, ifNotExists } = options;
  if (before !== undefined && after !== undefined) {
    const message = 'a new enum label takes "before" or "after", not both';
    throw new CoppiceError(SqlState.invalidParameterValue, message);
  }
  checkLabel(label);
  if (ifNotExists && hasLabel(object, label)) return false;
  checkUnused(object, label);

  let position = object.data.labels.length;
  if (before !== undefined) position = positionOf(object, before);
  if (after !== undefined) position = positionOf(object, after) + 1;
  const labels = insertLabel(object.data.labels, position, { label, added: true });
  database.updateObject(object.oid, { data: { labels } });
  return true;
}

/**
 * Renames a label of a stored enum, in every row at once, rewriting none. An index that may have
 * computed with the label's text is rebuilt.
 */
export function renameEnumLabel(
  database: Database,
  type: string | Pick<EnumType, 'name'>,
  from: string,
  to: string,
): void {
  const object = findEnum(database, type);
  checkLabel(to);
  const position = positionOf(object, from);
  checkUnused(object, to);
  const labels = [...object.data.labels];
  labels[position] = { ...labels[position], label: to };
  database.transaction(() => {
    database.updateObject(object.oid, { data: { labels } });
    for (const name of indexesOnLabels(database, object.name)) database.index(name).reindex();
  });
}

/** The indexes that hand a column of an enum to a cast, a function or `||`. */
function indexesOnLabels({ schema }: Database, enumName: string): string[] {
  const holdsEnum = ({ name, parts = [], base, element }: Type): boolean =>
    name === enumName || [...parts, base, element].some((part) => part && holdsEnum(part));
  return schema.tables.flatMap(({ columns, indexes }) => {
    const names = columns.filter(({ type }) => holdsEnum(type)).map(({ name }) => name);
    const readsLabel = (node: Expression, isConverted = false): boolean => {
      if (node.kind === 'column') return isConverted && names.includes(node.name);
      const converts =
        node.kind === 'operator' ? node.name === '||' : /^(cast|function|let)$/.test(node.kind);
      return (
        'arguments' in node &&
        node.arguments.some((part) => readsLabel(part, isConverted || converts))
      );
    };
    return indexes
      .filter(({ keys, where }) =>
        [...keys.map((key) => key.expression), where].some((one) => one && readsLabel(one)),
      )
      .map(({ name }) => name);
  });
}

function findEnum({ registry }: Database, type: string | { name: string }): SchemaObject<EnumData> {
  const found = registry.type(typeof type === 'string' ? type : type.name);
  const object = found.kind === 'enum' ? registry.originOf(found)?.object : undefined;
  if (object) return object as SchemaObject<EnumData>;
  throw new CoppiceError(SqlState.wrongObjectType, `${found.name} is not a stored enum`);
}

function hasLabel({ data }: SchemaObject<EnumData>, label: string): boolean {
  return data.labels.some((stored) => stored.label === label);
}

function checkUnused(object: SchemaObject<EnumData>, label: string): void {
  if (!hasLabel(object, label)) return;
  const message = `enum ${object.name} already has the label ${show(label)}`;
  throw new CoppiceError(SqlState.duplicateObject, message);
}

function positionOf({ name, data }: SchemaObject<EnumData>, label: string): number {
  const position = data.labels.findIndex((stored) => stored.label === label);
  if (position >= 0) return position;
  throw new CoppiceError(
    SqlState.invalidParameterValue,
    `enum ${name} has no label ${show(label)}`,
    {
      detail: `Its labels are ${listLabels(data.labels)}.`,
    },
  );
}
