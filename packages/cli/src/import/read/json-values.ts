import { randomUUID } from 'node:crypto';
import { Tokenizer, TokenParser, TokenType } from '@streamparser/json';
import { Failure } from '../../terminal/errors';

/** A number that a float would change, such as a long id or `7.10`, kept as it was written. */
export class ExactNumber {
  constructor(readonly text: string) {}
}

export type JsonObject = Readonly<Record<string, unknown>>;

const MAY_LOSE_DIGITS = /[\d.]{16}|\d[eE]|-0(?![.\d])|\.\d*0(?![\d"]|Z")/;
const DEEPEST = 500;
const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[-+.\deE]*/g;
/** Starts a string that stands for a number. No file has it. */
const NUMBER_MARK = randomUUID();

class ExactTokenizer extends Tokenizer {
  constructor() {
    super();
    // Its own decoder takes a U+FEFF within a string for a byte-order mark, and drops it.
    const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    Object.assign(Reflect.get(this, 'bufferedString') as object, { decoder });
  }

  protected override parseNumber(text: string): number {
    // The parser only passes on what this returns.
    return MAY_LOSE_DIGITS.test(text) ? (new ExactNumber(text) as never) : Number(text);
  }
}

export function isObject(value: unknown): value is JsonObject {
  const isContainer = typeof value === 'object' && value !== null;
  return isContainer && !Array.isArray(value) && !(value instanceof ExactNumber);
}

/**
 * Streams the values that lie `path` deep, each with the line on which it starts.
 *
 * @param path - `[]` for whole documents, `['*']` for a list's items, `[key, '*']` for a member's.
 * @param members - What takes each of some other members of the document, by its key.
 */
export function streamJson(
  chunks: Iterable<string>,
  path: readonly string[],
  take: (value: unknown, line: number) => void,
  onRepeatedKey: (key: string, line: number) => void,
  members: Readonly<Record<string, (value: unknown) => void>> = {},
): void {
  const tokenizer = new ExactTokenizer();
  const parser = new TokenParser({
    paths: [['$', ...path].join('.'), ...Object.keys(members).map((key) => `$.${key}`)],
    keepStack: false,
    separator: '',
  });
  let [line, firstLine, depth] = [1, 1, 0];
  const refuse = (error: Error): never => {
    // The tokenizer hears again of what the parser has refused.
    if (error instanceof Failure) throw error;
    if (depth > DEEPEST) throw new Failure(`line ${line} is nested more than ${DEEPEST} deep`);
    const reason = error.message.replace(/ (at (chunk )?position|in state) .*/s, '');
    throw new Failure(
      `line ${line} is not valid JSON: ${reason}`,
      'JSON has no comments, no trailing commas, and no NaN or Infinity.',
    );
  };
  const found: [unknown, number][] = [];
  const keysByDepth: Set<unknown>[] = [];
  let previous: unknown;
  tokenizer.onError = parser.onError = refuse;
  parser.onValue = ({ value, key, stack }) => {
    if (stack.length === 1 && Object.hasOwn(members, String(key))) members[String(key)](value);
    else found.push([value, firstLine]);
  };
  tokenizer.onToken = (info) => {
    const { token } = info;
    if (depth === path.length) firstLine = line;
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) depth++;
    else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) depth--;
    if (depth > DEEPEST) refuse(new RangeError());
    if (token === TokenType.LEFT_BRACE) keysByDepth[depth] = new Set();
    if (token === TokenType.COLON) {
      if (keysByDepth[depth]?.has(previous)) onRepeatedKey(String(previous), line);
      keysByDepth[depth]?.add(previous);
    }
    previous = info.value;
    parser.write(info);
  };
  for (const chunk of chunks) {
    for (let start = 0, end; start < chunk.length; start = end) {
      end = chunk.indexOf('\n', start) + 1 || chunk.length;
      tokenizer.write(chunk.slice(start, end));
      if (chunk[end - 1] === '\n') line++;
    }
    for (const [value, start] of found.splice(0)) take(value, start);
  }
  if (depth > 0) throw new Failure(`the JSON is cut short: it ends unfinished on line ${line}`);
  tokenizer.end();
}

/** Parses one document, and keeps every digit of its numbers. */
export function parseJson(text: string, onRepeatedKey: (key: string) => void = () => {}): unknown {
  let result: unknown = JSON.parse(text);
  const mayRepeatKeys = (): boolean => (text.match(/"\s*:/g)?.length ?? 0) > countKeys(result);
  if (text.length > 2 * DEEPEST || mayRepeatKeys())
    streamJson([`${text}\n`], [], (value) => (result = value), onRepeatedKey);
  else if (MAY_LOSE_DIGITS.test(text)) result = parseShort(text);
  return result;
}

/** For a short and valid document, this is much quicker than starting a stream. */
function parseShort(text: string): unknown {
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    token[0] !== '"' && MAY_LOSE_DIGITS.test(token) ? `"${NUMBER_MARK}${token}"` : token,
  );
  return unmarked(JSON.parse(marked));
}

function unmarked(value: unknown): unknown {
  if (typeof value === 'string' && value.startsWith(NUMBER_MARK))
    return new ExactNumber(value.slice(NUMBER_MARK.length));
  if (typeof value !== 'object' || value === null) return value;
  const members = value as Record<string, unknown>;
  for (const key in members) members[key] = unmarked(members[key]);
  return members;
}

function countKeys(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  const members = Object.values(value);
  const own = Array.isArray(value) ? 0 : members.length;
  return members.reduce<number>((count, member) => count + countKeys(member), own);
}

/** Writes what the two above read. They have bounded its depth. */
export function formatJson(value: unknown): string {
  if (value instanceof ExactNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map(formatJson).join(',')}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.keys(value).map(
    (key) => `${JSON.stringify(key)}:${formatJson(value[key])}`,
  );
  return `{${members.join(',')}}`;
}
