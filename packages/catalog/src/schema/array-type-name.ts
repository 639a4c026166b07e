/** The most bytes that a name holds. */
export const LONGEST_NAME = 63;

/** Cuts text to at most `limit` bytes of UTF-8, between two characters. */
export function clipName(text: string, limit = LONGEST_NAME): string {
  if (text.length * 3 <= limit) return text;
  return text.slice(0, new TextEncoder().encodeInto(text, new Uint8Array(limit)).read);
}

/** The name for a type's array type: as few underscores before its own as make a free name. */
export function arrayTypeName(element: string, isTaken: (name: string) => boolean): string {
  for (let underscores = 1; underscores < LONGEST_NAME; underscores++) {
    const name = clipName('_'.repeat(underscores) + element);
    if (!isTaken(name)) return name;
  }
  // Only where dozens of types share their first 62 bytes: count, with the underscores used up.
  for (let number = 1; ; number++) {
    const name = `${clipName(`_${element}`, LONGEST_NAME - 1 - `${number}`.length)}_${number}`;
    if (!isTaken(name)) return name;
  }
}
