import type { ByteReader, ByteWriter, OperatorClass } from '@coppice/core';
import type { IndexColumn, KeyLanes, RunSearch, ScanCondition, ScanShape } from '@coppice/core/am';

// A tree is made of inner tuples and runs of keys. An inner tuple has a prefix, such as the centre
// of a quad-tree's cell, and numbered nodes, such as its quadrants. Each key lies under exactly one
// node. A class says how to divide keys and which nodes to search. It never sees a NULL, a page or
// an all-the-same tuple.

/** How keys or prefixes are stored. Every column type is a codec. */
export interface SpgistCodec<Value> {
  /** Appends the stored form. It need not mark its own end. */
  encode(value: Value, out: ByteWriter): void;
  /** Reads `length` bytes of stored form into a value that shares nothing with the buffer. */
  decode(from: ByteReader, length: number): Value;
  /** The length of the stored form, if that is quicker to tell than to write. */
  size?(value: Value): number;
}

/** The fixed facts of a class in the plain form. */
export interface SpgistConfig<Key, Prefix> {
  /** How many nodes every inner tuple has, up to 256. Leave it out to label nodes instead. */
  readonly nodeCount?: number;
  /** How keys are stored; by default, as the column's type. */
  readonly key?: SpgistCodec<Key>;
  /** How prefixes are stored, in at most 4,000 bytes; by default, as keys are. */
  readonly prefix?: SpgistCodec<Prefix>;
  /** Whether `choose` strips from a key what its path says. Only then may a key exceed a page. */
  readonly shortens?: boolean;
  /** Whether `distance` may be too low, so that core must measure the rows and re-order them. */
  readonly lossyDistance?: boolean;
}

/** An inner tuple. */
export interface SpgistTuple<Prefix> {
  /** What the keys below share, or what divides them. */
  readonly prefix: Prefix;
  /** 0 at the root, and one more at each step down. Both halves of a split tuple keep its level. */
  readonly level: number;
  /** The label of each node, in the order they were added. Empty if the class has a `nodeCount`. */
  readonly labels: readonly number[];
}

/** What `pickSplit` decides. The access method then deals out the keys with `choose`. */
export interface SpgistSplit<Prefix> {
  /** The prefix of the new inner tuple. */
  readonly prefix: Prefix;
  /** The labels of its first nodes, if any. `choose` may add more. */
  readonly labels?: readonly number[];
}

/** Where `choose` sends a key. After `add` or `split` it is asked again. */
export type SpgistChoice<Key, Prefix> =
  | {
      /** The key belongs under a node of this tuple. */
      readonly kind: 'descend';
      /** The position of that node. */
      readonly node: number;
      /** What is left of the key below it, in a class that `shortens`. */
      readonly rest?: Key;
    }
  | {
      /** The tuple needs another node, which goes last. It may have up to 320. */
      readonly kind: 'add';
      /** The label of that node: a 32-bit integer. */
      readonly label: number;
    }
  | {
      /** The key does not fit the prefix, so a wider tuple with one node goes above this one. */
      readonly kind: 'split';
      /** The prefix of the new tuple. */
      readonly upper: Prefix;
      /** The label of its node, which leads to this tuple. */
      readonly label: number;
      /** The prefix that this tuple is left with. */
      readonly lower: Prefix;
    };

/** A condition of a query, with its operand. */
export interface SpgistCondition<Operand = unknown> extends ScanCondition {
  /** The value on the right of the operator. */
  readonly operand: Operand;
}

/** A query, as the search hooks of the plain form see it. */
export interface SpgistQuery<Operand = unknown, Origin = unknown> {
  /** The conditions that must all hold. There may be none. */
  readonly conditions: readonly SpgistCondition<Operand>[];
  /** In a nearest-first scan, the distance operator. */
  readonly nearest: ScanCondition | undefined;
  /** In a nearest-first scan, the value to measure from. */
  readonly origin: Origin | undefined;
  /** The indexed column, with its type, its collation and the class's options. */
  readonly column: IndexColumn;
}

/** A node that a search must look under. */
export interface SpgistVisit<Traversal> {
  /** The position of the node in its tuple. */
  readonly node: number;
  /** What the hooks below it are given, such as its region or the text so far. */
  readonly traversal?: Traversal;
  /** The least distance from the origin to a key below; 0 by default. Never too high. */
  readonly distance?: number;
  /** Whether every key below surely meets the conditions, so that none need be tested. */
  readonly all?: boolean;
}

/** What the two forms of a class share. */
export interface SpgistClassBase<Prefix> extends OperatorClass {
  /** The access method. */
  readonly method: 'spgist';
  /** Whether it can search this column by one of its operators; by default, yes. */
  canSearch?(operator: string, column: IndexColumn): boolean;
  /**
   * The region under a node, for drawing: a minimum and a maximum for each axis, infinite where it
   * is open. `parent` is the region of the tuple itself, or `undefined` at the root.
   */
  extent?(
    tuple: SpgistTuple<Prefix>,
    node: number,
    parent: readonly number[] | undefined,
  ): readonly number[];
}

/**
 * An operator class in the plain form, whose hooks see one decoded key at a time.
 *
 * @typeParam Value - The values of the column.
 * @typeParam Prefix - The prefix of an inner tuple.
 * @typeParam Traversal - What a search hands down from a node to the hooks below it.
 * @typeParam Query - An {@link SpgistQuery} with the class's operands, or what `prepare` returns.
 * @typeParam Key - What `compress` returns.
 */
export interface SpgistClass<
  Value = unknown,
  Prefix = Value,
  Traversal = unknown,
  Query = SpgistQuery,
  Key = Value,
> extends SpgistClassBase<Prefix> {
  /** The shape of the tree. The same column must always give the same answer. */
  config(column: IndexColumn): SpgistConfig<Key, Prefix>;
  /** Turns a value into the key that is stored. By default the value is the key. */
  compress?(value: Value, column: IndexColumn): Key;
  /**
   * Makes the inner tuple for keys that overflow a run, given a sample of them. It should set some
   * of them apart if it can; if it cannot, the access method copes.
   */
  pickSplit(keys: readonly Key[], level: number, column: IndexColumn): SpgistSplit<Prefix>;
  /** Says where a key belongs. The same key and tuple must always give the same answer. */
  choose(key: Key, tuple: SpgistTuple<Prefix>, column: IndexColumn): SpgistChoice<Key, Prefix>;

  /** Digests a query, once, into what the hooks below take. By default they take the query. */
  prepare?(query: SpgistQuery): Query;
  /**
   * The nodes under which a key may match, each at most once. It may name too many, never too few.
   * `traversal` is what the visit above handed down, and `undefined` at the root.
   */
  innerConsistent(
    tuple: SpgistTuple<Prefix>,
    query: Query,
    traversal: Traversal | undefined,
  ): readonly SpgistVisit<Traversal>[];
  /** Whether a key meets all the conditions. After `'maybe'`, core tests the row. */
  leafConsistent(key: Key, query: Query, traversal: Traversal | undefined): boolean | 'maybe';
  /**
   * The distance from the origin to a key, as the operator gives it, and never negative. It may be
   * lower for a `'maybe'`, or if the class `lossyDistance`. A class with `distances` needs it.
   */
  distance?(key: Key, query: Query, traversal: Traversal | undefined): number;
  /**
   * Rebuilds the exact value of a key that was compressed or shortened, so that a query need not
   * read the row. `traversal` comes from a search that may have no conditions.
   */
  restore?(key: Key, traversal: Traversal | undefined): Value;
  /**
   * For a generic class: hooks in the batch form that stand in for all of the above, where a
   * column's type allows it. The same column must always give the same answer.
   */
  batchFor?(column: IndexColumn): SpgistBatchHooks<Value> | undefined;
}

/** The hooks of a class in the batch form. */
export type SpgistBatchHooks<Value = unknown> = Pick<
  SpgistBatchClass<Value>,
  'config' | 'pickSplit' | 'choose' | 'search'
>;

/** The fixed facts of a class in the batch form. */
export interface SpgistBatchConfig<Value> {
  /** How a value becomes a key of at most 64 floats. */
  readonly lanes: KeyLanes<Value>;
  /** Tells the planner whether most matches need their rows; by default, if lanes have no `read`. */
  readonly lossy?: boolean;
  /** How many floats make a prefix, up to 64. */
  readonly prefixLanes: number;
  /** How many nodes every inner tuple has, up to 256. */
  readonly nodeCount: number;
  /** The traversal value of the root. That of every node has as many floats. */
  readonly traversal: readonly number[];
  /**
   * Whether `innerConsistent` finds, right after the prefix, the bounds of each node's keys: the
   * least of each lane, then the greatest of each, in 384 floats at most. A least is NaN if a key is.
   * They may be too wide, yet they rule out the empty space that a node's region is full of.
   */
  readonly nodeBounds?: boolean;
}

/** Takes the nodes that `innerConsistent` picks in the batch form. */
export interface SpgistVisits {
  /** Holds the traversal values of the tuple and its nodes. After `follow` it may be a new array. */
  readonly traversals: Float64Array;
  /** Where the tuple's own traversal value starts. */
  readonly parent: number;
  /**
   * Has the search look under a node, and returns where its traversal value starts: a copy of the
   * tuple's, for the hook to narrow. `all` and `distance` are as in {@link SpgistVisit}.
   * `settled` may have a bit for each of the first 30 lanes on which no key below could fail.
   * `filter` gets it if a run lies right under the node.
   */
  add(node: number, all: boolean, distance: number, settled?: number): number;
  /**
   * A shortcut for the last node that the hook would add, if it is no further away than the tuple.
   * If a tuple of the class lies under it, the hook goes on with that one, a level down, and narrows
   * the traversal value at `parent` itself. Returns where the new prefix starts in
   * {@link prefixes}, or -1 if the hook must add the node after all.
   */
  follow(node: number): number;
  /** Holds the prefix of the tuple that was followed last. */
  readonly prefixes: Float64Array;
}

/** A search in the batch form. Its `filter` is `leafConsistent` for a whole run. */
export interface SpgistSearch extends RunSearch {
  /** Adds each node under which a key may match. The prefix starts at `prefix[at]`. */
  innerConsistent(prefix: Float64Array, at: number, level: number, visits: SpgistVisits): void;
}

/** Keys in lanes: lane `l` of key `k` is `lanes[start + l * stride + k]`. */
export interface SpgistKeys {
  /** The floats. */
  readonly lanes: Float64Array;
  /** Where the first lane of the first key is. */
  readonly start: number;
  /** The step from one lane to the next. */
  readonly stride: number;
  /** How many keys there are. */
  readonly count: number;
}

/**
 * An operator class in the batch form, whose hooks see runs of fixed-width keys in typed arrays.
 * Its tuples have a fixed number of nodes, so `choose` always descends.
 */
export interface SpgistBatchClass<Value = unknown> extends SpgistClassBase<Float64Array> {
  /** The shape of the tree. The same column must always give the same answer. */
  config(column: IndexColumn): SpgistBatchConfig<Value>;
  /**
   * Fills `prefix` for keys that overflow a run, given a sample that it may overwrite. It should
   * set some of them apart if it can; if it cannot, the access method copes.
   */
  pickSplit(sample: SpgistKeys, level: number, prefix: Float64Array, column: IndexColumn): void;
  /** Writes the node of each key to `nodes`, from 0 on. The prefix starts at `prefix[at]`. */
  choose(
    keys: SpgistKeys,
    prefix: Float64Array,
    at: number,
    level: number,
    nodes: Uint16Array,
  ): void;
  /** Makes the search for queries of one shape. It is started anew for each. */
  search(shape: ScanShape, column: IndexColumn): SpgistSearch;
}
