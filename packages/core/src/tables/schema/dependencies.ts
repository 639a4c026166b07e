import type { Expression } from '../../contracts/api/expression';
import type { Dependency, SchemaAddress } from '../../contracts/api/schema';
import { compile } from '../expression/compile';
import { columnsOf, nodesOf } from '../expression/walk';
import { defaultSettings } from '../../contracts/types/settings';
import { liveColumns, type TableEntry } from './entries';
import type { SchemaState } from './schema-state';

/** What needs what. It is worked out from the definitions, so it cannot go stale. */
export function dependenciesOf(state: SchemaState): Dependency[] {
  const ofObjects = state.objects.flatMap(({ oid, object }) =>
    object.dependencies.map((on) => ({ dependant: { oid }, on: { oid: on }, automatic: false })),
  );
  const ofSequences = state.sequences.flatMap(({ oid, ownedBy }) => {
    const table = ownedBy && state.findTable(ownedBy.table);
    return table
      ? { dependant: { oid }, on: { oid: table.oid, column: ownedBy.column }, automatic: true }
      : [];
  });
  return [...ofObjects, ...ofSequences, ...state.tables.flatMap((table) => ofTable(table, state))];
}

function ofTable(table: TableEntry, state: SchemaState): Dependency[] {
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
    const object = declaration && registry.originOf(declaration)?.object;
    if (object) add(dependant, { oid: object.oid }, false, ofDefault);
  };
  const columns = liveColumns(table).map(({ name, type }) => ({ name, type: registry.type(type) }));
  const useAllIn = (
    dependant: SchemaAddress,
    expression?: Expression,
    ofDefault?: boolean,
  ): void => {
    if (!expression) return;
    for (const column of columnsOf(expression)) add(dependant, { oid: table.oid, column }, true);
    for (const node of nodesOf(expression)) {
      if ('type' in node) use(dependant, registry.findType(node.type), ofDefault);
      const sequence =
        node.kind === 'nextval' && state.sequences.find(({ name }) => name === node.sequence);
      if (sequence) add(dependant, { oid: sequence.oid }, false, ofDefault);
    }
    try {
      const scope = { registry, settings: defaultSettings, columns, nextval: () => 0n };
      for (const used of compile(expression, scope).uses) use(dependant, used, ofDefault);
    } catch {
      // It calls a function of a plugin that is not loaded, and plugins cannot be dropped.
    }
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
