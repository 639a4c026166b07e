import { NUMBER } from '../value/layout';
import type { Path, Step, Term } from './syntax';

/** How tightly terms bind. One is put in brackets beside an operator that binds at least as tightly. */
const PRECEDENCE: Readonly<Record<string, number | undefined>> = {
  '||': 0,
  '&&': 1,
  '+': 3,
  '-': 3,
  '*': 4,
  '/': 4,
  '%': 4,
};
const COMPARISON = 2;
const SIGN = 5;
const TIGHTEST = 6;

/** The text form that PostgreSQL gives a path. */
export function formatPath({ isStrict, body }: Path): string {
  return (isStrict ? 'strict ' : '') + operand(body, TIGHTEST);
}

function precedenceOf(term: Term): number {
  if (term.kind === 'sign') return SIGN;
  return 'operator' in term ? (PRECEDENCE[term.operator] ?? COMPARISON) : TIGHTEST;
}

function operand(term: Term, beside: number): string {
  const isOperation = 'operator' in term || term.kind === 'like_regex';
  return isOperation && precedenceOf(term) <= beside ? `(${bare(term)})` : bare(term);
}

function bare(term: Term): string {
  const precedence = precedenceOf(term);
  switch (term.kind) {
    case 'literal':
      return String(term.value);
    case 'variable':
      return `$${term.name}`;
    case 'sign':
      return term.operator + operand(term.operand, precedence);
    case 'arithmetic':
    case 'comparison':
    case 'logic':
      return `${operand(term.left, precedence)} ${term.operator} ${operand(term.right, precedence)}`;
    case 'not':
      return `!(${bare(term.operand)})`;
    case 'is unknown':
      return `(${bare(term.operand)}) is unknown`;
    case 'exists':
      return `exists (${bare(term.operand)})`;
    case 'like_regex': {
      const flags = term.flags && ` flag "${term.flags}"`;
      return `${operand(term.operand, precedence)} like_regex ${JSON.stringify(term.pattern)}${flags}`;
    }
    case 'chain': {
      const { head, steps } = term;
      const isPlain =
        head.kind === 'literal'
          ? head.value.tag !== NUMBER
          : /^([$@]|last|variable)$/.test(head.kind);
      return (isPlain ? bare(head) : `(${bare(head)})`) + steps.map(formatStep).join('');
    }
    default:
      return term.kind;
  }
}

function formatStep(step: Step): string {
  switch (step.kind) {
    case 'key':
      return `.${step.key}`;
    case 'subscripts':
      return `[${step.ranges.map(({ from, to }) => bare(from) + (to ? ` to ${bare(to)}` : '')).join()}]`;
    case 'descendants': {
      const [first, last] = [step.first, step.last].map((level) =>
        level === Infinity ? 'last' : level,
      );
      if (first === 0 && last === 'last') return '.**';
      return first === last ? `.**{${first}}` : `.**{${first} to ${last}}`;
    }
    case 'filter':
      return `?(${bare(step.condition)})`;
    case 'method':
      return `.${step.name}(${step.args.join()})`;
    default:
      return step.kind;
  }
}
