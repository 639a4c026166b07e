import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { Failure } from '../../terminal/errors';
import { warn } from '../../terminal/output';
import type { Input } from './input';

const MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

const CODE_PAGES = [
  ...[1252, 1250, 1251, 1253, 1254, 1255, 1256].map((page) => `windows-${page}`),
  ...['macintosh', 'cp850', 'shift_jis', 'gbk', 'big5', 'euc-kr'],
];

/** What other code pages look like when read as Windows-1252: runs of accents, signs in words. */
const NOT_WESTERN =
  /[^\0-\x7f\xa0]{4}|[\x80-\x9f\ufffd]|[¡-©«¬¯¶-¹¼-¿×÷ƒ†‡ˆ‰‹›˜³¥][a-z]|[a-z][¢-¦¨¯¸¹¿ƒˆ˜ŠŽŸŒ]/;
const NEWLINE = 0x0a;

/** The input as text, chunk by chunk, without byte-order marks. */
export type TextSource = () => Iterable<string>;

export interface Decoded {
  readonly text: TextSource;
  readonly encoding: string;
  /** Whether a piece of the text that has been read stands for bytes that the encoding lacks. */
  isDamaged(piece: () => string): boolean;
}

/** Finds the encoding from a byte-order mark, the user's flag or the bytes themselves. */
export function decode(input: Input, given: string | undefined, mayGuess: boolean): Decoded {
  if (given !== undefined && !iconv.encodingExists(given)) {
    throw new Failure(
      `unknown encoding "${String(given)}"`,
      `Try one of ${CODE_PAGES.join(', ')}.`,
    );
  }
  const marked = MARKS.find(([mark]) => input.startsWith(mark))?.[1];
  const declared = marked ?? given ?? (mayGuess ? utf16Of(input) : 'utf-8');
  const mayBeUtf8 = declared === undefined || /^utf-?8$/i.test(declared);
  const fault = mayBeUtf8 ? firstFault(input) : undefined;
  const encoding = fault ? codePageOf(input, fault, declared) : (declared ?? 'utf-8');
  const isUtf16 = /^(utf-?16|ucs-?2)/i.test(encoding);
  if (isUtf16 && input.size % 2 === 1)
    throw new Failure(`${input.name} is cut short: it ends in half a character of ${encoding}`);
  let hasBadBytes = false;

  /** A decoder gives U+FFFD for bad bytes, but for UTF-16's, which it passes on. */
  function checked(piece: string): string {
    if (mayBeUtf8 && !fault) return piece;
    hasBadBytes ||= (isUtf16 ? /\p{Cs}/u : /[\p{Cs}\ufffd]/u).test(piece);
    return hasBadBytes ? piece.replace(/\p{Cs}/gu, '\ufffd') : piece;
  }

  function* text(): Generator<string> {
    const decoder = iconv.getDecoder(encoding as iconv.Encoding);
    let heldBack = '';
    for (const chunk of input.chunks()) {
      const piece = heldBack + decoder.write(chunk);
      // The halves of a surrogate pair stay together.
      heldBack = /[\ud800-\udbff]/.test(piece.slice(-1)) ? piece.slice(-1) : '';
      yield checked(heldBack ? piece.slice(0, -1) : piece);
    }
    yield checked(heldBack + (decoder.end() ?? ''));
  }
  return { text, encoding, isDamaged: (piece) => hasBadBytes && piece().includes('\ufffd') };
}

/** Without a mark, UTF-16 shows in the zero bytes of its delimiters and digits. */
function utf16Of(input: Input): string | undefined {
  const start = input.read(0, 1024);
  const zeros = [0, 0];
  start.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (Math.abs(zeros[0] - zeros[1]) <= start.length / 10) return undefined;
  return zeros[0] > zeros[1] ? 'utf-16be' : 'utf-16le';
}

/** The first piece of the input that is not UTF-8, and where it starts. */
interface Fault {
  readonly position: number;
  readonly bytes: Buffer;
}

function firstFault(input: Input): Fault | undefined {
  for (let position = 0; position < input.size;) {
    const bytes = input.read(position, 1 << 20);
    let end = bytes.length;
    // The last character may be cut, so it goes with the next piece.
    if (position + end < input.size) while (--end > bytes.length - 4 && bytes[end] >> 6 === 2);
    if (!isUtf8(bytes.subarray(0, end))) return { position, bytes };
    position += end || input.size;
  }
  return undefined;
}

/** Takes Windows-1252 if the text reads well in it. Any other code page is the user's to name. */
function codePageOf(input: Input, { position, bytes }: Fault, declared?: string): string {
  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  const bytesOf = (line: string): Buffer => Buffer.from(line, 'latin1');
  const at = Math.max(
    0,
    lines.findIndex((line) => !isUtf8(bytesOf(line))),
  );
  const place = `line ${linesBefore(input, position) + at + 1} of ${input.name}`;
  const from = Math.max(0, lines[at].search(/[\x80-\xff]/) - 20);
  const reading = (page: string): string =>
    iconv.decode(bytesOf(lines[at].slice(from, from + 60)), page as iconv.Encoding);

  if (bytes.includes(0)) throw new Failure(`${input.name} is not a text file`, 'Give CSV or JSON.');
  const isPartlyUtf8 = lines.some((line) => /[\x80-\xff]/.test(line) && isUtf8(bytesOf(line)));
  if (!declared && !isPartlyUtf8 && !NOT_WESTERN.test(iconv.decode(bytes, 'windows-1252'))) {
    warn(`${place} is not UTF-8, so the file is read as Windows-1252: ${reading('windows-1252')}`);
    warn('if that looks wrong, import again with --replace and --encoding.');
    return 'windows-1252';
  }
  const choices = CODE_PAGES.map((page) => `\n  --encoding ${page.padEnd(13)} ${reading(page)}`);
  throw new Failure(
    `${place} is not UTF-8${isPartlyUtf8 ? ', though other parts seem to be' : ''}`,
    `Mend the line, or name the encoding in which it reads well:${choices.join('')}`,
  );
}

function linesBefore(input: Input, end: number): number {
  let count = 0;
  for (let position = 0; position < end; position += 1 << 20) {
    for (const byte of input.read(position, Math.min(1 << 20, end - position)))
      if (byte === NEWLINE) count++;
  }
  return count;
}
