// Running a path. Each term hands its items to a sink, one at a time, until the sink has had enough.
import { CoppiceError, SqlState } from '@coppice/core';
import type { Decimal } from '@coppice/core/decimal';
import { arithmetic } from '../borrowed';
import type { Jsonb } from '../value/jsonb-value';
import { booleanValue, nullValue, numberValue, objectValue, stringValue } from '../value/writer';
import { datetimeType, type Zone } from './datetime';
import { failingSoftly, PathFailure, PathState, unlessFailing } from './failure';
import { compareItems, decimalOf, isJson, isKind, type Item, type Truth } from './items';
import { callMethod } from './methods';
import { NumberedDocument } from './object-ids';
import type { Arithmetic, Condition, Step, Term } from './syntax';

/** Takes an item, and returns true to stop. So does everything that feeds one. */
export type Sink = (item: Item, scope: Scope) => boolean;

/** What a term's meaning depends on. */
export interface Scope {
  /** `@`. */
  readonly current: Item;
  /** `last`. */
  readonly last: number;
  /** Whether an item of the wrong shape is passed over: in lax mode, and after `.**`. */
  readonly isLenient: boolean;
  /** The document that the item at hand is a part of. */
  readonly document: NumberedDocument;
}

const FUNCTIONS: Readonly<Record<Arithmetic, string>> = {
  '+': 'numeric_add',
  '-': 'numeric_sub',
  '*': 'numeric_mul',
  '/': 'numeric_div',
  '%': 'numeric_mod',
};

/** One run of a path on one document. */
export class Evaluation {
  readonly top: Scope;
  private readonly variables: NumberedDocument | undefined;
  private documentCount: number;

  constructor(
    private readonly isLax: boolean,
    target: Jsonb,
    variables: Jsonb | undefined,
    private readonly zone: Zone,
  ) {
    const document = new NumberedDocument(target, 0);
    this.top = { current: target, last: -1, isLenient: isLax, document };
    this.variables = variables && new NumberedDocument(variables, 1);
    this.documentCount = variables ? 2 : 1;
  }

  run(term: Term, scope: Scope, sink: Sink): boolean {
    switch (term.kind) {
      case '$':
        return sink(this.top.current, within(scope, this.top.document));
      case '@':
        return sink(scope.current, scope);
      case 'last':
        return sink(numberValue(scope.last), scope);
      case 'literal':
        return sink(term.value, scope);
      case 'variable': {
        const { variables } = this;
        const value = variables?.value.field(term.name);
        if (variables && value) return sink(value, within(scope, variables));
        throw new CoppiceError(
          SqlState.undefinedObject,
          `could not find jsonpath variable ${term.name}`,
        );
      }
      case 'chain':
        return this.run(term.head, scope, (item, inner) =>
          this.follow(term.steps, 0, item, inner, sink),
        );
      case 'sign':
        return this.operands(term.operand, scope).some((item) => {
          const value = decimalOf(item);
          if (!value)
            throw new PathFailure(
              PathState.numberNotFound,
              `unary ${term.operator} needs a number`,
            );
          return sink(
            term.operator === '+' ? item : numberValue(arithmetic('numeric_uminus')(value)),
            scope,
          );
        });
      case 'arithmetic': {
        const sides = [term.left, term.right].map((side) => this.operands(side, scope));
        const values = sides.map((items) =>
          onlyNumber(items, PathState.singletonRequired, `an operand of ${term.operator}`),
        );
        return sink(
          numberValue(failingSoftly(() => arithmetic(FUNCTIONS[term.operator])(...values))),
          scope,
        );
      }
      default: {
        const truth = this.test(term, scope);
        return sink(truth === null ? nullValue() : booleanValue(truth), scope);
      }
    }
  }

  /** Whether a term gives anything. Strict mode runs it to its end, so as to miss no failure. */
  finds(term: Term, scope: Scope): boolean {
    if (!this.isLax) return this.items(term, scope).length > 0;
    if (term.kind === 'sign')
      return this.operands(term.operand, scope).some(({ kind }) => kind === 'number');
    return this.run(term, scope, () => true);
  }

  private items(term: Term, scope: Scope): Item[] {
    const items: Item[] = [];
    this.run(term, scope, (item) => (items.push(item), false));
    return items;
  }

  /** As an operand in lax mode, an array stands for its elements. */
  private operands(term: Term, scope: Scope): Item[] {
    const items = this.items(term, scope);
    if (!this.isLax || !items.some(({ kind }) => kind === 'array')) return items;
    return items.flatMap((item): Item[] => (isKind(item, 'array') ? item.elements() : [item]));
  }

  private test(condition: Condition, scope: Scope): Truth {
    switch (condition.kind) {
      case 'logic': {
        const decisive = condition.operator === '||';
        const left = this.test(condition.left, scope);
        if (left === decisive) return left;
        const right = this.test(condition.right, scope);
        return right === !decisive ? left : right;
      }
      case 'not': {
        const truth = this.test(condition.operand, scope);
        return truth === null ? null : !truth;
      }
      case 'is unknown':
        return this.test(condition.operand, scope) === null;
      case 'exists':
        return unlessFailing(() => this.finds(condition.operand, scope)) ?? null;
      case 'like_regex':
        return this.holdsForAny(
          unlessFailing(() => this.operands(condition.operand, scope)),
          (item) => (isKind(item, 'string') ? condition.regex.test(item.text()) : null),
        );
      case 'comparison': {
        const { operator, left, right } = condition;
        const lefts = unlessFailing(() => this.operands(left, scope));
        const rights =
          lefts &&
          unlessFailing(() =>
            operator === 'starts with' ? this.items(right, scope) : this.operands(right, scope),
          );
        return this.holdsForAny(rights && lefts, (a) =>
          this.holdsForAny(rights, (b) => compareItems(operator, a, b, this.zone)),
        );
      }
    }
  }

  /** In lax mode a true outweighs an unknown, and in strict mode an unknown outweighs it. */
  private holdsForAny(items: readonly Item[] | undefined, test: (item: Item) => Truth): Truth {
    if (!items) return null;
    const decisive = this.isLax ? true : null;
    let result: Truth = false;
    for (const item of items) {
      const truth = test(item);
      if (truth === decisive) return truth;
      if (truth !== false) result = truth;
    }
    return result;
  }

  /** Takes an item through the steps from `at` on. */
  private follow(
    steps: readonly Step[],
    at: number,
    item: Item,
    scope: Scope,
    sink: Sink,
  ): boolean {
    if (at === steps.length) return sink(item, scope);
    const step = steps[at];
    const next: Sink =
      at + 1 === steps.length
        ? sink
        : (found, inner) => this.follow(steps, at + 1, found, inner, sink);
    return this.isLax && isKind(item, 'array') && !takesArrays(step)
      ? item.elements().some((element) => this.step(step, element, scope, next))
      : this.step(step, item, scope, next);
  }

  private step(step: Step, item: Item, scope: Scope, next: Sink): boolean {
    switch (step.kind) {
      case 'key': {
        const value = isJson(item) && item.field(step.key);
        if (value) return next(value, scope);
        return (
          !scope.isLenient &&
          misfit(scope, PathState.memberNotFound, `the ${item.kind} has no key ${step.key}`)
        );
      }
      case '.*':
        if (isKind(item, 'object')) return item.elements().some((value) => next(value, scope));
        return misfit(scope, PathState.objectNotFound, '.* needs an object');
      case '[*]':
        if (isKind(item, 'array')) return item.elements().some((element) => next(element, scope));
        return this.isLax
          ? next(item, scope)
          : misfit(scope, PathState.arrayNotFound, '[*] needs an array');
      case 'subscripts':
        if (this.isLax || item.kind === 'array') return this.subscripts(step, item, scope, next);
        return misfit(scope, PathState.arrayNotFound, 'a subscript needs an array');
      case 'descendants':
        return descend(step, item, 0, { ...scope, isLenient: true }, next);
      case 'filter':
        return this.test(step.condition, { ...scope, current: item }) === true && next(item, scope);
      case 'method':
        if (step.name === 'keyvalue') return this.keyValues(item, scope, next);
        if (step.name === 'type')
          return next(stringValue(isJson(item) ? item.kind : datetimeType(item)), scope);
        if (step.name !== 'size') return next(callMethod(step, item, this.zone), scope);
        if (isKind(item, 'array')) return next(numberValue(item.partCount), scope);
        return this.isLax
          ? next(numberValue(1), scope)
          : misfit(scope, PathState.arrayNotFound, '.size() needs an array');
    }
  }

  /** In lax mode, anything but an array is an array of itself. */
  private subscripts(
    { ranges }: Extract<Step, { kind: 'subscripts' }>,
    item: Item,
    outer: Scope,
    next: Sink,
  ): boolean {
    const array = isKind(item, 'array') ? item : undefined;
    const scope = { ...outer, last: (array?.partCount ?? 1) - 1 };
    const position = (term: Term): number => {
      const { coefficient, scale } = onlyNumber(
        this.items(term, scope),
        PathState.invalidSubscript,
        'a subscript',
      );
      const whole = Number(coefficient / 10n ** BigInt(scale));
      if (whole === (whole | 0)) return whole;
      throw new PathFailure(
        PathState.invalidSubscript,
        'a subscript is out of the range of integer',
      );
    };
    return ranges.some((range) => {
      const from = position(range.from);
      const to = range.to ? position(range.to) : from;
      if (from < 0 || from > to || to > scope.last)
        misfit(scope, PathState.invalidSubscript, 'a subscript is out of bounds');
      for (let at = Math.max(from, 0); at <= Math.min(to, scope.last); at++)
        if (next(array?.part(at) ?? item, scope)) return true;
      return false;
    });
  }

  private keyValues(item: Item, scope: Scope, next: Sink): boolean {
    if (!isKind(item, 'object'))
      throw new PathFailure(PathState.objectNotFound, '.keyvalue() needs an object');
    const id = numberValue(scope.document.idOf(item));
    return item.members().some(([key, value]) => {
      const pair = objectValue(Object.entries({ id, key: stringValue(key), value }));
      return next(pair, within(scope, new NumberedDocument(pair, this.documentCount++)));
    });
  }
}

function within(scope: Scope, document: NumberedDocument): Scope {
  return scope.document === document ? scope : { ...scope, document };
}

/** In lax mode, any other step is applied to each element of an array. */
function takesArrays(step: Step): boolean {
  if (step.kind === 'method') return step.name === 'type' || step.name === 'size';
  return step.kind === '[*]' || step.kind === 'subscripts' || step.kind === 'descendants';
}

function misfit({ isLenient }: Scope, code: string, message: string): false {
  if (isLenient) return false;
  throw new PathFailure(code, message);
}

function onlyNumber(items: readonly Item[], code: string, role: string): Decimal {
  const value = items.length === 1 && decimalOf(items[0]);
  if (value) return value;
  throw new PathFailure(code, `${role} is not a single number`);
}

/** `.**`, in which the level `last` alone stands for the scalars at any level. */
function descend(
  levels: { first: number; last: number },
  item: Item,
  level: number,
  scope: Scope,
  next: Sink,
): boolean {
  const { first, last } = levels;
  const container = isJson(item) && item.isContainer ? item : undefined;
  const isLeaf = first === Infinity && last === Infinity && level > 0 && !container;
  if ((level >= first || isLeaf) && next(item, scope)) return true;
  if (level >= last || !container) return false;
  return container.elements().some((part) => descend(levels, part, level + 1, scope, next));
}
