import { SqlState } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { errorAt, type Token } from './tokens';

/** A macro made of macros doubles with each line: stop before that fills the memory. */
const MOST_EXPANDED_CHARACTERS = 2 ** 26;

/** The macros of a script at one point in it. */
export class Macros {
  private readonly values = new Map<string, Token>();
  private expanded = 0;

  define(name: Token, value: Token): void {
    if (!/^\w+$/.test(name.text)) {
      throw errorAt(name, `macro name ${show(name.text)} must be letters, digits and "_"`);
    }
    this.values.set(name.text, value);
  }

  undefine(name: Token): void {
    this.valueOf(name.text, name);
    this.values.delete(name.text);
  }

  /** Replaces `$name` and `$$` in a bare word. What comes out is not searched again. */
  expand(token: Token): Token {
    if (token.kind !== 'word' || !token.text.includes('$')) return token;
    let kind: Token['kind'] = 'word';
    const text = token.text.replace(/\$(\$|\w*)/g, (_, name: string) => {
      if (name === '$') return '$';
      if (name === '') throw errorAt(token, 'expected a macro name after "$"; write "$$" for "$"');
      const value = this.valueOf(name, token);
      if (value.kind === 'quoted') kind = 'quoted';
      this.expanded += value.text.length;
      if (this.expanded <= MOST_EXPANDED_CHARACTERS) return value.text;
      const message = `macros expand to more than ${MOST_EXPANDED_CHARACTERS} characters`;
      throw errorAt(token, message, SqlState.limitExceeded);
    });
    return { ...token, kind, text };
  }

  private valueOf(name: string, place: Token): Token {
    const value = this.values.get(name);
    if (value) return value;
    throw errorAt(place, `macro ${show(name)} is not defined`, SqlState.undefinedObject);
  }
}
