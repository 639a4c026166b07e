import { show } from '@coppice/core/authoring';
import { LARGEST_OID, type CatalogColumn } from '../schema/catalog-schema';
import type { SourceFile } from '../source/source-file';
import { Macros } from './macros';
import { errorAt, Tokenizer, type Token } from './tokens';

export interface BkiColumn extends Pick<CatalogColumn, 'force'> {
  readonly name: Token;
  readonly type: Token;
}

export interface BkiIndex {
  readonly name: Token;
  readonly table: Token;
  readonly unique: boolean;
  readonly method: Token;
  readonly keys: readonly { readonly column: Token; readonly opclass?: Token }[];
}

/** A command that acts on the database. Macros are dealt with while parsing. */
export type BkiCommand = { readonly start: Token } & (
  | { readonly kind: 'create'; table: Token; columns: BkiColumn[]; opens: boolean }
  | { readonly kind: 'open' | 'destroy' | 'toast'; table: Token }
  | { readonly kind: 'close'; table?: Token }
  | { readonly kind: 'insert'; oid?: number; values: Token[] }
  | { readonly kind: 'index'; index: BkiIndex }
  | { readonly kind: 'build' | 'print' }
);

/** Computes the macro of a `DEFINE FUNCTION`: the text of the result, or `null`. */
export type MacroFunction = (name: Token, returns: Token, values: Token[]) => string | null;

const COMMAND_WORDS =
  /^(create|open|close|insert|declare|build|print|destroy|define|DEFINE|undefine)$/;

/** Parses a script in PostgreSQL's dialect, the early one of POSTGRES, or a mix. */
export function parseBki(script: SourceFile, call: MacroFunction): BkiCommand[] {
  return new BkiParser(new Tokenizer(script), call).parse();
}

class BkiParser {
  private readonly macros = new Macros();
  /** The next token. Its macros are expanded only once it is taken. */
  private next: Token;

  constructor(
    private readonly tokens: Tokenizer,
    private readonly call: MacroFunction,
  ) {
    this.next = tokens.read();
  }

  parse(): BkiCommand[] {
    const commands = [];
    while (this.next.kind !== 'end') {
      const command = this.command(this.next);
      if (command) commands.push(command);
    }
    return commands;
  }

  private command(start: Token): BkiCommand | undefined {
    if (this.skip('insert')) return this.insert(start);
    if (this.skip('create')) return this.create(start);
    if (this.skip('open')) return { start, kind: 'open', table: this.value('a table name') };
    if (this.skip('destroy')) return { start, kind: 'destroy', table: this.value('a table name') };
    if (this.skip('close')) {
      const isBare = this.next.kind === 'end' || COMMAND_WORDS.test(this.next.text);
      return { start, kind: 'close', table: isBare ? undefined : this.value('a table name') };
    }
    if (this.skip('declare')) return this.declare(start);
    if (this.skip('print')) return { start, kind: 'print' };
    if (this.skip('build')) {
      this.expect('indices');
      return { start, kind: 'build' };
    }
    if (this.skip('undefine')) {
      this.expect('macro');
      this.macros.undefine(this.value('a macro name'));
      return undefined;
    }
    if (this.skip('define')) return this.define(start, (word) => word);
    if (this.skip('DEFINE')) return this.define(start, (word) => word.toUpperCase());
    const isMiscased = COMMAND_WORDS.test(start.text.toLowerCase());
    return this.expected('a command', isMiscased ? 'Commands are case-sensitive.' : undefined);
  }

  private create(start: Token): BkiCommand {
    let opens = this.skip('bootstrap');
    const table = this.value('a table name');
    if (/^[\d$]/.test(this.next.text)) this.oid();
    while (!this.isAt('(')) {
      if (this.skip('bootstrap')) opens = true;
      else if (this.skip('rowtype_oid')) this.oid();
      else if (!this.skip('shared_relation') && !this.skip('without_oids')) {
        this.expected('"bootstrap", "shared_relation", "rowtype_oid" or "("');
      }
    }
    return { start, kind: 'create', table, opens, columns: this.list(() => this.column()) };
  }

  private column(): BkiColumn {
    const name = this.value('a column name');
    this.expect('=');
    const type = this.value('a type name');
    if (!this.skip('FORCE')) return { name, type };
    const force = this.skip('NOT') ? 'not null' : 'null';
    this.expect('NULL');
    return { name, type, force };
  }

  private insert(start: Token): BkiCommand {
    let oid;
    if (this.skip('OID') || this.skip('oid')) {
      this.expect('=');
      oid = this.oid();
    }
    return { start, kind: 'insert', oid, values: this.values() };
  }

  private declare(start: Token): BkiCommand {
    if (this.skip('toast')) {
      this.oid();
      this.oid();
      this.expect('on');
      return { start, kind: 'toast', table: this.value('a table name') };
    }
    const unique = this.skip('unique');
    this.expect('index');
    return this.index(start, unique, (word) => word);
  }

  /** These commands are written all in lower case or all in upper case, as `spell` gives. */
  private define(start: Token, spell: (word: string) => string): BkiCommand | undefined {
    if (this.skip(spell('index'))) return this.index(start, false, spell);
    const isFunction = this.skip(spell('function'));
    if (!isFunction && !this.skip(spell('macro'))) {
      this.expected(['macro', 'function', 'index'].map((word) => show(spell(word))).join(' or '));
    }
    const name = this.value('a macro name');
    this.expect(isFunction ? spell('as') : '=');
    this.macros.define(name, isFunction ? this.computed() : this.value('a value'));
    return undefined;
  }

  private computed(): Token {
    const returns = this.value('a type name');
    const name = this.value('a function name');
    const text = this.call(name, returns, this.values());
    return text === null ? { ...name, text: '_null_' } : { ...name, kind: 'quoted', text };
  }

  private index(start: Token, unique: boolean, spell: (word: string) => string): BkiCommand {
    const name = this.value('an index name');
    if (/^[\d$]/.test(this.next.text)) this.oid();
    this.expect(spell('on'));
    const table = this.value('a table name');
    this.expect(spell('using'));
    const method = this.value('an access method');
    const keys = this.list(() => ({
      column: this.value('a column name'),
      opclass: this.isAt(',') || this.isAt(')') ? undefined : this.value('an operator class'),
    }));
    return { start, kind: 'index', index: { name, table, unique, method, keys } };
  }

  private list<Item>(item: () => Item): Item[] {
    this.expect('(');
    const items = [item()];
    while (this.skip(',')) items.push(item());
    if (!this.skip(')')) this.expected('"," or ")"');
    return items;
  }

  /** Values in parentheses. Commas between them are optional. */
  private values(): Token[] {
    this.expect('(');
    const values = [];
    while (!this.skip(')')) {
      if (values.length > 0) this.skip(',');
      values.push(this.value('a value or ")"'));
    }
    return values;
  }

  private oid(): number {
    const token = this.value('an OID');
    if (/^\d+$/.test(token.text) && Number(token.text) <= LARGEST_OID) return Number(token.text);
    throw errorAt(token, `expected an OID from 0 to ${LARGEST_OID}, found ${show(token.text)}`);
  }

  private value(what: string): Token {
    const token = this.next;
    if (token.kind !== 'word' && token.kind !== 'quoted') this.expected(what);
    this.next = this.tokens.read();
    return this.macros.expand(token);
  }

  private isAt(text: string): boolean {
    return this.next.text === text && this.next.kind !== 'quoted';
  }

  private skip(text: string): boolean {
    const found = this.isAt(text);
    if (found) this.next = this.tokens.read();
    return found;
  }

  private expect(text: string): void {
    if (!this.skip(text)) this.expected(show(text));
  }

  private expected(what: string, hint?: string): never {
    const found = this.next.kind === 'end' ? 'the end of the script' : show(this.next.text);
    throw errorAt(this.next, `expected ${what}, found ${found}`, undefined, hint);
  }
}
