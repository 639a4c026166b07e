import { trigramsWithin } from './trigrams';

/** What a text must have to match a pattern: a trigram, all of some parts, or any of them. */
export type Requirement =
  number | { readonly needs: 'all' | 'any'; readonly parts: readonly Requirement[] };

/** What every text meets. */
export const NOTHING: Requirement = { needs: 'all', parts: [] };

export function allOf(parts: readonly Requirement[]): Requirement {
  const flat = parts.flatMap((part) =>
    typeof part !== 'number' && part.needs === 'all' ? part.parts : [part],
  );
  return flat.length === 0 ? NOTHING : { needs: 'all', parts: flat };
}

export function anyOf(parts: readonly Requirement[]): Requirement {
  if (parts.includes(NOTHING)) return NOTHING;
  return parts.length === 1 ? parts[0] : { needs: 'any', parts };
}

/** What a text has that holds one of these pieces of folded text. */
export function holdingAny(pieces: readonly string[]): Requirement {
  return anyOf(pieces.map((piece) => allOf(trigramsWithin(piece))));
}

/** Every trigram that a requirement names. */
export function trigramsOf(requirement: Requirement): number[] {
  return typeof requirement === 'number' ? [requirement] : requirement.parts.flatMap(trigramsOf);
}

export function isMet(requirement: Requirement, has: (trigram: number) => boolean): boolean {
  if (typeof requirement === 'number') return has(requirement);
  const { needs, parts } = requirement;
  return parts[needs === 'all' ? 'every' : 'some']((part) => isMet(part, has));
}

/** It takes at least this many distinct trigrams to meet a requirement. */
export function fewestFor(requirement: Requirement): number {
  if (typeof requirement === 'number') return 1;
  const { needs, parts } = requirement;
  const counts = parts.map(fewestFor);
  if (needs === 'any') return counts.reduce((a, b) => Math.min(a, b));
  const own = new Set(parts.filter((part) => typeof part === 'number')).size;
  return counts.reduce((a, b) => Math.max(a, b), own);
}
