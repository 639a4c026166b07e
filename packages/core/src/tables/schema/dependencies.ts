import type { Expression } from '../../contracts/api/expression';
import type { Dependency, SchemaAddress } from '../../contracts/api/schema';
import type { Registry } from '../../contracts/plugin/registry';
import { compile } from '../expression/compile';
import { columnsOf, nodesOf } from '../expression/walk';
import { defaultSettings } from '../../contracts/types/settings';
import { liveColumns, type Entry, type TableEntry } from './entries';
import type { SchemaState } from './schema-state';

/** What these entries need. It is worked out from the definitions, so it cannot go stale. */
export function dependenciesOf(state: SchemaState, entries: readonly Entry[]): Dependency[] {
  return entries.flatMap((entry): Dependency | Dependency[] => {
    if (entry.entry === 'table') return dependenciesOfTable(entry, state);
    const dependant = { oid: entry.oid };
    if (entry.entry === 'object')
      return entry.object.dependencies.map((oid) => ({ dependant, on: { oid }, automatic: false }));
    const { ownedBy } = entry;
    const table = ownedBy && state.findTable(ownedBy.table);
    return table
      ? { dependant, on: { oid: table.oid, column: ownedBy.column }, automatic: true }
      : [];
  });
}

/** The types, functions, operators and casts in an expression, unless one of them is missing. */
export function declarationsIn(
  expression: Expression,
  table: TableEntry,
  registry: Registry,
): readonly object[] | undefined {
  const columns = liveColumns(table).map(({ name, type }) => ({ name, type: registry.type(type) }));
  try {
    return compile(expression, { registry, settings: defaultSettings, columns, nextval: () => 0n })
      .uses;
  } catch {
    return undefined;
  }
}

/** @param onUse - Is told of each declaration that the table uses, those of plugins too. */
export function dependenciesOfTable(
  table: TableEntry,
  state: SchemaState,
  onUse?: (declaration: object) => void,
): Dependency[] {
  const { registry } = state;
  const found = new Map<string, Dependency>();
  const add = (
    dependant: SchemaAddress,
    on: SchemaAddress,
    automatic: boolean,
    ofDefault?: boolean,
  ): void => {
    const dependency = { dependant, on, automatic, ...(ofDefault && { ofDefault }) };
    found.set(JSON.stringify(dependency), dependency);
  };
  const use = (
    dependant: SchemaAddress,
    declaration: object | undefined,
    ofDefault?: boolean,
  ): void => {
    if (declaration) onUse?.(declaration);
    const object = declaration && registry.originOf(declaration)?.object;
    if (object) add(dependant, { oid: object.oid }, false, ofDefault);
  };
  const useAllIn = (
    dependant: SchemaAddress,
    expression?: Expression,
    ofDefault?: boolean,
  ): void => {
    if (!expression) return;
    for (const column of columnsOf(expression)) add(dependant, { oid: table.oid, column }, true);
    for (const node of nodesOf(expression)) {
      if ('type' in node) use(dependant, registry.findType(node.type), ofDefault);
      const sequence = node.kind === 'nextval' && state.linked(`name ${node.sequence}`).at(0);
      if (sequence) add(dependant, { oid: sequence.oid }, false, ofDefault);
    }
    // A function of a plugin that is not loaded may be missing, and plugins cannot be dropped.
    for (const used of declarationsIn(expression, table, registry) ?? [])
      use(dependant, used, ofDefault);
  };

  for (const column of liveColumns(table)) {
    const address = { oid: table.oid, column: column.name };
    use(address, registry.type(column.type));
    useAllIn(address, column.default, true);
  }
  for (const { oid, method, keys, where, include } of table.indexes) {
    add({ oid }, { oid: table.oid }, true);
    for (const column of include) add({ oid }, { oid: table.oid, column }, true);
    useAllIn({ oid }, where);
    use({ oid }, registry.method(method));
    for (const key of keys) {
      useAllIn({ oid }, key.expression);
      use({ oid }, registry.operatorClass(method, registry.type(key.type), key.opclass));
    }
  }
  for (const { oid, columns: names, check, index, references } of table.constraints) {
    add({ oid }, { oid: table.oid }, true);
    for (const column of names) add({ oid }, { oid: table.oid, column }, true);
    useAllIn({ oid }, check);
    if (index === undefined) continue;
    // A constraint and its own index go together; a foreign key only refers to one.
    add({ oid }, { oid: index }, !references);
    if (!references) add({ oid: index }, { oid }, true);
  }
  return [...found.values()];
}
