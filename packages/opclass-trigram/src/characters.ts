// What counts as a word, and which letters count as the same.

/** Stands for any character that is not part of a word. It also pads words. */
export const GAP = 0x20;

const WORD_CHARACTER = /[\p{Alphabetic}\p{Nd}]/u;

const lowered = /* @__PURE__ */ remembering((character) =>
  WORD_CHARACTER.test(character) ? (character.toLowerCase().codePointAt(0) as number) : GAP,
);

const folded = /* @__PURE__ */ remembering((character) => {
  const upper = character.toUpperCase();
  return lower((upper.length === character.length ? upper : character).codePointAt(0) as number);
});

/** A character as similarity sees it: in lower case, or {@link GAP}. */
export function lower(code: number): number {
  if (code >= 0x80) return lowered(code);
  const letter = code | 0x20;
  if (letter >= 0x61 && letter <= 0x7a) return letter;
  return code >= 0x30 && code <= 0x39 ? code : GAP;
}

/**
 * A character as patterns see it. It differs from {@link lower} for the few letters that share a
 * capital with another, such as `ς` and `ſ`, which a match that ignores case takes for that other.
 */
export function fold(code: number): number {
  return code < 0x80 ? lower(code) : folded(code);
}

/** Turkish takes `I` with this mark for `i`, so a folded text is without it. */
export const DOT_ABOVE = 0x307;

/** Whether a text has a character that folding changes. */
export function needsFolding(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) < 0x80) continue;
    const code = text.codePointAt(at) as number;
    if (code === DOT_ABOVE || lowered(code) !== folded(code)) return true;
  }
  return false;
}

/** The dotted capital I and its dot, and letters that have a twin but no capital of one character. */
const UNPREDICTABLE = [0x130, DOT_ABOVE, 0x390, 0x3b0, 0x1fd3, 0x1fe3, 0xfb05, 0xfb06];

/** A pattern's character, folded; `undefined` if what it matches may fold to something else. */
export function patternCharacter(character: string): string | undefined {
  const code = character.codePointAt(0) as number;
  return UNPREDICTABLE.includes(code) ? undefined : String.fromCodePoint(fold(code));
}

function remembering(compute: (character: string) => number): (code: number) => number {
  const known = new Map<number, number>();
  return (code) => {
    let result = known.get(code);
    if (result === undefined) known.set(code, (result = compute(String.fromCodePoint(code))));
    return result;
  };
}
