import { compareRanges, type Bounds, type RangeRules } from '../algebra/bounds';
import {
  adjacent,
  after,
  before,
  contains,
  overlaps,
  overLeft,
  overRight,
  RELATIONS,
  type RelationName,
  type Shape,
} from '../algebra/relations';

/** What is known of a group of ranges or multiranges. */
export interface Cover {
  /** A range that holds them all. */
  readonly range: Bounds;
  /** Whether any of them may be empty. */
  readonly hasEmpty: boolean;
}

/** `value operator operand`, where a single value on the right has become a range. */
export interface RangeCondition {
  readonly operator: string;
  readonly operand: Shape;
}

/** Whether a range meets a condition. */
export function matches(rules: RangeRules, range: Bounds, condition: RangeCondition): boolean {
  const { operator, operand } = condition;
  if (operator === '=') return compareRanges(rules, range, operand) === 0;
  return RELATIONS[operator as RelationName](rules, range, operand);
}

/** Whether anything under a cover may meet a condition. */
export function mayMatch(rules: RangeRules, cover: Cover, condition: RangeCondition): boolean {
  const { range, hasEmpty } = cover;
  const { operator, operand } = condition;
  switch (operator) {
    case '@>':
      return contains(rules, range, operand);
    case '<@':
      return hasEmpty || overlaps(rules, range, operand);
    case '=':
      return operand.isEmpty ? hasEmpty : contains(rules, range, operand);
  }
  if (range.isEmpty || operand.isEmpty) return false;
  switch (operator) {
    case '<<':
      return !overRight(rules, range, operand);
    case '>>':
      return !overLeft(rules, range, operand);
    case '&<':
      return !after(rules, range, operand);
    case '&>':
      return !before(rules, range, operand);
    case '-|-':
      return (
        (!before(rules, range, operand) && !after(rules, range, operand)) ||
        adjacent(rules, range, operand)
      );
    default:
      return overlaps(rules, range, operand);
  }
}

/** The sorts of range that indexes keep apart, as bits. An ordinary range has none. */
export const NO_LOWER = 1;
export const NO_UPPER = 2;
export const EMPTY_SORT = 4;

/** The bits of the sorts of range under a cover. */
export function sortOf({ range, hasEmpty }: Cover): number {
  if (range.isEmpty) return EMPTY_SORT;
  const open = (range.lower === null ? NO_LOWER : 0) | (range.upper === null ? NO_UPPER : 0);
  return open | (hasEmpty ? EMPTY_SORT : 0);
}

/** The positions of the keys that are not of the commonest sort: none, if all are of one. */
export function oddOnesOut(sorts: readonly number[]): number[] {
  const counts = new Array<number>(2 * EMPTY_SORT).fill(0);
  for (const sort of sorts) counts[sort]++;
  const commonest = counts.indexOf(Math.max(...counts));
  return sorts.flatMap((sort, position) => (sort === commonest ? [] : position));
}
