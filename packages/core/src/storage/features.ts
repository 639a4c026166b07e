import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';

/**
 * What a file may hold that a release without it would misread. A file that needs none is in
 * format 1. Names are for good, and hold no comma. See docs/file-format.md.
 */
export const FEATURES: readonly string[] = ['yielding', 'let'];

/** Throws unless this release has all of a file's features. */
export function requireKnownFeatures(file: string, features: readonly string[]): void {
  const unknown = features.filter((feature) => !FEATURES.includes(feature));
  if (unknown.length > 0) throw fromLaterRelease(file, `the feature "${unknown.join('", "')}"`);
}

/** The error for something stored that this release does not know, and must not pass over. */
export function fromLaterRelease(file: string, what: string): CoppiceError {
  const message = `${file} has ${what}, which this release does not know`;
  return new CoppiceError(SqlState.featureNotSupported, message, {
    hint: 'Upgrade Coppice. The database was not changed.',
  });
}
