import { hookError } from '../am/hook-error';
import type { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';

/** Keeps a hook from calling back into the database, whose pages may be halfway through a change. */
export class HookGuard {
  /** How many hooks are running. Whoever calls one raises it, and lowers it in a `finally`. */
  depth = 0;

  /** Wraps a hook of one or two arguments, so that it cannot call back and its errors name it. */
  wrap<A, B, Result>(
    owner: string,
    hook: string,
    run: (a: A, b: B) => Result,
  ): (a: A, b?: B) => Result {
    return (a, b) => {
      this.depth++;
      try {
        return run(a, b as B);
      } catch (cause) {
        throw hookError(owner, hook, cause);
      } finally {
        this.depth--;
      }
    };
  }

  /** Call on every way into the database. */
  refuseCallback(): void {
    if (this.depth === 0) return;
    // Not a CoppiceError, so that on its way out it is given the name of the hook.
    throw Object.assign(new Error('it called back into the database'), {
      code: SqlState.prohibitedCallback,
    } satisfies Partial<CoppiceError>);
  }
}
