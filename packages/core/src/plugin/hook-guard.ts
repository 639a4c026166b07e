import type { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';

/** Keeps a hook from calling back into the database, whose pages may be halfway through a change. */
export class HookGuard {
  /** How many hooks are running. Whoever calls one raises it, and lowers it in a `finally`. */
  depth = 0;

  /** Call on every way into the database. */
  refuseCallback(): void {
    if (this.depth === 0) return;
    // Not a CoppiceError, so that on its way out it is given the name of the hook.
    throw Object.assign(new Error('it called back into the database'), {
      code: SqlState.prohibitedCallback,
    } satisfies Partial<CoppiceError>);
  }
}
