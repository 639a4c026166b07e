import type { Place } from './problem';
import { textOf, type SourceFile } from './source-file';

const SPACE = /\s+/y;

/** Moves forward through the text of a file, and knows its line and column. */
export class Cursor {
  readonly text: string;
  offset = 0;
  line = 1;
  private readonly file: string;
  private lineStart = 0;
  private lineEnd: number;

  constructor(source: SourceFile) {
    this.file = source.name;
    this.text = textOf(source);
    this.lineEnd = this.find('\n', 0);
  }

  /** The character here, or `undefined` at the end. */
  get next(): string | undefined {
    return this.text[this.offset];
  }

  place(): Required<Place> {
    return { file: this.file, line: this.line, column: this.offset - this.lineStart + 1 };
  }

  /** Takes what a sticky pattern matches here, which may be nothing. */
  take(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text) ? this.takeUpTo(pattern.lastIndex) : '';
  }

  /** Passes over white space, line ends too. */
  skipSpace(): void {
    SPACE.lastIndex = this.offset;
    if (SPACE.test(this.text)) this.moveTo(SPACE.lastIndex);
  }

  /** Passes over `token` if it stands here. */
  skip(token: string): boolean {
    const found = this.text.startsWith(token, this.offset);
    if (found) this.moveTo(this.offset + token.length);
    return found;
  }

  takeRestOfLine(): string {
    return this.takeUpTo(this.lineEnd);
  }

  takeUpTo(end: number): string {
    const taken = this.text.slice(this.offset, end);
    this.moveTo(end);
    return taken;
  }

  private moveTo(end: number): void {
    while (this.lineEnd < end) {
      this.line++;
      this.lineStart = this.lineEnd + 1;
      this.lineEnd = this.find('\n', this.lineStart);
    }
    this.offset = end;
  }

  /** Where `token` next stands, or the length of the text. */
  private find(token: string, from: number): number {
    const found = this.text.indexOf(token, from);
    return found < 0 ? this.text.length : found;
  }
}
