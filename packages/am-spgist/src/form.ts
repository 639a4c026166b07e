import { CoppiceError, SqlState } from '@coppice/core';
import type { IndexContext, Page, PageViews, ScanShape } from '@coppice/core/am';
import type { Frontier } from './frontier';
import type { Tuple } from './item';
import { KeyBatch, type KeyRange } from './key-batch';
import { MAX_RUN_KEYS } from './layout';
import type { NodeBounds } from './node-bounds';
import type { SpgistTuple } from './opclass';
import type { RunMatches } from './run-matches';

/** What `choose` wants done to a tuple before a key can go down. */
export interface Reshaping {
  /** What the tuple becomes. */
  readonly tuple: Tuple;
  /** A tuple to put above it, whose one node leads to it. */
  readonly above?: Tuple;
}

/**
 * How one kind of key is stored and divided. Building, inserting and vacuuming know keys only
 * through this, so they are the same for both forms of class, and for NULLs.
 */
export interface KeyForm {
  /** The most keys that a run holds. */
  readonly runLimit: number;
  /** Whether a key loses what its path says, and so means nothing under another path. */
  readonly shortens: boolean;
  /** Keeps the bounds of nodes, if the class wants them. */
  readonly nodeBounds?: NodeBounds;
  /** Makes an empty batch for these keys. */
  newBatch(): KeyBatch;
  /** Adds a column's value to a batch. */
  add(batch: KeyBatch, value: unknown, version: number): void;
  /** A quicker {@link add} for several values, if keys are lanes. */
  addAll?(batch: KeyBatch, values: readonly unknown[], versions: Float64Array): void;
  /**
   * Makes a tuple from a sample of a range, and deals the whole range out to `batch.nodes`.
   * It gives `undefined` if such keys are never divided.
   */
  split(
    batch: KeyBatch,
    range: KeyRange,
    sample: readonly number[],
    level: number,
  ): Tuple | undefined;
  /** The node of a class's tuple that a key goes to, or what must be done first. */
  choose(batch: KeyBatch, position: number, page: Page, offset: number): number | Reshaping;
}

/** An operator class of either form, with its hooks guarded. */
export interface ClassForm extends KeyForm {
  /** Whose hooks they are, for errors. */
  readonly owner: string;
  /** Whether a scan can give values back. */
  readonly returnsValues: boolean;
  /** Whether keys lose something, so that matches are likely to need their rows. */
  readonly lossy: boolean;
  /** The planner's cost of looking at one key. */
  readonly keyCost: number;
  /** The floats of the root's traversal value. */
  readonly rootTraversal: readonly number[];
  /** A tuple of the class, as its hooks see it. */
  decodeTuple(page: PageViews, offset: number): SpgistTuple<unknown>;
  /** Prepares for queries of one shape. */
  search(shape: ScanShape): FormSearch;
}

/** The hooks of a search, for the one traversal. */
export interface FormSearch {
  /** Whether it must see every tuple on the way to a key, even where all keys match. */
  readonly needsPath: boolean;
  /** Takes a query. Returns false if nothing can match. */
  start(operands: readonly unknown[], origin: unknown): boolean;
  /** Adds the nodes worth visiting of the tuple that the frontier is at. */
  visitTuple(page: PageViews, offset: number, frontier: Frontier): void;
  /** Finds the matches of the run that the frontier is at, with whatever the shape asks for. */
  visitRun(page: PageViews, offset: number, frontier: Frontier, matches: RunMatches): void;
}

/** NULLs: entries with no key, which only all-the-same tuples hold together. */
export const nullForm: KeyForm = {
  runLimit: MAX_RUN_KEYS,
  shortens: false,
  newBatch: () => new KeyBatch(0),
  add: (batch, _value, version) => void batch.add(version),
  split: () => undefined,
  choose: () => 0,
};

/** The error for a key or prefix that no page can hold. */
export function tooLarge(
  { name, columns }: IndexContext,
  what: 'key' | 'prefix',
  size: number,
  limit: number,
): CoppiceError {
  const message = `a ${what} of ${size} bytes exceeds the maximum of ${limit} for index "${name}"`;
  return new CoppiceError(SqlState.limitExceeded, message, {
    index: name,
    detail: `Operator class "${columns[0].opclass.name}" does not make it any shorter.`,
    hint: 'Index a hash or a part of the value instead.',
  });
}
