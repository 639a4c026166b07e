import { CoppiceError } from '../../base/error';
import { ForkedMap } from '../../base/forked-map';
import { SqlState } from '../../base/sql-state';
import type { PluginRegistry } from '../../contracts/plugin/plugin-registry';
import { nodesOf } from '../expression/walk';
import {
  OIDS_EACH,
  type ConstraintEntry,
  type Entry,
  type IndexEntry,
  type ObjectEntry,
  type SequenceEntry,
  type TableEntry,
} from './entries';
import { inDependencyOrder, reviveObjects, upgraded, type Revived, type Reviver } from './revive';

/**
 * How an entry is found: by a `name` (tables, indexes and sequences share theirs), by the OID of a
 * `part`, or by what it `uses`: an OID, or the name of a sequence or of the table that owns it.
 */
type Link = `${'name' | 'part' | 'uses' | 'object'} ${string | number}`;

/** The schema at one moment. It never changes, so a rollback just returns to an earlier one. */
export class SchemaState {
  readonly entries: ForkedMap<number, Entry>;
  /** Each after those that it depends on. */
  readonly objects: readonly ObjectEntry[];
  readonly registry: PluginRegistry;
  /** Whether any object is in memory alone. */
  readonly hasUnsaved: boolean;
  /** Above the OIDs of all entries, unsaved ones too. */
  readonly oidLimit: number;
  private readonly links: ForkedMap<Link, readonly number[]>;
  private readonly revived: Revived;
  private allTables: readonly TableEntry[] | undefined;
  private allSequences: readonly SequenceEntry[] | undefined;

  /** The schema of these entries; or with `earlier`, that one with these saved and others removed. */
  constructor(
    readonly version: number,
    saved: { values(): Iterable<Entry> },
    reviver: Reviver,
    earlier?: SchemaState,
    removed: readonly number[] = [],
  ) {
    this.entries = earlier?.entries.fork() ?? new ForkedMap();
    this.links = earlier?.links.fork() ?? new ForkedMap();
    this.oidLimit = earlier?.oidLimit ?? 0;
    const objects = new Map<number, ObjectEntry | undefined>();
    const put = (oid: number, entry?: Entry): void => {
      const old = this.entries.get(oid);
      if (entry?.entry === 'object') objects.set(oid, entry);
      else if (old?.entry === 'object') objects.set(oid, undefined);
      this.relink(oid, linksOf(old), linksOf(entry));
      this.entries.set(oid, entry);
    };
    for (const oid of removed) put(oid);
    for (const entry of saved.values()) {
      put(entry.oid, entry.entry === 'object' ? upgraded(entry, reviver.plugins) : entry);
      this.oidLimit = Math.max(this.oidLimit, entry.oid + OIDS_EACH);
    }

    const before = earlier?.objects ?? [];
    const changed = (): ObjectEntry[] =>
      [...before.filter(({ oid }) => !objects.has(oid)), ...objects.values()]
        .filter((entry) => entry !== undefined)
        .sort(byAge);
    this.objects = objects.size > 0 ? inDependencyOrder(changed()) : before;
    this.hasUnsaved =
      objects.size > 0 ? this.objects.some(({ unsaved }) => unsaved) : !!earlier?.hasUnsaved;
    this.revived =
      earlier && objects.size === 0
        ? earlier.revived
        : reviveObjects(this.objects, reviver, earlier?.revived);
    this.registry = this.revived.registry;
  }

  /** Oldest first. */
  get tables(): readonly TableEntry[] {
    return (this.allTables ??= this.entries
      .values()
      .filter((entry) => entry.entry === 'table')
      .sort(byAge));
  }

  /** Oldest first. */
  get sequences(): readonly SequenceEntry[] {
    return (this.allSequences ??= this.entries
      .values()
      .filter((entry) => entry.entry === 'sequence')
      .sort(byAge));
  }

  /** The entries that a link leads to, oldest first. */
  linked(link: Link): Entry[] {
    return (this.links.get(link) ?? []).map((oid) => this.entries.get(oid) as Entry).sort(byAge);
  }

  isNameTaken(name: string): boolean {
    return this.links.has(`name ${name}`);
  }

  /** The objects of this name, of any kind and in any namespace. */
  objectsNamed(name: string): ObjectEntry[] {
    return this.linked(`object ${name}`) as ObjectEntry[];
  }

  /** The sequences that a table's columns own. */
  ownedBy(table: string): SequenceEntry[] {
    return this.linked(`uses ${table}`).filter((entry) => entry.entry === 'sequence');
  }

  findTable(name: string): TableEntry | undefined {
    const entry = this.linked(`name ${name}`).at(0);
    return entry?.entry === 'table' && entry.name === name ? entry : undefined;
  }

  table(name: string): TableEntry {
    return this.findTable(name) ?? this.refuse('table', name, SqlState.undefinedTable, this.tables);
  }

  findIndex(name: string): [TableEntry, IndexEntry] | undefined {
    const table = this.linked(`name ${name}`).at(0);
    if (table?.entry !== 'table') return undefined;
    const index = table.indexes.find((one) => one.name === name);
    return index && [table, index];
  }

  index(name: string): [TableEntry, IndexEntry] {
    const indexes = (): IndexEntry[] => this.tables.flatMap((table) => table.indexes);
    return this.findIndex(name) ?? this.refuse('index', name, SqlState.undefinedObject, indexes());
  }

  sequence(name: string): SequenceEntry {
    const entry = this.linked(`name ${name}`).at(0);
    if (entry?.entry === 'sequence') return entry;
    return this.refuse('sequence', name, SqlState.undefinedTable, this.sequences);
  }

  /** The foreign keys that refer to a table, each with the table that holds it. */
  referencesTo(oid: number): [TableEntry, ConstraintEntry][] {
    const users = this.linked(`uses ${oid}`).filter((entry) => entry.entry === 'table');
    return users.flatMap((table) =>
      table.constraints
        .filter((constraint) => constraint.references?.table === oid)
        .map((constraint): [TableEntry, ConstraintEntry] => [table, constraint]),
    );
  }

  private relink(oid: number, before: ReadonlySet<Link>, after: ReadonlySet<Link>): void {
    for (const link of new Set([...before, ...after])) {
      if (before.has(link) === after.has(link)) continue;
      const oids = this.links.get(link) ?? [];
      const changed = after.has(link) ? [...oids, oid] : oids.filter((one) => one !== oid);
      this.links.set(link, changed.length > 0 ? changed : undefined);
    }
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

function byAge(a: Entry, b: Entry): number {
  return a.oid - b.oid;
}

function linksOf(entry: Entry | undefined): Set<Link> {
  const links = new Set<Link>();
  if (entry?.entry === 'object') {
    links.add(`object ${entry.object.name}`);
    for (const oid of entry.object.dependencies) links.add(`uses ${oid}`);
  } else if (entry?.entry === 'sequence') {
    links.add(`name ${entry.name}`);
    if (entry.ownedBy) links.add(`uses ${entry.ownedBy.table}`);
  } else if (entry) {
    const { indexes, constraints, columns } = entry;
    for (const { name } of [entry, ...indexes]) links.add(`name ${name}`);
    for (const { oid } of [...indexes, ...constraints]) links.add(`part ${oid}`);
    for (const { references } of constraints) if (references) links.add(`uses ${references.table}`);
    const expressions = [
      ...columns.map((one) => one.default),
      ...constraints.map((one) => one.check),
    ];
    for (const node of expressions.flatMap((one) => (one ? nodesOf(one) : [])))
      if (node.kind === 'nextval') links.add(`uses ${node.sequence}`);
  }
  return links;
}
