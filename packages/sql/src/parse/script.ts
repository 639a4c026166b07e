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
}

const ROUTINE_HEAD = /^create (or replace )?(function|procedure)\b/;
const RULE_HEAD = /^create (or replace )?rule\b/;
const HEAD_WORDS = 4;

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
  private copy: { statement: ScriptStatement; lines?: string[] } | undefined;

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
      if (this.copy || text[at] === '\\') {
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
    else if (!this.copy.lines) this.copy.lines = [];
    else if (/^\\\.\r?\n?$/.test(line)) this.finishCopy(statements);
    else this.copy.lines.push(line);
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
    if (this.readsInput) this.copy = { statement };
    else if (text !== '') statements.push(statement);
    this.parts = [];
    this.head = [];
    this.previousWord = '';
    this.parentheses = this.blocks = 0;
    this.readsInput = false;
  }

  private finishCopy(statements: ScriptStatement[]): void {
    if (!this.copy) return;
    statements.push({ ...this.copy.statement, data: this.copy.lines?.join('') ?? '' });
    this.copy = undefined;
  }
}

/** Cuts a whole script into statements. See {@link ScriptSplitter}. */
export function splitScript(script: string): ScriptStatement[] {
  const splitter = new ScriptSplitter();
  return [...splitter.push(script), ...splitter.end()];
}
