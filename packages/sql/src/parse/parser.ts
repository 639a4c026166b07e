import type { RawStmt, Node, ParseResult, SqlErrorDetails } from 'libpg-query';
import { sqlError, type Condition } from '../errors';
import { withEmptyLabels } from './empty-labels';
import { readToken } from './lexer';

/** How deep a statement may nest. The parser's own stack overflows not far beyond. */
const MAX_NESTING = 600;

/** Words that each put what came before them one level deeper. */
const CHAINING_WORDS = /^(union|intersect|except|join)$/i;
const OPERATOR_WORDS = /^(not|is|isnull|notnull|collate|at|like|ilike|in|between)$/i;
const SEPARATING_WORDS = /^(and|or|when|then|else)$/i;

/** The grammar gives no SQLSTATE. Its errors are syntax errors, except for these. */
const GRAMMAR_ERRORS: readonly (readonly [RegExp, Condition])[] = [
  [/^(syntax error|LIMIT #,#|unterminated)/, 'syntaxError'],
  [/^precision for type float/, 'invalidParameterValue'],
  [/^frame (start|end)/, 'windowingError'],
  [/^invalid byte sequence/, 'invalidCharacter'],
  [/^invalid Unicode escape$/, 'invalidEscapeSequence'],
  [
    /not (yet )?(supported|implemented)|no longer supported|cannot be marked/,
    'featureNotSupported',
  ],
];

let parseText: ((text: string) => ParseResult) | undefined;

/** What {@link loadParser} takes. */
export interface ParserOptions {
  /** The bytes of `libpg-query.wasm`, for a bundle in which the parser cannot find that file. */
  readonly wasm?: ArrayBuffer | ArrayBufferView;
}

/** Loads PostgreSQL's parser. Await it once, before running any statement. */
export async function loadParser(options: ParserOptions = {}): Promise<void> {
  const parser = await import('libpg-query');
  await parser.loadModule(options);
  parseText = parser.parseSync;
}

/** Whether {@link loadParser} has finished. */
export function isParserLoaded(): boolean {
  return parseText !== undefined;
}

/** The syntax trees of the statements in a text. */
export function parse(text: string): Node[] {
  if (!parseText) {
    throw sqlError('notInPrerequisiteState', 'the SQL parser is not loaded', undefined, {
      hint: 'Call "await loadParser()" from @coppice/sql first.',
    });
  }
  // The parser reads a C string, which would end there.
  if (text.includes('\0'))
    throw sqlError('invalidCharacter', 'invalid byte sequence for encoding "UTF8": 0x00');
  if (text.length > MAX_NESTING) checkNesting(text);
  try {
    return (parseText(`${text}\n`).stmts ?? []).map((statement) => nodeOf(statement, text));
  } catch (error) {
    const message = (error as Error).message.replace(/\n"$/, '"');
    const condition = GRAMMAR_ERRORS.find(([pattern]) => pattern.test(message))?.[1];
    const { sqlDetails } = error as { sqlDetails?: SqlErrorDetails };
    const before = Array.from(text).slice(0, sqlDetails?.cursorPosition ?? 0);
    throw sqlError(condition ?? 'syntaxError', message, utf8(before.join('')).length);
  }
}

function nodeOf({ stmt, stmt_location: start = 0, stmt_len: length }: RawStmt, text: string): Node {
  if (!stmt || !('AlterEnumStmt' in stmt)) return stmt as Node;
  const own = new TextDecoder().decode(utf8(text).subarray(start, length && start + length));
  return { AlterEnumStmt: withEmptyLabels(stmt.AlterEnumStmt, own) };
}

/** Turns a position in the UTF-8 bytes of a text, as the parser counts, into one in characters. */
export function characterPosition(text: string, bytePosition: number): number {
  const before = utf8(text).subarray(0, bytePosition - 1);
  return before.filter((byte) => (byte & 0xc0) !== 0x80).length + 1;
}

function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** How tall the tree of what stands within one pair of brackets is so far. */
interface Level {
  /** Its set operations and joins, which lie above all its items. */
  chained: number;
  /** The operators of its current item, and the tallest brackets there. */
  operators: number;
  inner: number;
  /** The tallest of its items. */
  tallest: number;
  /** Whether the next AND belongs to a BETWEEN. */
  isBetween: boolean;
}

const BRACKET_HEIGHT = 2;

/** Refuses text whose tree may be too tall. Brackets nest, and so does a chain of operators. */
function checkNesting(text: string): void {
  const newLevel = (): Level => ({
    chained: 0,
    operators: 0,
    inner: 0,
    tallest: 0,
    isBetween: false,
  });
  const outer: Level[] = [];
  let level = newLevel();
  for (let at = 0; at < text.length;) {
    const { kind, end } = readToken(text, at);
    const token = kind === 'word' || kind === 'symbol' ? text.slice(at, end).toLowerCase() : '';
    at = end;
    if (token === '') continue;
    if (/^([([]|case)$/.test(token)) {
      outer.push(level);
      level = newLevel();
    } else if (/^([)\]]|end)$/.test(token) && outer.length > 0) {
      const height = level.chained + level.tallest + BRACKET_HEIGHT;
      level = outer.pop() as Level;
      level.inner = Math.max(level.inner, height);
    } else if (token === ';') level = newLevel();
    else if (token === 'and' && level.isBetween) level.isBetween = false;
    else if (token === ',' || SEPARATING_WORDS.test(token)) level.operators = level.inner = 0;
    else if (CHAINING_WORDS.test(token)) [level.chained, level.operators] = [level.chained + 1, 0];
    else if (kind === 'symbol' || OPERATOR_WORDS.test(token)) level.operators++;
    level.isBetween ||= token === 'between';
    level.tallest = Math.max(level.tallest, level.operators + level.inner);
    if (outer.length * BRACKET_HEIGHT + level.chained + level.tallest > MAX_NESTING) {
      throw sqlError('tooDeep', 'the statement is nested too deeply', undefined, {
        hint: 'Split it up, or use a list such as IN or VALUES in place of a long chain.',
      });
    }
  }
}
