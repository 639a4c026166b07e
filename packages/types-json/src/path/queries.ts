// The questions that a path can be asked.
import { CoppiceError } from '@coppice/core';
import { invalidParameter } from '../errors';
import type { Jsonb } from '../value/jsonb-value';
import { OBJECT, TRUE } from '../value/layout';
import type { Zone } from './datetime';
import { Evaluation } from './evaluate';
import { PathFailure, PathState } from './failure';
import { toJsonb, type Truth } from './items';
import type { Path } from './syntax';

export interface PathOptions {
  /** An object that holds the value of each `$name`. */
  readonly variables?: Jsonb;
  /** Whether an item that does not fit the path ends it without an error. */
  readonly isSilent: boolean;
  readonly zone?: Zone;
}

function evaluate<Result>(
  target: Jsonb,
  path: Path,
  { variables, isSilent, zone }: PathOptions,
  ask: (evaluation: Evaluation) => Result,
): Result | null {
  if (variables && variables.tag !== OBJECT)
    throw invalidParameter(`the variables of a path must be an object, not ${variables}`);
  try {
    return ask(new Evaluation(!path.isStrict, target, variables, zone));
  } catch (thrown) {
    if (!(thrown instanceof PathFailure)) throw thrown;
    if (isSilent) return null;
    throw new CoppiceError(thrown.code, `jsonpath: ${thrown.message}`);
  }
}

/** All that a path finds, or in silence, what it has found by its first failure. */
export function pathQuery(target: Jsonb, path: Path, options: PathOptions): Jsonb[] {
  const found: Jsonb[] = [];
  evaluate(target, path, options, (evaluation) =>
    evaluation.run(path.body, evaluation.top, (item) => (found.push(toJsonb(item)), false)),
  );
  return found;
}

/** Whether a path finds anything. */
export function pathExists(target: Jsonb, path: Path, options: PathOptions): Truth {
  return evaluate(target, path, options, (evaluation) =>
    evaluation.finds(path.body, evaluation.top),
  );
}

/** The one boolean that a path gives. */
export function pathMatch(target: Jsonb, path: Path, options: PathOptions): Truth {
  const found = pathQuery(target, path, options);
  const kind = found.length === 1 && found[0].kind;
  if (kind === 'boolean') return found[0].tag === TRUE;
  if (kind === 'null' || options.isSilent) return null;
  throw new CoppiceError(PathState.singletonRequired, 'the path does not give a single boolean');
}
