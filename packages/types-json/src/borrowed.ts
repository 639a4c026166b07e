// The code of core's own functions and casts, which its plugins declare.
import { defaultSettings, type CastDefinition, type Settings, type Type } from '@coppice/core';
import { bindFunction } from '@coppice/core/authoring';
import { datetimes } from '@coppice/core/datetime';
import { numeric, numerics, type Decimal } from '@coppice/core/decimal';

type Arithmetic = (...operands: Decimal[]) => Decimal;

const found = /* @__PURE__ */ new Map<string, Arithmetic>();

/** An operator or a function of `numeric`, by the name of its function. */
export function arithmetic(name: string): Arithmetic {
  if (!found.has(name)) {
    const callable =
      numerics.operators?.find((one) => one.function === name) ??
      numerics.functions?.find((one) => one.name === name && one.parameters[0] === numeric);
    found.set(name, callable?.call as Arithmetic);
  }
  return found.get(name) as Arithmetic;
}

/** A cast to or from `numeric`, or between kinds of date and time. */
export function castBetween<From, To>(
  from: Type<From, unknown, unknown, unknown>,
  to: Type<To, unknown, unknown, unknown>,
  settings: Settings = defaultSettings,
): (value: From) => To {
  const isIt = (cast: CastDefinition): boolean => cast.from === from && cast.to === to;
  const cast = (numerics.casts?.find(isIt) ?? datetimes.casts?.find(isIt)) as CastDefinition;
  return bindFunction(cast, { argumentTypes: [from], returnType: to, settings }) as (
    value: From,
  ) => To;
}
