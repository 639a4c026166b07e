import type { BoundFunction } from '../plugin/function';
import type { OperatorClass } from '../plugin/operator-class';
import type { OptionDefinitions, OptionValues } from '../plugin/reloptions';
import type { Spill } from '../../storage/file';
import type { PageStore, Redoer } from '../../storage/page-store';
import type { Collation } from '../types/collation';
import type { Settings } from '../types/settings';
import type { Comparator, Type } from '../types/type';
import type { Cost, CostQuery } from './cost';
import type { IndexNode } from './index-node';
import type { Scanner, ScanShape } from './scan';
import type { Bookmark, VacuumResult, VacuumStep } from './vacuum-step';

/** What an access method can do beyond finding rows. */
export interface Capabilities {
  /** It returns entries in the order of their keys, forwards and backwards. */
  readonly ordered?: boolean;
  /** It returns entries nearest-first, for classes that have `distances`. */
  readonly nearestFirst?: boolean;
  /** It may back a unique constraint, which core checks by searching it with `=`. */
  readonly unique?: boolean;
  /** It indexes several columns at once. */
  readonly multiColumn?: boolean;
  /** It can give keys back, for the columns that {@link AccessMethod.canReturn} allows. */
  readonly returnsKeys?: boolean;
  /** It stores NULL keys and answers null tests. If not, it never sees a key with a NULL. */
  readonly nulls?: boolean;
  /** Its scans give each version at most once. If not, core drops the repeats, at some cost. */
  readonly distinctHits?: boolean;
}

/** One column of an index. Class hooks get this, so that one class can serve many types. */
export interface IndexColumn<Class extends OperatorClass = OperatorClass> {
  /** The type of its values; for a domain, the base type. */
  readonly type: Type;
  /** The numbers in its declaration, as in `numeric(10, 2)`: a column's, or those of a cast. */
  readonly modifier?: readonly number[];
  /** The settings of the session that searches it. They may change, so keys must not depend on them. */
  readonly settings?: Settings;
  /** Its operator class. */
  readonly opclass: Class;
  /** Its collation, or `undefined` for byte order. */
  readonly collation: Collation | undefined;
  /** The class's options, with defaults filled in. They are fixed for the life of the index. */
  readonly options: OptionValues;
  /** Whether an ordered method sorts it from high to low. */
  readonly descending: boolean;
  /** Whether an ordered method puts NULLs before all values. */
  readonly nullsFirst: boolean;
}

/** One index, as core hands it to its method. */
export interface IndexContext<Class extends OperatorClass = OperatorClass> {
  /** Its name, for errors. */
  readonly name: string;
  /** Its columns. */
  readonly columns: readonly IndexColumn<Class>[];
  /** The method's options, with defaults filled in. They may change between two `open` calls. */
  readonly options: OptionValues;
  /** Its pages. */
  readonly pages: PageStore;
  /** The one page that it starts with, and that core remembers. All zeros before `build`. */
  readonly firstPage: number;
  /** The size of the page cache in bytes. */
  readonly cacheSize: number;
  /** How many bytes of memory a build or vacuum may use beside the cache. */
  readonly workMemory: number;
  /** Room for what does not fit in `workMemory`. */
  readonly spill: Spill;
  /** The bookmark of {@link AccessMethod.vacuumStep}, for an insert that must move it. */
  readonly bookmark?: Bookmark;
}

/** The entries of a table, for a build, in the order of their versions. */
export interface KeyStream {
  /** At most this many entries will come. */
  readonly expected: number;
  /** Moves to the next entry, or returns false at the end. */
  next(): boolean;
  /** The entry's values, `null` for NULL. The array is reused; its values are not. */
  readonly key: readonly unknown[];
  /** The row version that the entry points at. */
  readonly version: number;
  /** Moves past the next few entries, or returns `undefined` at the end. It is quicker than `next`. */
  nextRun(): KeyRun | undefined;
}

/** Some entries of a {@link KeyStream}. Its arrays are valid until the stream moves on. */
export interface KeyRun {
  /** How many there are: at least one. */
  readonly count: number;
  /** The row version of each. */
  readonly versions: Float64Array;
  /** For each column of the index, exactly `count` values; `null` for NULL. */
  readonly columns: readonly (readonly unknown[])[];
}

/** What a build did. */
export interface BuildResult {
  /** How many entries the index holds. */
  readonly entries: number;
}

/** Takes what a check finds. Core compares the pages and entries with its own records. */
export interface Checker {
  /** Reports a broken invariant. */
  problem(message: string): void;
  /** Reports a page in use, the first page too. Returns false if it was reported before. */
  page(number: number): boolean;
  /** Reports an entry, with its key if that can be restored exactly. */
  entry(version: number, key?: readonly unknown[]): void;
  /** The key that a live version's row has, for a method that cannot restore keys to check its own. */
  keyOf?(version: number): readonly unknown[] | undefined;
}

/**
 * A kind of index.
 *
 * An index maps keys to row versions. A version is a positive 64-bit float, unique in the index,
 * that the method stores and gives back unchanged. Core hides the entries of deleted and updated
 * rows until vacuum removes them. Nothing changes an index while one of its scans is under way.
 *
 * @typeParam Index - What `open` makes, and the other hooks take.
 * @typeParam Class - The shape of its operator classes.
 */
export interface AccessMethod<
  Index = unknown,
  Class extends OperatorClass = OperatorClass,
> extends Redoer {
  /** One line on what it is good for. */
  readonly description?: string;
  /** Whether it is used when an index names no method. */
  readonly default?: boolean;
  /** For a method that is another under a name of its own, that one. It logs as that one. */
  readonly aliasOf?: AccessMethod;
  /** What it can do. */
  readonly capabilities: Capabilities;
  /** Its options, such as `fillfactor`. */
  readonly options?: OptionDefinitions;

  /** What is wrong with a class, such as a missing hook. Runs when the class is loaded. */
  validate(opclass: Class): readonly string[];
  /** The default class that it offers for a type which brings none, such as any ordered type. */
  classFor?(type: Type): Class | undefined;
  /**
   * Makes a class from functions under PostgreSQL's support numbers, as `CREATE OPERATOR CLASS`
   * does. Each operator of `outline` has its strategy number, and `storage` is the type of the
   * keys if that was given. The functions may not be called before the class is used.
   */
  assembleClass?(
    outline: OperatorClass,
    support: ReadonlyMap<number, BoundFunction>,
    storage?: Type,
  ): Class;
  /** The highest strategy and support numbers that `assembleClass` knows, if there are any. */
  readonly highest?: { readonly operator?: number; readonly function?: number };
  /**
   * For a method whose classes are orders: that of a class. A type with no order of its own is sorted
   * in SQL by its default class, and support function 1 must be a comparison.
   */
  orderOf?(opclass: Class): Comparator | undefined;
  /** The operator of a class that a unique index goes by; by default, `=`. */
  equalityOf?(opclass: Class): string | undefined;
  /**
   * Prepares to work on an index, without reading it. Core calls this anew after any rollback, or
   * another session's commit, so the result may remember what the pages held.
   */
  open(context: IndexContext<Class>): Index;
  /**
   * Drops all that an index and its idle scanners remember of their pages. With it, core keeps both
   * after another session's commit, which makes reading beside a busy writer quicker.
   */
  forget?(index: Index): void;

  /** Fills an empty index. An empty stream gives an empty index. */
  build(index: Index, keys: KeyStream): BuildResult;
  /** Adds an entry. The key holds a value or `null` for each column. */
  insert(index: Index, key: readonly unknown[], version: number): void;
  /** Prepares a search. Core keeps the scanner, and restarts it for each query of this shape. */
  scan(index: Index, shape: ScanShape): Scanner;
  /** Removes every entry whose version is dead, and frees the pages that this empties. */
  vacuum(index: Index, isDead: (version: number) => boolean): VacuumResult;
  /** What a search would cost. Start from {@link estimateCost}. It runs often: keep it quick. */
  costEstimate(index: Index, query: CostQuery): Cost;
  /** Walks the whole index, and reports every page, entry and broken invariant. */
  check(index: Index, checker: Checker): void;

  /**
   * Does a little of `vacuum`'s work: goes on from the step's bookmark until the step is spent,
   * sets the bookmark, and returns false; or returns true at the end of the index. Without it, one
   * write waits for a whole `vacuum`.
   *
   * By the end, every entry that was dead at the first step must be gone, whatever was inserted
   * between the steps: one that is missed comes back to life. So an insert that moves entries from
   * after the bookmark to before it must move the bookmark too. A bookmark that is a key in the
   * index's order never needs that. Only the bookmark and the pages last from step to step.
   */
  vacuumStep?(index: Index, step: VacuumStep): boolean;
  /**
   * Removes the entry that `insert` added for this key and version, and returns true; or returns
   * false and leaves it, as when it would take long to find. It treats the bookmark as an insert
   * does. Core calls it for a row whose key keeps changing, and then inserts the same version again.
   * Without it, about 2,000 changes of one row cost a whole `vacuum`.
   */
  remove?(index: Index, key: readonly unknown[], version: number): boolean;
  /** Whether a search can use this operator of the column's class here; by default, yes. */
  canSearch?(index: Index, column: number, operator: string): boolean;
  /** For an ordered method: whether the column's class sorts as its `<` does; by default, yes. */
  sortsByLess?(index: Index, column: number): boolean;
  /** Whether a scan can give back this column's values; by default, `returnsKeys`. */
  canReturn?(index: Index, column: number): boolean;
  /** The root of the tree, for drawing and teaching. */
  inspect?(index: Index): IndexNode;
}

/** Makes an access method. List it in a plugin's `methods`. */
export function defineAccessMethod<Index, Class extends OperatorClass>(
  method: AccessMethod<Index, Class>,
): AccessMethod<Index, Class> {
  return method;
}
