// PostgreSQL's syntax of regular expressions.
import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { LetterCase } from '../functions/letter-case';
import { invalidParameter } from '../scalars/errors';
import { CharacterSet } from './character-set';
import { nodesIn, sourceOf, type RegexNode } from './tree';

const MOST_REPEATS = 255;
const LAST_CHARACTER = 0x10ffff;
const SHORTHANDS: Readonly<Record<string, string | undefined>> = {
  d: 'digit',
  s: 'space',
  w: 'word',
};
const CONTROLS: Readonly<Record<string, number | undefined>> = {
  a: 7,
  b: 8,
  t: 9,
  n: 10,
  v: 11,
  f: 12,
  r: 13,
  e: 27,
  B: 92,
};

/** The escapes that match between characters. `%` stands for a word's character. */
const CONSTRAINTS: Readonly<Record<string, string | undefined>> = {
  A: '(?<![^])',
  Z: '(?![^])',
  m: '(?<!%)(?=%)',
  M: '(?<=%)(?!%)',
  y: '(?:(?<!%)(?=%)|(?<=%)(?!%))',
  Y: '(?:(?<=%)(?=%)|(?<!%)(?!%))',
};

/** What the letters of the options say. Of two that disagree, the later counts. */
interface Options {
  readonly ignoresCase: boolean;
  readonly isLiteral: boolean;
  readonly isExpanded: boolean;
  /** Whether `.` and `[^…]` stop at a newline, and whether `^` and `$` match at one. */
  readonly stopsAtLines: boolean;
  readonly anchorsAtLines: boolean;
}

/** Reads a regular expression. A malformed one is error 2201B. */
export class RegexParser {
  readonly options: Options;
  private at = 0;
  /** Whether each group so far has been closed. */
  private readonly groups: boolean[] = [];
  private lookarounds = 0;

  constructor(
    private readonly pattern: string,
    given: string,
    private readonly letters: LetterCase,
  ) {
    const unknown = /[^bceimnpqstwx]/u.exec(given);
    if (unknown) throw invalidParameter(`invalid regular expression option: ${show(unknown[0])}`);
    let flags = given;
    if (!given.includes('q') && this.take(/\*\*\*=/y)) flags += 'q';
    if (!flags.includes('q')) {
      this.take(/\*\*\*:/y);
      flags += this.take(/\(\?([bceimnpqstwx]+)\)/y)?.[1] ?? '';
    } else if (/[xnmpw]/.test(given) && given.includes('q')) this.fail();
    if (/[be]/.test(flags)) throw unsupported('the options "b" and "e"');
    const last = (among: string): string =>
      Array.from(flags).findLast((flag) => among.includes(flag)) ?? '';
    this.options = {
      ignoresCase: last('ic') === 'i',
      isLiteral: flags.includes('q'),
      isExpanded: last('xt') === 'x',
      stopsAtLines: /[mnp]/.test(last('mnpsw')),
      anchorsAtLines: /[mnw]/.test(last('mnpsw')),
    };
  }

  parse(): RegexNode {
    if (this.options.isLiteral) {
      const codes = Array.from(this.pattern.slice(this.at), codeOf);
      return { kind: 'sequence', items: codes.map((code) => this.literal(code)) };
    }
    const tree = this.choice();
    if (this.at < this.pattern.length) this.fail();
    checkReferences(tree);
    return tree;
  }

  private choice(): RegexNode {
    const items = [this.sequence()];
    while (this.take(/\|/y)) items.push(this.sequence());
    return items.length === 1 ? items[0] : { kind: 'choice', items };
  }

  private sequence(): RegexNode {
    const items: RegexNode[] = [];
    for (this.skipIgnored(); /[^|)]/.test(this.pattern.charAt(this.at)); this.skipIgnored()) {
      items.push(this.constraint() ?? this.quantified(this.atom()));
    }
    return { kind: 'sequence', items };
  }

  private skipIgnored(): void {
    this.take(this.options.isExpanded ? /(?:\s|#.*|\(\?#[^)]*\)?)+/y : /(?:\(\?#[^)]*\)?)+/y);
  }

  private constraint(): RegexNode | undefined {
    const [written, opening] = this.take(/[$^]|\\[AZmMyY]|\[\[:[<>]:\]\]|(\(\?<?[=!])/y) ?? [];
    if (written === undefined) return undefined;
    if (opening) {
      this.lookarounds++;
      const source = `${opening}${sourceOf(this.enclosed())})`;
      this.lookarounds--;
      return { kind: 'assertion', source };
    }
    const atLine = written === '^' ? '(?<![^\\n])' : '(?![^\\n])';
    if (written.length === 1)
      return { kind: 'assertion', source: this.options.anchorsAtLines ? atLine : written };
    const letter = written[0] === '\\' ? written[1] : written.includes('<') ? 'm' : 'M';
    const word = (this.newSet().addClass('word') as CharacterSet).toSource();
    return { kind: 'assertion', source: (CONSTRAINTS[letter] as string).replaceAll('%', word) };
  }

  private atom(): RegexNode {
    if (this.take(/\(\?:/y) || (this.lookarounds > 0 && this.take(/\(/y))) return this.enclosed();
    if (this.take(/\(/y)) {
      const group = this.groups.push(false);
      const body = this.enclosed();
      this.groups[group - 1] = true;
      return { kind: 'group', group, items: [body] };
    }
    if (this.take(/\[/y)) return this.brackets();
    if (this.take(/\./y))
      return { kind: 'character', source: this.options.stopsAtLines ? '[^\\n]' : '.' };
    if (this.take(/[*+?]|\{\d/y)) this.fail();
    const set = this.newSet();
    if (this.shorthand(set)) return { kind: 'character', source: set.toSource() };
    return this.reference() ?? this.literal(this.character());
  }

  private enclosed(): RegexNode {
    const body = this.choice();
    return this.take(/\)/y) ? body : this.fail();
  }

  private quantified(atom: RegexNode): RegexNode {
    this.skipIgnored();
    const quantifier = this.take(/(?:([*+?])|\{(\d+)(,\d*)?\})(\?)?/y);
    if (!quantifier) return atom;
    const [, sign, least, most, lazy] = quantifier as (string | undefined)[];
    const min = sign ? Number(sign === '+') : Number(least);
    const max = sign === '?' ? 1 : sign || most === ',' ? Infinity : Number(most?.slice(1) ?? min);
    if (min > max || (max === Infinity ? min : max) > MOST_REPEATS) this.fail();
    const prefers = sign || most ? (lazy ? 'shorter' : 'longer') : undefined;
    return { kind: 'repeat', items: [atom], min, max, prefers };
  }

  /** `\1`. Several digits are a character in octal, unless there are that many groups. */
  private reference(): RegexNode | undefined {
    const start = this.at;
    const group = Number(this.take(/\\([1-9]\d*)/y)?.[1]);
    if (group < 10 || group <= this.groups.length)
      return this.groups[group - 1] && this.lookarounds === 0
        ? { kind: 'reference', group }
        : this.fail();
    this.at = start;
    return undefined;
  }

  private brackets(): RegexNode {
    const set = this.newSet();
    const isNegated = this.take(/\^/y) !== undefined;
    if (isNegated && this.options.stopsAtLines) set.addRange(codeOf('\n'));
    do {
      const name = this.take(/\[:(.*?):\]/sy)?.[1];
      if (name !== undefined && !set.addClass(name)) this.fail();
      if (name === undefined && !this.shorthand(set)) {
        const first = this.member();
        const last = this.take(/-(?!\])/y) ? this.member() : first;
        if (last < first) this.fail();
        set.addRange(first, last);
      }
      if (this.take(/-(?!\])/y)) this.fail();
    } while (!this.take(/\]/y));
    return { kind: 'character', source: set.toSource(isNegated) };
  }

  private member(): number {
    const name = this.take(/\[([.=])(.+?)\1\]/sy)?.[2];
    if (name === undefined)
      return this.take(/\[[.=:]|\\[1-9](?!\d)/y) ? this.fail() : this.character();
    if (Array.from(name).length === 1) return codeOf(name);
    throw unsupported('named collating elements');
  }

  private shorthand(set: CharacterSet): CharacterSet | undefined {
    const letter = this.take(/\\([dswDSW])/y)?.[1];
    const name = SHORTHANDS[letter?.toLowerCase() ?? ''];
    return name ? set.addClass(name, letter !== letter?.toLowerCase()) : undefined;
  }

  /** One character, plain or escaped. */
  private character(): number {
    const plain = this.take(/[^\\]|\\([^a-zA-Z\d])/uy);
    if (plain) return codeOf(plain[1] ?? plain[0]);
    const hex = this.take(/\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|x[\da-fA-F]+)/y)?.[1];
    if (hex)
      return parseInt(hex.slice(1), 16) <= LAST_CHARACTER
        ? parseInt(hex.slice(1), 16)
        : this.fail();
    const octal = this.take(/\\([0-3][0-7]{0,2}|[4-7][0-7]?)/y)?.[1];
    if (octal) return parseInt(octal, 8);
    const [, control, letter] = this.take(/\\(?:c(.)|(.))/suy) ?? this.fail();
    return control ? codeOf(control) & 0x1f : (CONTROLS[letter] ?? this.fail());
  }

  private literal(code: number): RegexNode {
    return { kind: 'character', source: this.newSet().addRange(code).toSource() };
  }

  private newSet(): CharacterSet {
    return new CharacterSet(this.letters, this.options.ignoresCase);
  }

  private take(shape: RegExp): RegExpExecArray | undefined {
    shape.lastIndex = this.at;
    const found = shape.exec(this.pattern) ?? undefined;
    this.at += found?.[0].length ?? 0;
    return found;
  }

  private fail(): never {
    throw new CoppiceError('2201B', `invalid regular expression: ${show(this.pattern)}`);
  }
}

/** To JavaScript, a group that took no part matches as the empty text; to PostgreSQL, not at all. */
function checkReferences(tree: RegexNode): void {
  const named = (node: RegexNode, kind: 'group' | 'reference'): number[] =>
    nodesIn(node).flatMap((each) => (each.kind === kind ? each.group : []));
  const references = named(tree, 'reference');
  if (references.length === 0) return;
  const count = (groups: number[], group: number): number =>
    groups.filter((each) => each === group).length;
  const optional = nodesIn(tree).flatMap((node) =>
    node.kind === 'choice' || (node.kind === 'repeat' && node.min === 0) ? node.items : [],
  );
  for (const part of optional) {
    const within = named(part, 'reference');
    if (named(part, 'group').some((group) => count(references, group) > count(within, group)))
      throw unsupported('back references to optional groups');
  }
}

function codeOf(character: string): number {
  return character.codePointAt(0) as number;
}

function unsupported(what: string): CoppiceError {
  return new CoppiceError(
    SqlState.featureNotSupported,
    `${what} are not supported in regular expressions`,
  );
}
