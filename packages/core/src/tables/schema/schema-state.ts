import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { PluginRegistry } from '../../contracts/plugin/plugin-registry';
import type {
  ConstraintEntry,
  Entry,
  IndexEntry,
  ObjectEntry,
  SequenceEntry,
  TableEntry,
} from './entries';
import { inDependencyOrder, reviveObjects, type Reviver } from './revive';

/** The schema at one moment. It never changes, so a rollback just returns to an earlier one. */
export class SchemaState {
  readonly tables: readonly TableEntry[];
  readonly sequences: readonly SequenceEntry[];
  /** Each after those that it depends on. */
  readonly objects: readonly ObjectEntry[];
  readonly registry: PluginRegistry;
  /** Tables, indexes and sequences share their names. An index maps to its table. */
  private readonly byName = new Map<string, TableEntry | SequenceEntry>();

  /** @param earlier - A state whose registry may be kept, if it has the same objects. */
  constructor(
    readonly version: number,
    readonly entries: ReadonlyMap<number, Entry>,
    reviver: Reviver,
    earlier?: SchemaState,
  ) {
    const all = [...entries.values()];
    this.tables = all.filter((entry) => entry.entry === 'table');
    this.sequences = all.filter((entry) => entry.entry === 'sequence');
    this.objects = inDependencyOrder(all.filter((entry) => entry.entry === 'object'));
    const hasSameObjects =
      earlier?.objects.length === this.objects.length &&
      earlier.objects.every((entry, at) => entry.object === this.objects[at].object);
    this.registry = hasSameObjects ? earlier.registry : reviveObjects(this.objects, reviver);

    for (const sequence of this.sequences) this.byName.set(sequence.name, sequence);
    for (const table of this.tables) {
      for (const { name } of [table, ...table.indexes]) this.byName.set(name, table);
    }
  }

  isNameTaken(name: string): boolean {
    return this.byName.has(name);
  }

  findTable(name: string): TableEntry | undefined {
    const entry = this.byName.get(name);
    return entry?.entry === 'table' && entry.name === name ? entry : undefined;
  }

  table(name: string): TableEntry {
    return this.findTable(name) ?? this.refuse('table', name, SqlState.undefinedTable, this.tables);
  }

  findIndex(name: string): [TableEntry, IndexEntry] | undefined {
    const table = this.byName.get(name);
    if (table?.entry !== 'table') return undefined;
    const index = table.indexes.find((one) => one.name === name);
    return index && [table, index];
  }

  index(name: string): [TableEntry, IndexEntry] {
    const indexes = (): IndexEntry[] => this.tables.flatMap((table) => table.indexes);
    return this.findIndex(name) ?? this.refuse('index', name, SqlState.undefinedObject, indexes());
  }

  sequence(name: string): SequenceEntry {
    const entry = this.byName.get(name);
    if (entry?.entry === 'sequence') return entry;
    return this.refuse('sequence', name, SqlState.undefinedTable, this.sequences);
  }

  /** The foreign keys that refer to a table, each with the table that holds it. */
  referencesTo(oid: number): [TableEntry, ConstraintEntry][] {
    return this.tables.flatMap((table) =>
      table.constraints
        .filter((constraint) => constraint.references?.table === oid)
        .map((constraint): [TableEntry, ConstraintEntry] => [table, constraint]),
    );
  }

  private refuse(
    what: string,
    name: string,
    code: string,
    known: readonly { name: string }[],
  ): never {
    if (this.isNameTaken(name) || this.registry.virtualTables.some((one) => one.name === name)) {
      const article = what === 'index' ? 'an' : 'a stored';
      throw new CoppiceError(SqlState.wrongObjectType, `"${name}" is not ${article} ${what}`);
    }
    const names = known.slice(0, 20).map((one) => `"${one.name}"`);
    throw new CoppiceError(code, `${what} "${name}" does not exist`, {
      detail: names.length > 0 ? `There is ${names.join(', ')}.` : 'There is none.',
      [what]: name,
    });
  }
}
