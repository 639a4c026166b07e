import { patternCharacter } from './characters';
import { allOf, holdingAny, type Requirement } from './requirement';

/** What a text must have to match a `LIKE` or `ILIKE` pattern. */
export function likeRequirement(pattern: string): Requirement {
  // The pattern spans the whole text, so both its ends are the edges of words.
  const pieces = [' '];
  for (const [step, character] of pattern.matchAll(/\\?(.)/gsu)) {
    const known = step === '%' || step === '_' ? undefined : patternCharacter(character);
    if (known === undefined) pieces.push('');
    else pieces[pieces.length - 1] += known;
  }
  pieces[pieces.length - 1] += ' ';
  return allOf(pieces.map((piece) => holdingAny([piece])));
}
