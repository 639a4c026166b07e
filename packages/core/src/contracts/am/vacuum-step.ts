/** What a vacuum did. */
export interface VacuumResult {
  /** How many entries it removed. */
  readonly removed: number;
  /** How many are left. */
  readonly remaining: number;
}

/** The most bytes that a {@link Bookmark} holds. */
export const BOOKMARK_SIZE = 4096;

/**
 * How far a pass of vacuum has come in one index, in bytes of the method's choosing.
 *
 * Core stores it, so it commits and rolls back with the pages, and another process may go on from
 * it. The index may have been rebuilt since it was set: it must then do no harm.
 */
export interface Bookmark {
  /** A copy of its bytes. It has none before a pass's first step, and outside a pass. */
  get(): Uint8Array;
  /** Replaces its bytes, by at most {@link BOOKMARK_SIZE}. */
  set(bytes: Uint8Array): void;
}

/** One step of a pass of vacuum. */
export interface VacuumStep {
  /** Where the step before it stopped. */
  readonly bookmark: Bookmark;
  /** Whether the entries of a version are to be removed. */
  readonly isDead: (version: number) => boolean;
  /**
   * Whether it is time to stop, by the entries and pages seen since it was first asked. Ask before
   * each leaf or page. The first answer is no, so every step gets somewhere.
   *
   * @param inserts - How many entries the step has yet to insert again before it returns.
   */
  isSpent(inserts?: number): boolean;
  /** Whether the index has a page. Ask before reading one whose number comes from the bookmark. */
  owns(page: number): boolean;
}

/** Does a method's `vacuum` as one unlimited step, which asks once about each entry. */
export function vacuumAtOnce(
  isDead: (version: number) => boolean,
  run: (step: VacuumStep) => void,
): VacuumResult {
  let removed = 0;
  let remaining = 0;
  run({
    bookmark: { get: () => new Uint8Array(0), set() {} },
    isDead(version) {
      const isRemoved = isDead(version);
      if (isRemoved) removed++;
      else remaining++;
      return isRemoved;
    },
    isSpent: () => false,
    owns: () => false,
  });
  return { removed, remaining };
}
