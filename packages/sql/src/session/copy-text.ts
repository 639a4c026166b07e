// The text format of COPY: a line for each row, and backslashes for whatever would end a field.
import { sqlError } from '../errors';

const ESCAPES: Readonly<Record<string, string | undefined>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};
const ESCAPE = /((?:\\[0-7]{1,3}|\\x[\da-fA-F]{1,2})+)|\\(.?)/gs;

/**
 * The lines of a text that comes in pieces, up to any `\.`. A line break after a backslash is
 * data, and all others must be of one kind.
 */
export function* linesOf(chunks: Iterable<string>): Generator<string> {
  const marks = /\\.?|\r\n?|\n/gs;
  let lineBreak: string | undefined;
  let begun = '';
  for (const text of withWholeMarks(chunks)) {
    let start = 0;
    for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
      if (mark[0][0] === '\\') continue;
      if (mark[0] !== (lineBreak ??= mark[0])) {
        throw sqlError(
          'badCopyFormat',
          'a literal newline or carriage return is in the data',
          undefined,
          {
            hint: String.raw`Write it as \n or \r, and end all lines alike.`,
          },
        );
      }
      const line = begun + text.slice(start, mark.index);
      if (line === '\\.') return;
      yield line;
      begun = '';
      start = marks.lastIndex;
    }
    begun += text.slice(start);
  }
  if (begun !== '' && begun !== '\\.') yield begun;
}

/** The same text, cut neither after a backslash nor within a CRLF. */
function* withWholeMarks(chunks: Iterable<string>): Generator<string> {
  let held = '';
  for (const chunk of chunks) {
    if (typeof chunk !== 'string')
      throw sqlError('invalidParameterValue', 'the data of a COPY must be given as strings');
    const text = held + chunk;
    let end = text.length;
    while (text[end - 1] === '\\' || text[end - 1] === '\r') end--;
    held = text.slice(end);
    yield text.slice(0, end);
  }
  yield held;
}

/** The fields of a line. One that is written as `nullText` is NULL. */
export function fieldsOfLine(line: string, delimiter: string, nullText: string): (string | null)[] {
  if (!line.includes('\\'))
    return line.split(delimiter).map((field) => (field === nullText ? null : field));
  const fields = [];
  let start = 0;
  for (let at = 0; at < line.length; at++) {
    if (line[at] === '\\') {
      if (line[++at] === '.')
        throw sqlError('badCopyFormat', 'the end-of-copy marker is not alone on its line');
    } else if (line[at] === delimiter) {
      fields.push(line.slice(start, at));
      start = at + 1;
    }
  }
  fields.push(line.slice(start));
  return fields.map((field) => (field === nullText ? null : unescape(field)));
}

function unescape(field: string): string {
  return field.replace(ESCAPE, (_, numbers: string | undefined, character: string) => {
    if (numbers === undefined) return ESCAPES[character] ?? character;
    const bytes = Uint8Array.from(numbers.split('\\').slice(1), (code) =>
      code[0] === 'x' ? parseInt(code.slice(1), 16) : parseInt(code, 8),
    );
    return decodeBytes(bytes, numbers);
  });
}

function decodeBytes(bytes: Uint8Array, written: string): string {
  try {
    if (!bytes.includes(0))
      return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    // Refused below, as a NUL is.
  }
  throw sqlError('invalidCharacter', `invalid byte sequence for encoding "UTF8": ${written}`);
}
