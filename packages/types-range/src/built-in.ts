import {
  CalendarDate,
  date,
  int4,
  int8,
  numeric,
  timestamp,
  timestamptz,
  type Type,
} from '@coppice/core';
import { halfOpen } from './algebra/bounds';
import { makeRules } from './types/range-rules';
import { makeRangeType, type MultirangeType, type RangeType } from './types/range-types';

/** The range type over a subtype, as in `RangeOf<typeof int4>`. */
export type RangeOf<Subtype extends Type> = RangeType<
  ReturnType<Subtype['parse']>,
  Parameters<Subtype['input']>[0]
>;

/** The multirange type over a subtype, as in `MultirangeOf<typeof int4>`. */
export type MultirangeOf<Subtype extends Type> = MultirangeType<
  ReturnType<Subtype['parse']>,
  Parameters<Subtype['input']>[0]
>;

/** A range of 32-bit integers, kept as `[lower,upper)`. */
export const int4range: RangeOf<typeof int4> = /* @__PURE__ */ builtIn(
  'int4range',
  int4,
  [3904, 3905, 4451, 6150],
  (value) => int4.input(value + 1),
);

/** A range of 64-bit integers, kept as `[lower,upper)`. */
export const int8range: RangeOf<typeof int8> = /* @__PURE__ */ builtIn(
  'int8range',
  int8,
  [3926, 3927, 4536, 6157],
  (value) => int8.input(value + 1n),
);

/** A range of decimals. */
export const numrange: RangeOf<typeof numeric> = /* @__PURE__ */ builtIn(
  'numrange',
  numeric,
  [3906, 3907, 4532, 6151],
);

/** A range of dates and times in no zone. */
export const tsrange: RangeOf<typeof timestamp> = /* @__PURE__ */ builtIn(
  'tsrange',
  timestamp,
  [3908, 3909, 4533, 6152],
);

/** A range of moments in time. */
export const tstzrange: RangeOf<typeof timestamptz> = /* @__PURE__ */ builtIn(
  'tstzrange',
  timestamptz,
  [3910, 3911, 4534, 6153],
);

/** A range of days, kept as `[lower,upper)` except at an infinity. */
export const daterange: RangeOf<typeof date> = /* @__PURE__ */ builtIn(
  'daterange',
  date,
  [3912, 3913, 4535, 6155],
  (day) => (day.isFinite ? new CalendarDate(day.epochDays + 1) : undefined),
);

/** A set of {@link int4range} values. */
export const int4multirange: MultirangeOf<typeof int4> = /* @__PURE__ */ setsOf(int4range);

/** A set of {@link int8range} values. */
export const int8multirange: MultirangeOf<typeof int8> = /* @__PURE__ */ setsOf(int8range);

/** A set of {@link numrange} values. */
export const nummultirange: MultirangeOf<typeof numeric> = /* @__PURE__ */ setsOf(numrange);

/** A set of {@link tsrange} values. */
export const tsmultirange: MultirangeOf<typeof timestamp> = /* @__PURE__ */ setsOf(tsrange);

/** A set of {@link tstzrange} values. */
export const tstzmultirange: MultirangeOf<typeof timestamptz> = /* @__PURE__ */ setsOf(tstzrange);

/** A set of {@link daterange} values. */
export const datemultirange: MultirangeOf<typeof date> = /* @__PURE__ */ setsOf(daterange);

function builtIn<Value, Input>(
  name: string,
  subtype: Type<Value, Input>,
  oids: readonly number[],
  next?: (value: Value) => Value | undefined,
): RangeType<Value, Input> {
  const hooks = { canonical: next && halfOpen(next) };
  const support = { canonical: next && `${name}_canonical`, subtypeDiff: `${name}_subdiff` };
  return makeRangeType(makeRules({ name }, subtype, hooks), { oids, support, hooks });
}

// A call, unlike a property access, is something that a bundler can be told to drop.
function setsOf<Value, Input>(type: RangeType<Value, Input>): MultirangeType<Value, Input> {
  return type.multirange;
}
