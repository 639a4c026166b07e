import type { ByteReader, ByteWriter, OperatorClass, Type } from '@coppice/core';
import type { IndexColumn, KeyLanes, RunSearch, ScanCondition } from '@coppice/core/am';

/**
 * Teaches GiST a type. Write one as a plain object, and list it in a plugin's `classes`.
 *
 * A leaf key stands for one value, and an inner key for all the values below it. No hook sees
 * NULL, and none may change its inputs. Give the hooks of either form, or `bind`.
 *
 * @typeParam Value - The values of the indexed type.
 * @typeParam Key - In the plain form, what the tree stores.
 * @typeParam Query - In the plain form, what {@link GistPlainHooks.prepare} makes.
 */
export type GistClass<Value = unknown, Key = Value, Query = GistQuery> = OperatorClass & {
  /** The name of this access method. */
  readonly method: 'gist';
} & (GistPlainHooks<Value, Key, Query> | GistBatchHooks<Value> | GistBinder<Value, Key, Query>);

/** A class whose hooks depend on the column's type, its collation or the class's options. */
export interface GistBinder<Value = unknown, Key = Value, Query = GistQuery> {
  /** Hooks come from `bind` alone. */
  readonly search?: undefined;
  /** Hooks come from `bind` alone. */
  readonly consistent?: undefined;
  /** Makes the hooks for one column. The same column must always get the same form and keys. */
  bind(column: IndexColumn): GistPlainHooks<Value, Key, Query> | GistBatchHooks<Value>;
}

/** One condition of a search, `value operator operand`, or the distance to order by. */
export interface GistQuery<Operand = unknown> {
  /** One of the class's `operators` or `distances`. */
  readonly operator: string;
  /** What stands on its right. */
  readonly operand: Operand;
  /** The type of the operand. */
  readonly operandType: Type;
}

/**
 * What a key says about a condition.
 *
 * - `false`: no value under the key matches.
 * - `true`: a leaf's value matches; under an inner key, some value may.
 * - `'maybe'`: a leaf's value may match, so its row is checked. For an inner key, like `true`.
 * - `'all'`: every value under the key matches, so nothing below it is tested.
 */
export type GistVerdict = boolean | 'maybe' | 'all';

/** How keys are stored. Any type will do, such as `bytea`. */
export interface GistStorage<Key = unknown> {
  /** Appends the stored form. It need not mark its own end. */
  encode(key: Key, out: ByteWriter): void;
  /** Reads `length` bytes of stored form into a key that shares nothing with the buffer. */
  decode(from: ByteReader, length: number): Key;
}

/** The plain form: each hook sees decoded keys, of any length. */
export interface GistPlainHooks<Value = unknown, Key = Value, Query = GistQuery> {
  /** Only the batch form has it. This lets the compiler tell the forms apart. */
  readonly search?: undefined;
  /** How keys are stored; by default, as the column's type stores values. */
  readonly storage?: GistStorage<Key>;
  /** The leaf key of a value; by default, the value. It may lose detail. */
  compress?(value: Value): Key;
  /** The exact value of a leaf key. Without it, a class with `compress` gives no values back. */
  fetch?(key: Key): Value;

  /** Works on a condition once for each search. The other hooks get the result in its place. */
  prepare?(query: GistQuery): Query;
  /** Tests a key. It must never say `false` if a value under the key matches. */
  consistent(key: Key, query: Query, isLeaf: boolean): GistVerdict;
  /**
   * The least distance from the operand to any value under this key.
   *
   * For an inner key it may be too low, never too high. For a leaf it is exact, unless
   * `lossyDistance` is set. Required if the class lists `distances`.
   */
  distance?(key: Key, query: Query, isLeaf: boolean): number;
  /** Whether a leaf's `distance` may be too low as well, so that its row must settle it. */
  readonly lossyDistance?: boolean;

  /** A key that covers one or more keys. Adding a key that it covers must give the `same` key. */
  union(keys: readonly Key[]): Key;
  /** Whether two keys are equal. */
  same(a: Key, b: Key): boolean;
  /**
   * The harm of adding one key under another: usually 0 if it is covered, and otherwise how much
   * `inner` would grow. Either may be a leaf key or an inner key.
   *
   * The least wins. A tie above 0 goes to the added key's neighbour by `sortKey` and `compare`; any
   * other goes to the index's next column, and in the end to the smallest key.
   */
  penalty(inner: Key, added: Key): number;
  /**
   * Divides the keys of a full node in two, and returns the positions of one group.
   *
   * Return none if the keys cannot be told apart. By default, keys are cut in the order of
   * `sortKey` and `compare`, or else gathered round the two that `penalty` puts furthest apart.
   */
  pickSplit?(keys: readonly Key[], isLeaf: boolean): readonly number[];

  /** A number, not NaN, that is close for keys that belong together. With it, builds sort. */
  sortKey?(key: Key): number;
  /** Orders keys whose `sortKey` is equal or missing. With it, builds sort. */
  compare?(a: Key, b: Key): number;
  /**
   * Lets a build that sorts also cut its leaf keys into nodes that do not overlap, as
   * {@link GistBatchHooks.slice} does.
   */
  slice?(keys: readonly Key[], tiles: number, sortKeys: Float64Array): number;
  /** The region that an inner key covers, as a minimum and a maximum for each axis, for drawing. */
  extent?(key: Key): readonly number[] | undefined;
}

/**
 * Keys in lanes, often read in place from a page. It is valid only during the call.
 *
 * Lane `l` of key `k` is `lanes[start + l * stride + k]`.
 */
export interface GistRun {
  /** The buffer that holds the keys. */
  readonly lanes: Float64Array;
  /** Where the first lane of the first key is. */
  readonly start: number;
  /** The step from one lane to the next. */
  readonly stride: number;
  /** How many keys there are: at least one. */
  readonly count: number;
}

/** The batch form: keys are a fixed number of floats, and each hook sees a run of them. */
export interface GistBatchHooks<Value = unknown> {
  /** Only the plain form has it. This lets the compiler tell the forms apart. */
  readonly consistent?: undefined;
  /** Leaf keys. Its `write` and `read` are this form's `compress` and `fetch`. */
  readonly leaf: KeyLanes<Value>;
  /** How many floats make an inner key. Keys are the same when all their floats are. */
  readonly innerLanes: number;

  /** Prepares a search by this column's conditions, whose operands `start` gets in this order. */
  search(conditions: readonly ScanCondition[], nearest: ScanCondition | undefined): GistSearch;
  /**
   * Writes the inner key that covers a run of leaf or inner keys to `union[0]`, `union[1]` and so
   * on. Adding a key that it covers must give the same floats.
   */
  union(run: GistRun, isLeaf: boolean, union: Float64Array): void;
  /**
   * Writes the harm of adding a value under each of a run of inner keys. `added` is the `union`
   * of that value alone. The least wins, and may be negative; the next column breaks a tie.
   */
  penalty(run: GistRun, added: Float64Array, penalties: Float64Array): void;
  /**
   * Divides the keys of a full node in two, and returns the positions of one group. Leaf keys
   * come as inner keys too: each is the `union` of itself alone.
   *
   * Return none if the keys cannot be told apart. By default, keys are gathered round the two
   * that `penalty` puts furthest apart.
   */
  pickSplit?(run: GistRun): readonly number[];
  /**
   * Looks at a sample of a build's leaf keys, and returns a function that writes a number, not
   * NaN, for each of a run of leaf keys: close for keys that belong together. With it, builds sort.
   */
  sortKey?(sample: GistRun): (run: GistRun, sortKeys: Float64Array) => void;
  /**
   * Lets a build cut its keys into nodes that do not overlap. Given leaf keys that will make several
   * `tiles`, it writes each key's place along the direction to cut across, and returns how many
   * slices to cut: from 2 to `tiles`. It is called again for each slice, down to single leaves.
   */
  slice?(run: GistRun, tiles: number, sortKeys: Float64Array): number;
  /** The region that an inner key covers, as a minimum and a maximum for each axis, for drawing. */
  extent?(key: Float64Array): readonly number[] | undefined;
}

/**
 * A batch-form search: a {@link RunSearch} for leaf keys, and its like for inner keys.
 *
 * Matches are written in ascending order. `lossy` is read after each run of leaf keys, so it may
 * change with the query or the run.
 */
export interface GistSearch extends RunSearch {
  /** While it is `lossy`: whether the `n`th match of the last run of leaf keys is right all the same. */
  isSure?(n: number): boolean;
  /**
   * Writes the position of each inner key under which a value may match, and returns how many
   * there are. Where every value under `matches[n]` surely matches, it may set `covered[n]` to 1.
   * Where none of them could fail on lane `l` of its leaf key, it may set bit `l` of `settled[n]`.
   */
  filterInner(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    matches: Uint16Array,
    covered: Uint8Array,
    settled: Int32Array,
  ): number;
  /** Writes the least distance from the origin to any value under each inner key, or less. */
  measureInner?(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    distances: Float64Array,
  ): void;
}
