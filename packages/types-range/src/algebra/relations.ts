import {
  bounds,
  compareLowers,
  compareUppers,
  endsBefore,
  meets,
  type Bounds,
  type RangeRules,
} from './bounds';

/** A range, or a multirange: its outermost bounds and the pieces between them. */
export interface Shape<Value = unknown> extends Bounds<Value> {
  readonly ranges?: readonly Bounds<Value>[];
}

/** A test on two ranges or multiranges, in any mix. */
export type Relation = <Value>(
  rules: RangeRules<Value>,
  a: Shape<Value>,
  b: Shape<Value>,
) => boolean;

/** The range that holds one value, not put in canonical form: an operand for a relation. */
export function only<Value>(value: Value): Bounds<Value> {
  return bounds(value, value, true, true);
}

/** The pieces of a range or multirange in order, none of them empty. */
export function piecesOf<Value>(shape: Shape<Value>): readonly Bounds<Value>[] {
  return shape.ranges ?? (shape.isEmpty ? [] : [shape]);
}

/** The first piece of `shape` that is not wholly below `range`. The last piece must not be. */
function pieceReaching<Value>(
  rules: RangeRules<Value>,
  shape: Shape<Value>,
  range: Bounds<Value>,
): Bounds<Value> {
  const { ranges } = shape;
  if (!ranges) return shape;
  let low = 0;
  for (let high = ranges.length - 1; low < high;) {
    const middle = (low + high) >>> 1;
    if (endsBefore(rules, ranges[middle], range)) low = middle + 1;
    else high = middle;
  }
  return ranges[low];
}

const intersects: Relation = (rules, a, b) => !endsBefore(rules, a, b) && !endsBefore(rules, b, a);

const covers: Relation = (rules, a, b) =>
  compareLowers(rules, a, b) <= 0 && compareUppers(rules, a, b) >= 0;

/** `a && b` */
export const overlaps: Relation = (rules, a, b) => {
  if (a.isEmpty || b.isEmpty || !intersects(rules, a, b)) return false;
  if (!a.ranges && !b.ranges) return true;
  const [few, many] = piecesOf(a).length < piecesOf(b).length ? [a, b] : [b, a];
  return piecesOf(few).some((piece) => intersects(rules, pieceReaching(rules, many, piece), piece));
};

/** `a @> b` */
export const contains: Relation = (rules, a, b) => {
  if (a.isEmpty || b.isEmpty) return b.isEmpty;
  if (!covers(rules, a, b)) return false;
  return (
    !a.ranges || piecesOf(b).every((piece) => covers(rules, pieceReaching(rules, a, piece), piece))
  );
};

/** `a <@ b` */
export const containedBy: Relation = (rules, a, b) => contains(rules, b, a);

/** `a << b` */
export const before: Relation = (rules, a, b) =>
  !a.isEmpty && !b.isEmpty && endsBefore(rules, a, b);

/** `a >> b` */
export const after: Relation = (rules, a, b) => before(rules, b, a);

/** `a &< b` */
export const overLeft: Relation = (rules, a, b) =>
  !a.isEmpty && !b.isEmpty && compareUppers(rules, a, b) <= 0;

/** `a &> b` */
export const overRight: Relation = (rules, a, b) =>
  !a.isEmpty && !b.isEmpty && compareLowers(rules, a, b) >= 0;

/** `a -|- b`. Only the outermost bounds of a multirange count. */
export const adjacent: Relation = (rules, a, b) => meets(rules, a, b) || meets(rules, b, a);

/** The relations by their operator. */
export const RELATIONS = {
  '&&': overlaps,
  '@>': contains,
  '<@': containedBy,
  '<<': before,
  '>>': after,
  '&<': overLeft,
  '&>': overRight,
  '-|-': adjacent,
} as const;

/** The operators that relate ranges and multiranges in any mix. */
export type RelationName = keyof typeof RELATIONS;
