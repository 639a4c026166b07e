import type { AccessMethod, IndexColumn } from '../contracts/am/access-method';
import type { Hits } from '../contracts/am/hits';
import { hookError } from '../contracts/am/hook-error';
import type { Scanner, ScanShape } from '../contracts/am/scan';
import type { Expression } from '../contracts/api/expression';
import { CoppiceError, isCoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { compile, compileTest, type Program, type Scope } from './expression/compile';
import { columnsOf } from './expression/walk';
import type { ClassOperator } from '../contracts/plugin/operator-class';
import { withDefaults } from '../contracts/plugin/reloptions';
import type { PluginRegistry } from '../contracts/plugin/plugin-registry';
import { hasGivenWay, yields } from '../contracts/plugin/yielding';
import type { IndexEntry, TableEntry } from './schema/entries';
import { hasOtherCollation, isStale } from './schema/staleness';
import { bookmarkOf } from './rows/bookmark';
import type { RowTree } from './rows/row-tree';
import { OwnedPages } from '../storage/owned-pages';
import { baseOf, type Type } from '../contracts/types/type';
import { matchSignature } from '../contracts/types/type-pattern';
import type { Host } from './host';

const MEBIBYTE = 1024 * 1024;

/** What an index needs of its table. */
interface IndexedTable extends Scope {
  readonly name: string;
  readonly entry: TableEntry;
  readonly registry: PluginRegistry;
  readonly host: Host;
  readonly tree: RowTree;
  readonly columns: readonly (Scope['columns'][number] & Pick<IndexColumn, 'modifier'>)[];
  versionCount(): number;
}

/** An index at work: its method, its pages, and how a row gives its key. */
export class OpenIndex {
  readonly name: string;
  readonly method: AccessMethod;
  readonly columns: readonly IndexColumn[];
  readonly pages: OwnedPages;
  /** The positions of the table's columns that its keys and its filter read. */
  readonly reads: readonly number[];
  /** For each key, the position of its column; -1 for an expression. */
  readonly keyPositions: readonly number[];
  /** Rises whenever its scanners must be made anew, as when the method's state is dropped. */
  generation = 0;
  private readonly isPartial: boolean;
  private state: unknown = undefined;
  private isOpen = false;
  private stale: boolean | undefined = undefined;
  private programs: { keys: Program[]; filter: Program | undefined } | undefined = undefined;

  constructor(
    readonly entry: IndexEntry,
    private readonly table: IndexedTable,
  ) {
    const { registry, host } = table;
    this.name = entry.name;
    this.isPartial = entry.where !== undefined;
    this.method = registry.method(entry.method);
    this.columns = entry.keys.map(({ descending, nullsFirst, ...key }) => {
      const type = registry.type(key.type);
      const opclass = registry.operatorClass(entry.method, type, key.opclass);
      const options = withDefaults(opclass.options ?? {}, key.options);
      const collation = registry.collation(key.collation);
      const modifier = modifierOf(key.expression, table);
      const { settings } = host;
      const order = { collation, descending, nullsFirst };
      return { type: baseOf(type), modifier, settings, opclass, options, ...order };
    });
    this.pages = new OwnedPages(
      host.pager,
      entry.firstPage,
      this.method.aliasOf ?? this.method,
      ({ message }) => this.corrupted(message),
    );

    const positionOf = (name: string): number =>
      table.columns.findIndex((column) => column.name === name);
    const expressions = entry.keys.map((key) => key.expression);
    this.keyPositions = expressions.map((key) =>
      key.kind === 'column' ? positionOf(key.name) : -1,
    );
    this.reads = [...expressions, ...(entry.where ? [entry.where] : [])]
      .flatMap(columnsOf)
      .map(positionOf);
  }

  /** Whether it must be rebuilt before it can be used, as what is loaded differs from what built it. */
  get isStale(): boolean {
    return (this.stale ??= isStale(this.table.entry, this.entry, this.table.registry));
  }

  /** Whether every row has a key, and that is its columns in {@link reads}. */
  get takesColumnsAsTheyAre(): boolean {
    const { isPartial, keyPositions, method } = this;
    return !isPartial && !keyPositions.includes(-1) && method.capabilities.nulls === true;
  }

  /** @param isIntact - Whether the method's state is only out of date, and not left by a rollback. */
  forget(isIntact: boolean): void {
    const { method } = this;
    if (isIntact && this.isOpen && method.forget)
      return this.call('forget', (state) => method.forget?.(state));
    this.state = undefined;
    this.isOpen = false;
    this.generation++;
  }

  /** The key of a row, or `undefined` if the index leaves the row out. */
  keyOf(values: readonly unknown[]): unknown[] | undefined {
    const { keyPositions } = this;
    if (this.isPartial && this.compiled().filter?.evaluate(values) !== true) return undefined;
    const key = new Array<unknown>(keyPositions.length);
    for (let at = 0; at < keyPositions.length; at++) {
      const position = keyPositions[at];
      const value = position >= 0 ? values[position] : this.compiled().keys[at].evaluate(values);
      if (value === null && !this.method.capabilities.nulls) return undefined;
      key[at] = value;
    }
    return key;
  }

  /** The programs of its keys and filter. A missing function fails only what needs them. */
  compiled(): { keys: Program[]; filter: Program | undefined } {
    if (this.programs) return this.programs;
    const { entry, table } = this;
    // A key must not change with a session's `extra_float_digits`.
    const settings: unknown = Object.create(table.settings, { extraFloatDigits: { value: 1 } });
    const scope = Object.create(table, { settings: { value: settings } }) as Scope;
    return (this.programs = {
      keys: entry.keys.map((key) => compile(key.expression, scope)),
      filter: entry.where && compileTest(entry.where, scope),
    });
  }

  /** Whether the class of a key lists this operator, among its operators or its distances. */
  lists(column: number, list: 'operators' | 'distances', name: string, operandType: Type): boolean {
    const { type, opclass } = this.columns[column];
    const isIt = (listed: ClassOperator): boolean =>
      typeof listed === 'string'
        ? listed === name && baseOf(operandType).name === type.name
        : listed.name === name &&
          matchSignature([opclass.type, listed.operand], [type, operandType]) !== undefined;
    if (!opclass[list]?.some(isIt)) return false;
    // A class knows nothing of an operator that has taken the name of its own.
    const { registry } = this.table;
    return !(yields(registry, opclass) && hasGivenWay(registry, name, [type, operandType]));
  }

  /** Whether a key is in the order of this type's `<`. A class that does not list that has another. */
  sortsAs(column: number, type: Type): boolean {
    if (!this.lists(column, 'operators', '<', type)) return false;
    return this.call('sortsByLess', (state) => this.method.sortsByLess?.(state, column) ?? true);
  }

  canSearch(column: number, name: string, operandType: Type): boolean {
    const isListed = this.lists(column, 'operators', name, operandType);
    if (!isListed && !this.columns[column].opclass.serves?.(name, operandType)) return false;
    return this.call('canSearch', (state) => this.method.canSearch?.(state, column, name) ?? true);
  }

  /** The operator by which two keys are the same in this column, if the index is unique. */
  equality(column: number): string {
    const { opclass } = this.columns[column];
    return this.guarded('equalityOf', () => this.method.equalityOf?.(opclass)) ?? '=';
  }

  canReturn(column: number): boolean {
    if (!this.method.capabilities.returnsKeys) return false;
    return this.call('canReturn', (state) => this.method.canReturn?.(state, column) ?? true);
  }

  insert(key: readonly unknown[], version: number): void {
    const { guard } = this.table.host;
    const state = this.opened();
    guard.depth++;
    try {
      this.method.insert(state, key, version);
    } catch (cause) {
      throw this.blame('insert', cause);
    } finally {
      guard.depth--;
    }
  }

  /** A scanner whose failures name the index. It is good for this {@link generation}. */
  scanner(shape: ScanShape): Scanner {
    return new GuardedScanner(
      this,
      this.table,
      this.call('scan', (state) => this.method.scan(state, shape)),
    );
  }

  /** Runs one of the method's hooks. */
  call<Result>(hook: string, run: (state: unknown) => Result): Result {
    const state = this.opened();
    return this.guarded(hook, () => run(state));
  }

  /** Whatever a hook threw, as an error that names this index. */
  blame(hook: string, cause: unknown): CoppiceError {
    const error = hookError(`access method "${this.method.name}"`, hook, cause);
    if (isCoppiceError(error) && error.index !== undefined) return error;
    const { code, message, detail, hint } = error;
    const named = message.includes(`"${this.name}"`) ? message : `index "${this.name}": ${message}`;
    const fields = { detail, hint, hook: error.hook, cause: error.cause };
    return new CoppiceError(code, named, { ...fields, index: this.name, table: this.table.name });
  }

  corrupted(problem: string): CoppiceError {
    return new CoppiceError(SqlState.indexCorrupted, `index "${this.name}": ${problem}`, {
      hint: `No row is lost. Rebuild the index with reindex("${this.name}").`,
      index: this.name,
      table: this.table.name,
    });
  }

  private opened(): unknown {
    if (this.isOpen) return this.state;
    const { name, columns, pages, method, entry } = this;
    if (this.isStale) {
      const message = hasOtherCollation(entry, this.table.registry)
        ? `index "${name}" was built where its collation ordered text differently`
        : `index "${name}" is stale: it was built with another version of a plugin`;
      throw new CoppiceError(SqlState.notInPrerequisiteState, message, {
        hint: `Rebuild it with reindex("${name}").`,
        index: name,
      });
    }
    const { cacheSize, pager } = this.table.host;
    this.state = this.guarded('open', () =>
      method.open({
        name,
        columns,
        options: withDefaults(method.options ?? {}, entry.options),
        pages,
        firstPage: entry.firstPage,
        cacheSize,
        workMemory: Math.min(Math.max(cacheSize / 2, MEBIBYTE / 4), 512 * MEBIBYTE),
        spill: pager.scratch,
        bookmark: bookmarkOf(this.table.tree, entry.oid),
      }),
    );
    this.isOpen = true;
    return this.state;
  }

  private guarded<Result>(hook: string, run: () => Result): Result {
    const { guard, pager } = this.table.host;
    guard.depth++;
    try {
      return run();
    } catch (cause) {
      throw this.blame(hook, cause);
    } finally {
      if (--guard.depth === 0) pager.scratch.releaseSpills();
    }
  }
}

function modifierOf(key: Expression, { columns }: IndexedTable): readonly number[] | undefined {
  if (key.kind === 'column') return columns.find(({ name }) => name === key.name)?.modifier;
  return key.kind === 'cast' ? key.modifier : undefined;
}

/** How often in a row a scanner may find nothing, yet claim that there is more. */
const MOST_EMPTY_BATCHES = 10_000_000;

/** How many hits a scan gives between two looks at whether the index can hold so many. */
const HITS_BETWEEN_REVIEWS = 1 << 18;

/** How often, on average, a method without `distinctHits` may find each version in one scan. */
const MOST_REPEATS = 256;

class GuardedScanner implements Scanner {
  private readonly host: Host;
  private found = 0;
  private nextReview = HITS_BETWEEN_REVIEWS;

  constructor(
    private readonly index: OpenIndex,
    private readonly table: { readonly host: Host; versionCount(): number },
    private readonly scanner: Scanner,
  ) {
    this.host = table.host;
  }

  start(operands: readonly unknown[], origin: unknown): void {
    const { guard } = this.host;
    this.found = 0;
    this.nextReview = HITS_BETWEEN_REVIEWS;
    guard.depth++;
    try {
      this.scanner.start(operands, origin);
    } catch (cause) {
      throw this.fail(cause);
    } finally {
      guard.depth--;
    }
  }

  next(hits: Hits, wanted: number): boolean {
    const { guard } = this.host;
    const before = hits.count;
    guard.depth++;
    try {
      for (let batches = 0; batches < MOST_EMPTY_BATCHES; batches++) {
        if (!this.scanner.next(hits, wanted)) return false;
        if (hits.count <= before) continue;
        if ((this.found += hits.count - before) > this.nextReview) this.review();
        return true;
      }
      throw new Error('it makes no progress');
    } catch (cause) {
      throw this.fail(cause);
    } finally {
      guard.depth--;
    }
  }

  private review(): void {
    this.nextReview = this.found + HITS_BETWEEN_REVIEWS;
    const repeats = this.index.method.capabilities.distinctHits ? 1 : MOST_REPEATS;
    if (this.found <= this.table.versionCount() * repeats) return;
    throw new Error('it makes no progress, and finds the same entries again');
  }

  /** A scanner that has failed may be in any state, so it is not used again. */
  private fail(cause: unknown): CoppiceError {
    this.index.generation++;
    return this.index.blame('scan', cause);
  }
}
