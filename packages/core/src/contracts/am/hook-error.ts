import { CoppiceError, isCoppiceError, messageOf } from '../../base/error';
import { SqlState } from '../../base/sql-state';

/**
 * The error for a plugin's hook that threw, or whose result was nonsense.
 *
 * A {@link CoppiceError} is the hook's own verdict, or one from further in, and passes unchanged.
 *
 * @param owner - Whose hook it is, such as `operator class "quad_point_ops"`.
 * @param hook - The name of the hook.
 * @param cause - What it threw, or a phrase on what was wrong with its result.
 */
export function hookError(owner: string, hook: string, cause: unknown): CoppiceError {
  if (isCoppiceError(cause)) return cause;
  const reason = typeof cause === 'string' ? cause : messageOf(cause);
  const message = `hook "${hook}" of ${owner} failed: ${reason}`;
  return new CoppiceError(SqlState.hookFailed, message, { hook, cause });
}

/** Wraps a hook so that whatever it throws becomes a {@link hookError}. Not for hot loops. */
export function guardHook<Arguments extends unknown[], Result>(
  owner: string,
  hook: string,
  run: (...values: Arguments) => Result,
): (...values: Arguments) => Result {
  return (...values) => {
    try {
      return run(...values);
    } catch (cause) {
      throw hookError(owner, hook, cause);
    }
  };
}

/** One problem for each of `hooks` that is not a function on `holder`, for `validate`. */
export function missingHooks(holder: object, hooks: readonly string[]): string[] {
  return hooks
    .filter((hook) => typeof (holder as Record<string, unknown>)[hook] !== 'function')
    .map((hook) => `lacks the hook "${hook}"`);
}
