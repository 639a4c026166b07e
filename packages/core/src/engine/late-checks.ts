import type { ConstraintEntry } from '../tables/schema/entries';

/** Work that a constraint leaves for the end of the statement, or for the commit. */
export interface LateCheck {
  /** The constraint, if the work may be deferred. */
  readonly constraint?: ConstraintEntry;
  run(): void;
}

/** Which deferrable constraints a transaction has deferred: by OID, or all under 0. */
export type Deferrals = ReadonlyMap<number, boolean>;

export const NO_DEFERRALS: Deferrals = /* @__PURE__ */ new Map();

/** The queue of {@link LateCheck}s. A rollback cuts it back to its earlier length. */
export class LateChecks {
  readonly queue: LateCheck[] = [];
  deferrals = NO_DEFERRALS;

  /** Runs the checks from `start` on that are not deferred, and those that they add. */
  endStatement(start: number): void {
    const { queue } = this;
    if (queue.length === start) return;
    let kept = start;
    for (let at = start; at < queue.length; at++) {
      if (this.isDeferred(queue[at])) queue[kept++] = queue[at];
      else queue[at].run();
    }
    queue.length = kept;
  }

  /** Runs checks without removing them, as a rollback to a savepoint may need them again. */
  run(which: 'all' | 'immediate'): void {
    for (const check of this.queue) {
      if (which === 'all' || (check.constraint && !this.isDeferred(check))) check.run();
    }
  }

  /** Defers some constraints or all of them, or makes them immediate and checks them now. */
  defer(deferred: boolean, oids: readonly number[] | undefined): void {
    const changes = (oids ?? [0]).map((oid): [number, boolean] => [oid, deferred]);
    this.deferrals = new Map([...(oids ? this.deferrals : []), ...changes]);
    if (!deferred) this.run('immediate');
  }

  private isDeferred({ constraint }: LateCheck): boolean {
    if (!constraint?.deferrable) return false;
    return this.deferrals.get(constraint.oid) ?? this.deferrals.get(0) ?? constraint.deferred;
  }
}
