import type { Type } from '../types/type';
import type { Hits } from './hits';

/** `column operator operand`, where the operator is one that the column's class lists. */
export interface ScanCondition {
  /** The position of the column in the index. */
  readonly column: number;
  /** The operator's symbol. */
  readonly operator: string;
  /** The type of the operand. */
  readonly operandType: Type;
}

/** `column IS NULL` or `column IS NOT NULL`. */
export interface NullTest {
  /** The position of the column in the index. */
  readonly column: number;
  /** Which of the two it is. */
  readonly isNull: boolean;
}

/** All of a search but its operands. With no condition or null test, every entry matches. */
export interface ScanShape {
  /** Conditions that must all hold. None holds for a NULL. */
  readonly conditions: readonly ScanCondition[];
  /** Null tests that must all hold. */
  readonly nullTests: readonly NullTest[];
  /** The distance to return entries by: finite, then infinite, then NaN, then NULL keys. */
  readonly nearest?: ScanCondition;
  /** For an ordered method: in the index's order, or against it. */
  readonly direction?: 'forward' | 'backward';
  /** Whether to fill {@link Hits.keys}. */
  readonly returnKeys: boolean;
  /** If set, call it with the {@link IndexNode.id} of each node that the scan visits. */
  readonly visit?: (node: number) => void;
}

/** A search that can be run many times. Several may be under way on one index. */
export interface Scanner {
  /**
   * Starts over, even midway. There is one operand for each condition, and an origin in a
   * nearest-first scan; none is NULL. The index may have changed since the last start.
   */
  start(operands: readonly unknown[], origin: unknown): void;
  /**
   * Appends matches to `hits` until it holds at least `wanted`, and returns whether there may be
   * more. It may overshoot, but a nearest-first scan should do no more work than it must.
   */
  next(hits: Hits, wanted: number): boolean;
}
