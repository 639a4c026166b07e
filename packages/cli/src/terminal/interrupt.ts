import { rmSync } from 'node:fs';
import { runInNewContext } from 'node:vm';

/** The files and folders that are of no use if the command is cut short now. */
export const unfinishedPaths = new Set<string>();

/**
 * Runs `work`, during which Ctrl-C removes {@link unfinishedPaths} before it ends the process. A
 * signal handler could not do this, since it would wait until `work` had returned.
 */
export function interruptible<Result>(work: () => Result): Result {
  try {
    const options = { breakOnSigint: true, displayErrors: false };
    return runInNewContext('work()', { work }, options) as Result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
    // The work stopped at any point, so nothing may touch its database: the next open recovers it.
    for (const path of unfinishedPaths) rmSync(path, { force: true, recursive: true });
    process.kill(process.pid, 'SIGINT');
    return process.exit(130);
  }
}
