/** What `jsonb_typeof` calls a value. */
export type JsonKind = 'null' | 'string' | 'number' | 'boolean' | 'array' | 'object';

/** A document or a part of one, as the functions that `json` and `jsonb` share see it. */
export interface JsonPart {
  readonly kind: JsonKind;
  /** A string's characters, or the JSON text of anything else. */
  text(): string;
  /** Its JSON text. */
  toString(): string;
  /** The elements of an array. */
  elements(): JsonPart[];
  /** The keys and values of an object. */
  members(): [key: string, value: JsonPart][];
}

/** What `->>` gives for a part: NULL for a JSON null, and a string without its quotes. */
export function textOrNull(part: JsonPart | null): string | null {
  return part === null || part.kind === 'null' ? null : part.text();
}
