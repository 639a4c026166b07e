// The entries that a document must have for a path to find something in it, or to be true of it.
import type { Condition, Term } from '../path/syntax';
import { keyEntry, placeUnder, scalarEntry, TOP, type KeyScheme } from './keys';

/** The position of one entry in a query's keys, or all or any of several needs. */
export type Need = number | { readonly all: readonly Need[] } | { readonly any: readonly Need[] };

/** Where some items lie; `undefined` after a wildcard. */
type Place = number | undefined;

/** What a term needs to give any item, and the place of its items. */
interface Reach {
  readonly needs: readonly Need[];
  readonly place: Place;
  /** False if its items are computed, and so no part of the document. */
  readonly isInDocument: boolean;
}

const NOTHING: Need = { all: [] };
const COMPUTED: Reach = { needs: [], place: undefined, isInDocument: false };

/** Collects the entries that a path asks for. What it cannot tell needs nothing. */
export class PathNeeds {
  readonly keys: number[] = [];

  constructor(private readonly scheme: KeyScheme) {}

  toFind(term: Term, current: Reach = COMPUTED): Need {
    return { all: this.reach(term, current).needs };
  }

  toHold(term: Term | Condition, current: Reach = COMPUTED): Need {
    if (term.kind === 'exists') return this.toFind(term.operand, current);
    if (term.kind === 'logic') {
      const sides = [this.toHold(term.left, current), this.toHold(term.right, current)];
      return term.operator === '&&' ? { all: sides } : { any: sides };
    }
    if (term.kind === 'like_regex') return this.toFind(term.operand, current);
    if (term.kind !== 'comparison') return NOTHING;
    const [side, other] =
      term.left.kind === 'literal' ? [term.right, term.left] : [term.left, term.right];
    const { needs, place } = this.reach(side, current);
    return term.operator === '==' && other.kind === 'literal' && place !== undefined
      ? { all: [...needs, this.entry(scalarEntry(place, other.value))] }
      : { all: needs };
  }

  private reach(term: Term, current: Reach): Reach {
    if (term.kind === '$') return { needs: [], place: TOP, isInDocument: true };
    if (term.kind === '@') return { ...current, needs: [] };
    if (term.kind !== 'chain') return COMPUTED;
    const { scheme } = this;
    const head = this.reach(term.head, current);
    const needs = [...head.needs];
    let { place, isInDocument } = head;
    for (const step of term.steps) {
      if (step.kind === 'filter')
        needs.push(this.toHold(step.condition, { needs, place, isInDocument }));
      else if (step.kind === 'key' && isInDocument) {
        if (scheme.indexesKeys && place !== undefined)
          needs.push(this.entry(keyEntry(place, step.key)));
        if (place !== undefined || !scheme.wholePaths)
          place = placeUnder(scheme, place ?? TOP, step.key);
      } else if (step.kind !== '[*]' && step.kind !== 'subscripts') place = undefined;
      if (step.kind === 'method') isInDocument = false;
    }
    return { needs, place, isInDocument };
  }

  private entry(key: number): Need {
    return this.keys.push(key) - 1;
  }
}

export function isMet(need: Need, present: Uint8Array): boolean {
  if (typeof need === 'number') return present[need] === 1;
  return 'all' in need
    ? need.all.every((one) => isMet(one, present))
    : need.any.some((one) => isMet(one, present));
}

/** The fewest entries that can meet a need. */
export function leastEntries(need: Need): number {
  if (typeof need === 'number') return 1;
  return 'all' in need
    ? need.all.map(leastEntries).reduce((a, b) => a + b, 0)
    : Math.min(...need.any.map(leastEntries));
}
