import {
  defaultSettings,
  defineType,
  type Comparisons,
  type Ordinal,
  type Type,
  type TypeDefinition,
} from '@coppice/core';
import { combineHashes } from '@coppice/core/authoring';
import { compareRanges, EMPTY, type Bounds, type RangeRules } from '../algebra/bounds';
import { coalesce, comparePieces } from '../algebra/combinations';
import { piecesOf } from '../algebra/relations';
import { Multirange } from '../values/multirange';
import { membersOf, readOperand, type MultirangeInput } from '../values/multirange-input';
import { Range, toRange } from '../values/range';
import { isRangeShaped, readRange, type Brackets, type RangeInput } from '../values/range-input';
import { parseRange, parseRangeList } from '../values/text-form';
import type { RangeOperand, ValueSet } from '../values/value-set';
import {
  decodeRange,
  encodeRange,
  hashRange,
  receiveField,
  receiveRange,
  sendField,
  sendRange,
} from './byte-forms';
import type { RangeHooks } from './range-rules';
import { rangeStatistics } from './statistics';

/** The operands of the operators that ranges and multiranges share. */
export type SetOperands<Value, Input> = Record<
  '&&' | '<@' | '<<' | '>>' | '&<' | '&>' | '-|-',
  RangeOperand<Value, Input>
> &
  Record<'@>', RangeOperand<Value, Input> | Input>;

/** The names that the catalog shows for what a range type is made with. */
export interface RangeSupport {
  /** The B-tree class that orders the bounds, if it is not the subtype's default. */
  readonly subtypeClass?: string;
  /** The collation of the bounds. */
  readonly collation?: string;
  /** The canonical function. */
  readonly canonical?: string;
  /** The function that subtracts two bounds. */
  readonly subtypeDiff?: string;
  /** The analysis function. */
  readonly analyze?: string;
}

/**
 * A range type: a column type, and the maker of its values.
 *
 * @typeParam Value - The type of its bounds.
 * @typeParam Input - What a program may pass for a bound.
 */
export interface RangeType<Value = unknown, Input = Value> extends Type<
  Range<Value, Input>,
  RangeInput<Value, Input>,
  Comparisons<RangeInput<Value, Input>> & SetOperands<Value, Input>
> {
  /** Its subtype, order and canonical form. */
  readonly rules: RangeRules<Value>;
  /** The names of its class, collation and functions. */
  readonly support: RangeSupport;
  /** The type of its multiranges. */
  readonly multirange: MultirangeType<Value, Input>;
  /** The range that holds nothing. */
  readonly empty: Range<Value, Input>;
  /** The range between two bounds, `[)` by default. `null` is no bound. */
  of(lower: Input | null, upper: Input | null, bounds?: Brackets): Range<Value, Input>;
  /** The range that holds one value. */
  only(value: Input): Range<Value, Input>;
  /** The values in any of these ranges. */
  unionOf(ranges: Iterable<RangeInput<Value, Input>>): Multirange<Value, Input>;
  /** The values in all of these ranges. Of no ranges, that is every value. */
  intersectionOf(ranges: Iterable<RangeInput<Value, Input>>): Range<Value, Input>;
  /** Orders two ranges: empty first, then by lower bound, then by upper bound. */
  compare(a: Bounds<Value>, b: Bounds<Value>): number;
}

/**
 * A multirange type: a column type, and the maker of its values.
 *
 * @typeParam Value - The type of its bounds.
 * @typeParam Input - What a program may pass for a bound.
 */
export interface MultirangeType<Value = unknown, Input = Value> extends Type<
  Multirange<Value, Input>,
  MultirangeInput<Value, Input>,
  Comparisons<MultirangeInput<Value, Input>> & SetOperands<Value, Input>
> {
  /** The subtype, order and canonical form of its ranges. */
  readonly rules: RangeRules<Value>;
  /** The type of its ranges. */
  readonly range: RangeType<Value, Input>;
  /** The values in any of these ranges. */
  of(...ranges: RangeInput<Value, Input>[]): Multirange<Value, Input>;
}

/** What a pair of types has beyond its rules. */
export interface RangeTraits {
  readonly description?: string;
  readonly version?: number;
  readonly reads?: readonly number[];
  /** PostgreSQL's OIDs: the range, its array, the multirange, its array. */
  readonly oids?: readonly number[];
  readonly support: RangeSupport;
  readonly declaration?: Type['declaration'];
  readonly hooks: RangeHooks;
}

/** Makes a range type, and with it its multirange type. */
export function makeRangeType<Value, Input>(
  rules: RangeRules<Value>,
  traits: RangeTraits,
): RangeType<Value, Input> {
  const read = (input: unknown, settings = defaultSettings): Range<Value, Input> =>
    toRange(rules, readRange(rules, input, settings));
  const base = defineType<Range<Value, Input>>({
    ...sharedTraits(rules, traits),
    name: rules.name,
    description: traits.description ?? `A range of ${rules.subtype.name}.`,
    kind: 'range',
    oid: traits.oids?.[0],
    arrayOid: traits.oids?.[1],
    parts: [rules.subtype],
    declaration: traits.declaration,
    parse: (text, settings) => new Range(rules, parseRange(rules, text, settings)),
    accepts: isRangeShaped,
    from: read,
    encode: (range, out) => encodeRange(rules, range, out),
    decode: (from, length) => new Range(rules, decodeRange(rules, from, length)),
    send: (range, out) => sendRange(rules, range, out),
    receive: (from) => new Range(rules, receiveRange(rules, from)),
    compare: (a, b) => compareRanges(rules, a, b),
    // In an order of the type's own, equal bounds need not hash alike.
    hash: (range) => hashRange(rules, range, !traits.hooks.compare),
  });

  const type = base as RangeType<Value, Input>;
  const multirange = makeMultirangeType(type, rules, traits);
  return Object.assign(type, {
    rules,
    support: traits.support,
    multirange,
    empty: new Range(rules, EMPTY),
    of: (lower, upper, bounds) => read({ lower, upper, bounds }),
    only(value) {
      const bound = rules.subtype.input(value);
      return read({ lower: bound, upper: bound, bounds: '[]' });
    },
    unionOf: (ranges) => multirange.input([...ranges]),
    intersectionOf(ranges) {
      let common = read({ lower: null });
      for (const range of ranges) common = common.intersection(range);
      return common;
    },
  } satisfies Partial<RangeType<Value, Input>>);
}

function makeMultirangeType<Value, Input>(
  range: RangeType<Value, Input>,
  rules: RangeRules<Value>,
  traits: RangeTraits,
): MultirangeType<Value, Input> {
  const from = (ranges: readonly Bounds<Value>[]): Multirange<Value, Input> =>
    new Multirange(rules, coalesce(rules, ranges));
  const base = defineType<Multirange<Value, Input>>({
    ...sharedTraits(rules, traits),
    name: rules.multirangeName,
    description: `A set of ${rules.name} values, given as an array.`,
    kind: 'multirange',
    oid: traits.oids?.[2],
    arrayOid: traits.oids?.[3],
    parts: [range],
    parse: (text, settings) => from(parseRangeList(rules, text, settings)),
    accepts: (input) => membersOf(input) !== undefined,
    from: (input, settings) => new Multirange(rules, piecesOf(readOperand(rules, input, settings))),
    encode({ ranges }, out) {
      for (const piece of ranges) {
        const sized = out.beginSized();
        encodeRange(rules, piece, out);
        out.endSized(sized);
      }
    },
    decode(bytes, length) {
      const pieces = [];
      for (const end = bytes.position + length; bytes.position < end;) {
        pieces.push(decodeRange(rules, bytes, bytes.varint()));
      }
      return new Multirange(rules, pieces);
    },
    send({ ranges }, out) {
      out.u32(ranges.length);
      for (const piece of ranges) sendField(range.toBinary(piece), out);
    },
    receive(bytes) {
      const ranges = [];
      for (let left = bytes.u32(); left > 0; left--) {
        ranges.push(range.fromBinary(receiveField(bytes)));
      }
      return from(ranges);
    },
    compare: (a, b) => comparePieces(rules, a.ranges, b.ranges),
    hash: ({ ranges }) => ranges.reduce((hash, piece) => combineHashes(hash, range.hash(piece)), 1),
  });

  const type = base as MultirangeType<Value, Input>;
  return Object.assign(type, {
    rules,
    range,
    of: (...ranges) => type.input(ranges),
  } satisfies Partial<MultirangeType<Value, Input>>);
}

type SharedTraits =
  'category' | 'version' | 'reads' | 'format' | 'ownCollation' | 'ordinal' | 'statistics';

function sharedTraits<Set extends ValueSet>(
  rules: RangeRules,
  traits: RangeTraits,
): Pick<TypeDefinition<Set>, SharedTraits> {
  return {
    category: 'R',
    version: traits.version,
    reads: traits.reads,
    format: (value, settings) => value.toString(settings),
    ownCollation: rules.collation,
    ordinal: rules.ordinal && byLowerBound(rules.ordinal),
    statistics: traits.hooks.analyze ?? rangeStatistics(rules),
  };
}

function byLowerBound<Set extends Bounds>(ordinal: Ordinal): Ordinal<Set> {
  return {
    of: ({ lower }) => (lower === null ? -Infinity : ordinal.of(lower)),
    isExact: () => false,
  };
}
