import { isCoppiceError } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import fc from 'fast-check';

/** What a check throws when a plugin breaks a law. */
export class ConformanceError extends Error {
  /** The law that was broken, as a sentence. */
  readonly law: string;
  /** The seed that reproduces it. */
  readonly seed: number;
  /** The smallest case that was found to break it, in lines of text. */
  readonly counterexample: readonly string[];
  /** How many values or rows that case holds. */
  readonly size: number;

  /** The checks make these, with a message that gives all of the fields in words. */
  constructor(
    message: string,
    fields: Pick<ConformanceError, 'law' | 'seed' | 'counterexample' | 'size' | 'cause'>,
  ) {
    super(message, { cause: fields.cause });
    this.name = 'ConformanceError';
    this.law = fields.law;
    this.seed = fields.seed;
    this.counterexample = fields.counterexample;
    this.size = fields.size;
  }
}

/** What is being checked, and with which seed. */
export interface Trial {
  readonly name: string;
  readonly seed: number;
  /** How long it may look for a smaller case, once one has failed. */
  readonly shrinkSeconds?: number;
}

const SHRINK_SECONDS = 10;

/** A case, ready to be shown. */
export interface Example {
  readonly lines: readonly string[];
  readonly size: number;
}

/** A broken law, on its way up to the loop that shrinks its case. */
export class Violation extends Error {
  constructor(
    readonly law: string,
    detail: string,
    cause?: unknown,
  ) {
    super(detail, { cause });
  }
}

/** Throws a violation of `law` unless it `holds`. */
export function demand(holds: boolean, law: string, detail: () => string): void {
  if (!holds) throw new Violation(law, detail());
}

/** Anything that was thrown, as a violation. */
export function asViolation(thrown: unknown): Violation {
  // Core wraps what a hook throws.
  for (let error = thrown; error instanceof Error; error = error.cause) {
    if (error instanceof Violation) return error;
  }
  const detail = thrown instanceof Error ? `${thrown.name}: ${thrown.message}` : show(thrown);
  return new Violation('valid values cause no error', detail, thrown);
}

/** The result of `compute`, or `undefined` if it refuses its data, as an overflow does. */
export function unlessRefused<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (isCoppiceError(error) && error.code.startsWith('22')) return undefined;
    throw error;
  }
}

/** Laws that must hold for generated cases. */
export interface Property<Case> {
  readonly cases: fc.Arbitrary<Case>;
  readonly runs: number;
  /** Throws if the case breaks a law. */
  check(sample: Case): void;
  describe(sample: Case): Example;
}

/** Tries a property, and throws a {@link ConformanceError} with the smallest case that fails. */
export function uphold<Case>(trial: Trial, { cases, runs, check, describe }: Property<Case>): void {
  const { shrinkSeconds = SHRINK_SECONDS } = trial;
  let deadline = Infinity;
  let isCutShort = false;
  const property = fc.property(cases, (sample) => {
    // Shrinking ends once every smaller case passes.
    if ((isCutShort ||= performance.now() >= deadline)) return;
    try {
      check(sample);
    } catch (error) {
      deadline = Math.min(deadline, performance.now() + shrinkSeconds * 1000);
      throw error;
    }
  });
  const { failed, counterexample, errorInstance } = fc.check(property, {
    seed: trial.seed,
    numRuns: runs,
  });
  if (!failed || !counterexample) return;
  const heading = isCutShort ? `Smallest case found in ${shrinkSeconds} s:` : 'Smallest case:';
  throw failure(trial, asViolation(errorInstance), describe(counterexample[0]), heading);
}

/** The error for a broken law. */
export function failure(
  { name, seed }: Trial,
  { law, message, cause }: Violation,
  { lines, size }: Example,
  heading: string,
): ConformanceError {
  const words = [
    `${name} breaks a law: ${law}`,
    `  ${message}`,
    heading,
    ...lines.map((line) => `  ${line}`),
    `Pass { seed: ${seed} } to reproduce it.`,
  ];
  return new ConformanceError(words.join('\n'), { law, seed, counterexample: lines, size, cause });
}
