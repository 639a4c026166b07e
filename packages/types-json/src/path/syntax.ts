// The tree of a path.
import type { Jsonb } from '../value/jsonb-value';

export interface Path {
  /** In strict mode nothing is wrapped or unwrapped to fit, and a missing part is an error. */
  readonly isStrict: boolean;
  readonly body: Term;
}

export type Arithmetic = '+' | '-' | '*' | '/' | '%';
export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';

/** What gives a sequence of items. A condition gives one: true, false or null. */
export type Term =
  | Condition
  | { readonly kind: '$' | '@' | 'last' }
  | { readonly kind: 'literal'; readonly value: Jsonb }
  | { readonly kind: 'variable'; readonly name: Jsonb }
  | { readonly kind: 'sign'; readonly operator: '+' | '-'; readonly operand: Term }
  | Binary<'arithmetic', Arithmetic, Term>
  | { readonly kind: 'chain'; readonly head: Term; readonly steps: readonly Step[] };

/** What is true, false or unknown. */
export type Condition =
  | Binary<'comparison', Comparison | 'starts with', Term>
  | {
      readonly kind: 'logic';
      readonly operator: '&&' | '||';
      readonly left: Condition;
      readonly right: Condition;
    }
  | { readonly kind: 'not' | 'is unknown'; readonly operand: Condition }
  | { readonly kind: 'exists'; readonly operand: Term }
  | {
      readonly kind: 'like_regex';
      readonly operand: Term;
      readonly pattern: string;
      readonly flags: string;
      readonly regex: RegExp;
    };

interface Binary<Kind, Operator, Operand> {
  readonly kind: Kind;
  readonly operator: Operator;
  readonly left: Operand;
  readonly right: Operand;
}

/** What leads from one item to others. */
export type Step =
  | { readonly kind: 'key'; readonly key: Jsonb }
  | { readonly kind: '.*' | '[*]' }
  | { readonly kind: 'subscripts'; readonly ranges: readonly { from: Term; to?: Term }[] }
  /** `.**` between two levels, of which `Infinity` is `last`. */
  | { readonly kind: 'descendants'; readonly first: number; readonly last: number }
  | { readonly kind: 'filter'; readonly condition: Condition }
  | MethodCall;

export interface MethodCall {
  readonly kind: 'method';
  readonly name: string;
  readonly args: readonly Jsonb[];
}

const CONDITIONS = ['comparison', 'logic', 'not', 'is unknown', 'exists', 'like_regex'];

export function isCondition(term: Term): term is Condition {
  return CONDITIONS.includes(term.kind);
}
