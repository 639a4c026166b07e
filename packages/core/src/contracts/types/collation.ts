/** A named order for text. Without one, text compares by its UTF-8 bytes. */
export interface Collation {
  /** The name that columns and indexes refer to. */
  readonly name: string;
  /** Orders two strings. It returns 0 only for identical ones. */
  compare(a: string, b: string): number;
  /** A short text that changes when the runtime orders differently. Indexes store it. */
  fingerprint(): string;
  /** The language whose rules of upper and lower case apply, such as `tr`. */
  readonly language?: string;
}

/** Finds a collation by name, or gives `undefined` for a name it does not know. */
export type CollationProvider = (name: string) => Collation | undefined;
