import { readToken } from './lexer';

/** One statement of a script. */
export interface ScriptStatement {
  /** `command` is a psql backslash command, which runs to the end of its line. */
  readonly kind: 'sql' | 'command';
  /** Its text, from its first token up to its semicolon. */
  readonly text: string;
  /** The line of the script on which it starts, from 1. */
  readonly line: number;
  /** For `COPY … FROM stdin`, the lines that follow it, without the closing `\.`. */
  readonly data?: string;
  /** In place of `data`: the same text in pieces, cut anywhere, which are read one at a time. */
  readonly chunks?: Iterable<string>;
}

/** Keeps the data of one COPY while a {@link ScriptSplitter} reads it, in a file for example. */
export interface CopySpool extends Iterable<string> {
  /** Takes some more lines. Iterating gives them all back. */
  add(lines: string): void;
}

/** What a {@link ScriptSplitter} takes. */
export interface SplitterOptions {
  /** Makes a spool for each COPY, which becomes its `chunks`. Without it, data is held in memory. */
  readonly spool?: () => CopySpool;
}

/** A COPY whose data is being read. */
interface OpenCopy {
  readonly statement: ScriptStatement;
  readonly spool?: CopySpool;
  /** Absent until the statement's own line has ended. */
  data?: string;
}

const ROUTINE_HEAD = /^create (or replace )?(function|procedure)\b/;
const RULE_HEAD = /^create (or replace )?rule\b/;
const HEAD_WORDS = 4;
const END_OF_DATA = /(?<=^|\n)\\\.\r?(?:\n|$)/;

/**
 * Cuts SQL into statements as it arrives, much as psql does. It parses nothing, so a statement
 * with a syntax error comes out like any other, and it needs no parser loaded.
 */
export class ScriptSplitter {
  /** What has not been read as tokens yet. */
  private unread = '';
  private line = 1;
  private parts: string[] = [];
  private firstLine = 1;
  private head: string[] = [];
  private previousWord = '';
  private parentheses = 0;
  /** How many BEGIN and CASE of a routine's body wait for their END. */
  private blocks = 0;
  private readsInput = false;
  private copy: OpenCopy | undefined;

  /** Starts on a script. */
  constructor(private readonly options: SplitterOptions = {}) {}

  /** What is unfinished: nothing, a statement, or the data of a COPY. A prompt shows this. */
  get pending(): 'none' | 'statement' | 'data' {
    if (this.copy) return 'data';
    return this.parts.length > 0 || this.unread.trim() !== '' ? 'statement' : 'none';
  }

  /** Takes more text, cut anywhere, and returns the statements on the lines that it completes. */
  push(text: string): ScriptStatement[] {
    const cut = text.lastIndexOf('\n') + 1;
    const statements = cut > 0 ? this.read(this.unread + text.slice(0, cut)) : [];
    this.unread += text.slice(cut);
    return statements;
  }

  /** Ends the script. Returns what was left, which needs no semicolon, and starts afresh. */
  end(): ScriptStatement[] {
    const statements = this.read(this.unread);
    if (this.unread !== '') this.append(this.unread);
    if (this.parts.length > 0) this.finishStatement(statements);
    if (this.copy) this.finishCopy(statements);
    this.unread = '';
    this.line = 1;
    return statements;
  }

  /** Reads whole lines, and leaves unread only a string or comment that is still open. */
  private read(text: string): ScriptStatement[] {
    const statements: ScriptStatement[] = [];
    let at = 0;
    while (at < text.length) {
      let end: number;
      if (this.copy?.data !== undefined)
        end = at + this.takeData(this.copy, text.slice(at), statements);
      else if (this.copy || text[at] === '\\') {
        end = text.indexOf('\n', at) + 1 || text.length;
        this.takeLine(text.slice(at, end), statements);
      } else {
        const token = readToken(text, at);
        if (token.kind === 'open') break;
        end = token.end;
        const piece = text.slice(at, end);
        if (token.kind !== 'space' || this.parts.length > 0) this.append(piece);
        if (token.kind === 'word') this.takeWord(piece.toLowerCase());
        else if (token.kind === 'symbol') this.takeSymbol(piece, statements);
      }
      for (; at < end; at++) if (text[at] === '\n') this.line++;
    }
    this.unread = text.slice(at);
    return statements;
  }

  private append(piece: string): void {
    if (this.parts.length === 0) this.firstLine = this.line;
    this.parts.push(piece);
  }

  private takeLine(line: string, statements: ScriptStatement[]): void {
    if (!this.copy) statements.push({ kind: 'command', text: line.trim(), line: this.line });
    // The data starts on the line after the statement's.
    else this.copy.data = '';
  }

  /** Takes lines up to the closing `\.`, as one slice rather than a copy. Returns how much it read. */
  private takeData(copy: OpenCopy, text: string, statements: ScriptStatement[]): number {
    const end = END_OF_DATA.exec(text);
    const lines = text.slice(0, end?.index);
    if (copy.spool) copy.spool.add(lines);
    else copy.data += lines;
    if (end) this.finishCopy(statements);
    return lines.length + (end?.[0].length ?? 0);
  }

  private takeWord(word: string): void {
    if (this.head.length < HEAD_WORDS) this.head.push(word);
    if (this.parentheses > 0) return;
    if (word === 'stdin' && this.previousWord === 'from') this.readsInput = this.head[0] === 'copy';
    this.previousWord = word;
    if (word === 'begin' && ROUTINE_HEAD.test(this.head.join(' '))) this.blocks++;
    else if (word === 'case' && this.blocks > 0) this.blocks++;
    else if (word === 'end' && this.blocks > 0) this.blocks--;
  }

  private takeSymbol(symbol: string, statements: ScriptStatement[]): void {
    if (symbol === '(') this.parentheses++;
    else if (symbol === ')' && this.parentheses > 0) this.parentheses--;
    else if (symbol === ';' && this.blocks === 0 && !this.isAmongActions()) {
      this.parts.pop();
      this.finishStatement(statements);
    }
  }

  /** Only a rule has semicolons in brackets. Elsewhere a missing bracket must spoil no more. */
  private isAmongActions(): boolean {
    return this.parentheses > 0 && RULE_HEAD.test(this.head.join(' '));
  }

  private finishStatement(statements: ScriptStatement[]): void {
    const text = this.parts.join('').trimEnd();
    const statement = { kind: 'sql', text, line: this.firstLine } as const;
    if (this.readsInput) this.copy = { statement, spool: this.options.spool?.() };
    else if (text !== '') statements.push(statement);
    this.parts = [];
    this.head = [];
    this.previousWord = '';
    this.parentheses = this.blocks = 0;
    this.readsInput = false;
  }

  private finishCopy(statements: ScriptStatement[]): void {
    if (!this.copy) return;
    const { statement, spool, data = '' } = this.copy;
    statements.push(spool ? { ...statement, chunks: spool } : { ...statement, data });
    this.copy = undefined;
  }
}

/** Cuts a whole script into statements. See {@link ScriptSplitter}. */
export function splitScript(script: string): ScriptStatement[] {
  const splitter = new ScriptSplitter();
  return [...splitter.push(script), ...splitter.end()];
}
