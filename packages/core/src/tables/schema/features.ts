import { fromLaterRelease } from '../../storage/features';
import type { Entry } from './entries';

/** For each of the file's features that an entry can use, whether this one does. */
const USES: Readonly<Record<string, (entry: Entry) => boolean>> = {
  // The first release would take a namesake for it.
  yielding: (entry) => entry.entry !== 'sequence' && entry.needs.some((need) => need.yields),
  // An expression that computes a value once. A plugin's object may hold one anywhere in its data.
  let: (entry) => JSON.stringify(entry).includes('"kind":"let"'),
};

const KINDS: readonly string[] = ['table', 'sequence', 'object'] satisfies Entry['entry'][];

/** The features that a file must list before it holds this entry. */
export function featuresOf(entry: Entry): string[] {
  return Object.keys(USES).filter((feature) => USES[feature](entry));
}

export function requireKnownEntry({ entry }: Entry): void {
  if (!KINDS.includes(entry)) throw fromLaterRelease('the schema', `an entry of kind "${entry}"`);
}
