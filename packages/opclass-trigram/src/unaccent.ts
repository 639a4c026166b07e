import { CoppiceError, SqlState, text, type Plugin } from '@coppice/core';
import { DECOMPOSED, RESPELLED } from './accents';

let spellings: Map<string, string> | undefined;

function readSpellings(): Map<string, string> {
  const known = new Map<string, string>();
  for (const range of DECOMPOSED.split(/\s+/)) {
    const [first, last = first] = range.split('-').map((hex) => parseInt(hex, 16));
    for (let code = first; code <= last; code++) {
      const character = String.fromCodePoint(code);
      known.set(character, character.normalize('NFKD').replace(/\p{M}/gu, ''));
    }
  }
  for (const [, spelling, characters] of RESPELLED.matchAll(/([!-~]+)([^\0-~]+)/gu)) {
    for (const character of characters) known.set(character, spelling.replace('_', ' '));
  }
  return known;
}

/** Text without its accents, and with ligatures and typographic signs spelled out: `Œuvré` is `OEuvre`. */
export function unaccent(value: string): string {
  return value.replace(
    /[^\0-~]/gu,
    (character) => (spellings ??= readSpellings()).get(character) ?? character,
  );
}

function unaccentBy(dictionary: string, value: string): string {
  if (/^(public\.)?unaccent$/.test(dictionary)) return unaccent(value);
  const message = `text search dictionary "${dictionary}" does not exist`;
  throw new CoppiceError(SqlState.undefinedObject, message);
}

/** What the dictionary makes of a word; NULL if it has nothing to change. */
function lexize(dictionary: string, value: string): string[] | null {
  const changed = unaccentBy(dictionary, value);
  return changed === value ? null : [changed];
}

/** The function `unaccent`. Its rules are fixed, so an index may hold it. `trigrams` includes this. */
export const unaccents: Plugin = {
  name: 'unaccents',
  yields: true,
  extensions: ['unaccent'],
  functions: [
    { name: 'unaccent', parameters: [text], returns: text, call: unaccent },
    { name: 'unaccent', parameters: [text, text], returns: text, call: unaccentBy },
    { name: 'ts_lexize', parameters: [text, text], returns: text.array, call: lexize },
  ],
};
