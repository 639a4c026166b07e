import { CoppiceError, SqlState } from '@coppice/core';
import { compileRegex, show } from '@coppice/core/authoring';
import { MAX_DEPTH, tooDeep } from '../errors';
import type { Jsonb } from '../value/jsonb-value';
import { NUMBER } from '../value/layout';
import { parseJsonb } from '../value/text-form';
import { numberValue, stringValue } from '../value/writer';
import { syntaxError, tokenize, type Token } from './lexer';
import { isCondition, type Condition, type Path, type Step, type Term } from './syntax';

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='] as const;
const PLAIN_METHODS =
  /^(abs|size|type|floor|double|ceiling|keyvalue|bigint|boolean|date|integer|number|string)$/;
const REGEX_FLAGS = 'ismxq';
const REGEX_PIECES = /\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|\./gsu;
/** A bracket takes several calls to parse and to run, so it counts as this many levels. */
const BRACKET_DEPTH = 4;

export function parsePath(source: string): Path {
  return new Parser(source).path();
}

/** Recursive descent. Conditions and other terms are read alike, and told apart afterwards. */
class Parser {
  private readonly tokens: readonly Token[];
  private at = 0;
  private depth = 0;
  private filters = 0;
  private subscripts = 0;

  constructor(private readonly source: string) {
    this.tokens = tokenize(source);
  }

  path(): Path {
    if (this.next.kind === 'end') {
      const message = `invalid input syntax for type jsonpath: ${show(this.source)}`;
      throw new CoppiceError(SqlState.invalidText, message);
    }
    const isStrict = this.take('strict', 'lax') === 'strict';
    const body = this.logic('||');
    this.token('end');
    return { isStrict, body };
  }

  private logic(operator: '||' | '&&'): Term {
    const operand = (): Term => (operator === '||' ? this.logic('&&') : this.comparison());
    const { depth } = this;
    let left = operand();
    while (this.take(operator)) {
      this.deepen();
      left = {
        kind: 'logic',
        operator,
        left: this.condition(left),
        right: this.condition(operand()),
      };
    }
    this.depth = depth;
    return left;
  }

  private comparison(): Term {
    if (this.take('!'))
      return { kind: 'not', operand: this.exists() ?? this.condition(this.bracketed()) };
    const exists = this.exists();
    if (exists) return exists;
    const left = this.arithmetic(true);
    if (isCondition(left)) return left;

    const operator = this.take(...COMPARISONS);
    if (operator) return { kind: 'comparison', operator, left, right: this.expression() };
    if (this.take('like_regex')) return this.likeRegex(left);
    if (!this.take('starts')) return left;
    this.expect('with');
    if (this.next.kind !== 'string' && this.next.kind !== 'variable') throw this.error();
    return { kind: 'comparison', operator: 'starts with', left, right: this.primary() };
  }

  private exists(): Condition | undefined {
    return this.take('exists') && { kind: 'exists', operand: this.value(this.bracketed()) };
  }

  private likeRegex(operand: Term): Condition {
    const pattern = this.token('string');
    const given = this.take('flag') ? this.token('string') : '';
    if ([...given].some((flag) => !REGEX_FLAGS.includes(flag)))
      throw this.error(`unknown flag in ${show(given)}`);
    const flags = [...REGEX_FLAGS].filter((flag) => given.includes(flag)).join('');
    if (flags.endsWith('x'))
      throw new CoppiceError(
        SqlState.featureNotSupported,
        'the like_regex flag "x" is not supported',
      );
    return { kind: 'like_regex', operand, pattern, flags, regex: regexOf(pattern, flags) };
  }

  private expression(): Term {
    return this.value(this.arithmetic(true));
  }

  private arithmetic(isSum: boolean): Term {
    const operand = (): Term => (isSum ? this.arithmetic(false) : this.signed());
    const { depth } = this;
    let left = operand();
    for (let operator; (operator = isSum ? this.take('+', '-') : this.take('*', '/', '%'));) {
      this.deepen();
      left = { kind: 'arithmetic', operator, left: this.value(left), right: this.value(operand()) };
    }
    this.depth = depth;
    return left;
  }

  private signed(): Term {
    const operator = this.take('+', '-');
    if (!operator) return this.chain();
    this.deepen();
    const operand = this.value(this.signed());
    if (operand.kind !== 'literal' || operand.value.tag !== NUMBER)
      return { kind: 'sign', operator, operand };
    return operator === '+' ? operand : { kind: 'literal', value: negated(operand.value.text()) };
  }

  private chain(): Term {
    const head = this.sees('(') ? this.bracketed() : this.primary();
    if (isCondition(head) && this.take('is')) {
      this.expect('unknown');
      return { kind: 'is unknown', operand: head };
    }
    const steps: Step[] = [];
    for (let step; (step = this.step()); this.deepen()) steps.push(step);
    if (steps.length === 0) return head;
    return head.kind === 'chain'
      ? { ...head, steps: [...head.steps, ...steps] }
      : { kind: 'chain', head, steps };
  }

  private bracketed(): Term {
    this.expect('(');
    this.deepen(BRACKET_DEPTH);
    const term = this.logic('||');
    this.depth -= BRACKET_DEPTH;
    this.expect(')');
    return term;
  }

  private primary(): Term {
    if (this.sees('@') && this.filters === 0) throw this.error('@ outside a filter');
    if (this.sees('last') && this.subscripts === 0) throw this.error('last outside a subscript');
    const special = this.take('$', '@', 'last');
    if (special) return { kind: special };
    const { kind, text } = this.next;
    if (kind === 'variable') return { kind, name: stringValue(this.token(kind)) };
    if (kind === 'string') return { kind: 'literal', value: stringValue(this.token(kind)) };
    if (kind === 'integer' || kind === 'decimal' || /^(null|true|false)$/.test(text))
      return { kind: 'literal', value: parseJsonb(this.token(kind)) };
    throw this.error();
  }

  private step(): Step | undefined {
    const opening = this.take('.', '[', '?');
    if (opening === '.') return this.member();
    if (opening === '[') return this.elements();
    if (!opening) return undefined;
    this.filters++;
    const condition = this.condition(this.bracketed());
    this.filters--;
    return { kind: 'filter', condition };
  }

  private member(): Step {
    if (this.take('*')) return { kind: '.*' };
    if (this.take('**')) return this.descendants();
    const isQuoted = this.next.kind === 'string';
    const key = this.token(isQuoted ? 'string' : 'word');
    if (isQuoted || !this.take('(')) return { kind: 'key', key: stringValue(key) };
    const name = key.toLowerCase();
    const args = this.methodArguments(name);
    this.expect(')');
    return { kind: 'method', name, args };
  }

  private methodArguments(name: string): Jsonb[] {
    if (PLAIN_METHODS.test(name)) return [];
    if (!/^(decimal|datetime|time(stamp)?(_tz)?)$/.test(name))
      throw this.error(`unknown method ${name}`);
    if (this.sees(')')) return [];
    if (name === 'datetime') return [stringValue(this.token('string'))];
    if (name !== 'decimal') return [numberValue(this.token('integer'))];
    const integer = (): Jsonb =>
      (this.take('+', '-') === '-' ? negated : numberValue)(this.token('integer'));
    const precision = integer();
    return this.take(',') ? [precision, integer()] : [precision];
  }

  private descendants(): Step {
    if (!this.take('{')) return { kind: 'descendants', first: 0, last: Infinity };
    const level = (): number => {
      if (this.take('last')) return Infinity;
      const digits = this.token('integer');
      if (Number(digits) < 2 ** 31) return Number(digits);
      throw new CoppiceError(SqlState.numericOutOfRange, `the level ${digits} is out of range`);
    };
    const first = level();
    const last = this.take('to') ? level() : first;
    this.expect('}');
    return { kind: 'descendants', first, last };
  }

  private elements(): Step {
    if (this.take('*')) return (this.expect(']'), { kind: '[*]' });
    const ranges = [];
    this.subscripts++;
    this.deepen(BRACKET_DEPTH);
    do ranges.push({ from: this.expression(), to: this.take('to') && this.expression() });
    while (this.take(','));
    this.subscripts--;
    this.expect(']');
    return { kind: 'subscripts', ranges };
  }

  private condition(term: Term): Condition {
    if (isCondition(term)) return term;
    throw this.error('a condition is needed');
  }

  private value(term: Term): Term {
    if (isCondition(term)) throw this.error('a value is needed, not a condition,');
    return term;
  }

  private deepen(levels = 1): void {
    if ((this.depth += levels) > MAX_DEPTH) throw tooDeep('a jsonpath');
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private sees(symbol: string): boolean {
    const { kind, text } = this.next;
    return (
      (kind === 'symbol' || (kind === 'word' && /^\w/.test(symbol))) &&
      text.toLowerCase() === symbol
    );
  }

  /** Passes over one of some symbols or keywords, if it comes next. */
  private take<const Text extends string>(...symbols: Text[]): Text | undefined {
    const found = symbols.find((symbol) => this.sees(symbol));
    if (found) this.at++;
    return found;
  }

  private expect(symbol: string): void {
    if (!this.take(symbol)) throw this.error();
  }

  private token(kind: Token['kind']): string {
    if (this.next.kind !== kind) throw this.error();
    return this.tokens[this.at++].text;
  }

  private error(problem?: string): CoppiceError {
    return syntaxError(this.source, this.next.at, problem);
  }
}

function negated(digits: string): Jsonb {
  return parseJsonb(digits[0] === '-' ? digits.slice(1) : `-${digits}`);
}

/** Without the flag `s`, neither a dot nor a negated class matches a line feed. */
function regexOf(pattern: string, flags: string): RegExp {
  const withinLines = (piece: string): string =>
    piece === '.' || piece.startsWith('[^') ? `(?:(?!\n)${piece})` : piece;
  const body = /[sq]/.test(flags) ? pattern : pattern.replace(REGEX_PIECES, withinLines);
  const { source } = compileRegex(body, flags.includes('q') ? 'q' : '');
  return new RegExp(source, `su${flags.replace(/[sxq]/g, '')}`);
}
