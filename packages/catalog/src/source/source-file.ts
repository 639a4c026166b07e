import { SqlState } from '@coppice/core';
import { sourceError } from './problem';

/** A file for the toolchain to read. */
export interface SourceFile {
  /** Its name or path. A `.dat` file belongs to the catalog that it is named after. */
  readonly name: string;
  /** Its text, or its bytes in UTF-8 or UTF-16. Any line ends will do. */
  readonly content: string | Uint8Array;
}

/** A file that the toolchain made. */
export interface OutputFile extends SourceFile {
  /** Its text. */
  readonly content: string;
}

/** The text of a file, with `\n` line ends and no byte-order mark or DOS end mark. */
export function textOf({ name, content }: SourceFile): string {
  const text = withUnixLineEnds(typeof content === 'string' ? content : decode(name, content));
  return text.slice(text.startsWith('\ufeff') ? 1 : 0, text.endsWith('\x1a') ? -1 : undefined);
}

function withUnixLineEnds(text: string): string {
  return text.replace(/\r\r?\n|\r/g, '\n');
}

function decode(file: string, bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const text = withUnixLineEnds(new TextDecoder(encoding).decode(bytes));
    const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
    const message = `the text is not valid ${encoding}; save the file as UTF-8`;
    throw sourceError(SqlState.invalidCharacter, [{ file, line, message }]);
  }
}

/** These files start with an ASCII character, so UTF-16 shows even without its mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'UTF-16LE';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'UTF-16BE';
  return 'UTF-8';
}
