import { isUtf8 } from 'node:buffer';
import { CoppiceError, SqlState } from '@coppice/core';
import type { ScriptStatement } from '@coppice/sql';
import { Failure } from '../terminal/errors';

const NEWLINE = 0x0a;
/** A byte that is not UTF-8 stands in the text as this plus its value, which no character is. */
const STRAY_BYTE = 0xdc00;
const LONE_SURROGATE = /\p{Cs}/u;

/** It is read as it comes, so that another program can hold a conversation through pipes. */
export async function* standardInput(): AsyncGenerator<string> {
  let unread: Buffer[] = [];
  let isFirst = true;
  for await (const given of process.stdin as AsyncIterable<Buffer>) {
    const chunk = isFirst ? withoutMark(given) : given;
    isFirst = false;
    const cut = chunk.lastIndexOf(NEWLINE) + 1;
    if (cut > 0) {
      yield decodeLines(Buffer.concat([...unread, chunk.subarray(0, cut)]));
      unread = [];
    }
    unread.push(chunk.subarray(cut));
  }
  yield decodeLines(Buffer.concat(unread));
}

/** Fails the one statement that had a byte that is not UTF-8, as PostgreSQL does. */
export function requireUtf8({ text, data = '' }: ScriptStatement): void {
  const fault = findStrayByte(text) ?? findStrayByte(data);
  if (fault) throw fault;
}

/** The error for the first byte of a text that was not UTF-8, if there is one. */
export function findStrayByte(text: string): CoppiceError | undefined {
  const [stray] = LONE_SURROGATE.exec(text) ?? [];
  if (stray === undefined) return undefined;
  return new CoppiceError(
    SqlState.invalidCharacter,
    `invalid byte sequence for encoding "UTF8": 0x${(stray.charCodeAt(0) - STRAY_BYTE).toString(16)}`,
    { hint: 'With -f, a script may also be in Windows-1252 or UTF-16.' },
  );
}

function withoutMark(start: Buffer): Buffer {
  const hex = start.toString('hex', 0, 3);
  if (!/^(1f8b|fffe|feff)/.test(hex)) return hex === 'efbbbf' ? start.subarray(3) : start;
  throw new Failure('standard input is gzipped or in UTF-16', 'Give such a script with -f FILE.');
}

function decodeLines(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const own = Buffer.from(run, 'latin1');
    return isUtf8(own) ? own.toString() : String.fromCharCode(STRAY_BYTE + own[0]);
  });
}
