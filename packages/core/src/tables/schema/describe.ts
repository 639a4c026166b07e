import type {
  ConstraintInfo,
  IndexInfo,
  Schema,
  SequenceInfo,
  TableInfo,
} from '../../contracts/api/schema';
import { labelOf } from '../expression/walk';
import { dependenciesOf } from './dependencies';
import type {
  ConstraintEntry,
  IndexEntry,
  ObjectEntry,
  SequenceEntry,
  TableEntry,
} from './entries';
import type { SchemaState } from './schema-state';

/** The public face of a schema. Each list is made when it is first read. */
export function describeSchema(state: SchemaState): Schema {
  const made: { -readonly [List in keyof Schema]?: Schema[List] } = {};
  const schema: Schema = {
    version: state.version,
    get tables() {
      return (made.tables ??= state.tables.map((table) => describeTable(table, state)));
    },
    get sequences() {
      return (made.sequences ??= state.sequences.map(describeSequence));
    },
    get objects() {
      return (made.objects ??= stored().map((entry) => entry.object));
    },
    get dependencies() {
      return (made.dependencies ??= dependenciesOf(state, [
        ...stored(),
        ...state.sequences,
        ...state.tables,
      ]));
    },
    find(name) {
      const entry = state.linked(`name ${name}`).at(0);
      const index = state.findIndex(name)?.[1];
      if (index) return { kind: 'index', oid: index.oid };
      return entry && { kind: entry.entry as 'table' | 'sequence', oid: entry.oid };
    },
  };
  const stored = (): ObjectEntry[] => state.objects.filter(({ unsaved }) => unsaved !== 'new');
  // So that a schema stays plain data to whatever copies or compares it.
  return Object.defineProperty(schema, 'find', { enumerable: false });
}

/** What was last said of each table, with all else that went into it. */
const described = /* @__PURE__ */ new WeakMap<TableEntry, { info: TableInfo; inputs: unknown[] }>();

export function describeTable(table: TableEntry, state: SchemaState): TableInfo {
  const parents = table.constraints.map(
    ({ references }) => references && state.entries.get(references.table),
  );
  const inputs = [state.registry, ...parents];
  let last = described.get(table);
  if (!last?.inputs.every((input, at) => input === inputs[at]))
    described.set(table, (last = { info: describeAnew(table, state), inputs }));
  return last.info;
}

function describeAnew(table: TableEntry, state: SchemaState): TableInfo {
  const { oid, name, comment, persistence, options } = table;
  const columns = table.columns.flatMap((column, at) => {
    if (column.dropped) return [];
    const { name, nullable, modifier, collation, identity, comment } = column;
    const type = state.registry.type(column.type);
    const rest = { default: column.default, modifier, collation, identity, comment };
    return defined({ name, number: at + 1, type, nullable, ...rest });
  });
  const indexes = table.indexes.map((index) => describeIndex(index, table));
  const constraints = table.constraints.map((constraint) => describeConstraint(constraint, state));
  return defined({ oid, name, comment, persistence, options, columns, indexes, constraints });
}

export function describeIndex(index: IndexEntry, table: TableEntry): IndexInfo {
  const { oid, name, comment, method, include, options, unique, where } = index;
  const keys = index.keys.map(
    ({ expression, type, opclass, options, collation, descending, nullsFirst }) =>
      defined({ expression, type, opclass, options, collation, descending, nullsFirst }),
  );
  return defined({
    oid,
    name,
    comment,
    table: table.name,
    method,
    keys,
    include,
    options,
    unique,
    where,
  });
}

export function describeSequence(sequence: SequenceEntry): SequenceInfo {
  const { oid, name, comment, ownedBy } = sequence;
  const [start, increment, min, max] = [
    sequence.start,
    sequence.increment,
    sequence.min,
    sequence.max,
  ].map(BigInt);
  return defined({ oid, name, comment, start, increment, min, max, ownedBy });
}

function describeConstraint(constraint: ConstraintEntry, state: SchemaState): ConstraintInfo {
  const { references, ...rest } = constraint;
  if (!references) return defined(rest);
  const { name: table, indexes } = state.entries.get(references.table) as TableEntry;
  const [{ keys }] = indexes.filter(({ oid }) => oid === constraint.index);
  const columns = references.keys.map((position) => labelOf(keys[position].expression));
  const { onDelete, onUpdate } = references;
  return defined({ ...rest, references: { table, columns, onDelete, onUpdate } });
}

/** Without its `undefined` members, so that it prints and compares the same after reopening. */
function defined<Info extends object>(info: Info): Info {
  return Object.fromEntries(
    Object.entries(info).filter(([, value]) => value !== undefined),
  ) as Info;
}
