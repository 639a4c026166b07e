// Which types convert to which, and how. Stored expressions and SQL both follow these rules.
import { bindFunction, type Callable, type CastDefinition } from '../../contracts/plugin/function';
import type { Registry } from '../../contracts/plugin/registry';
import {
  arrayDimensions,
  arrayElements,
  buildArray,
} from '../../contracts/types/array/array-shape';
import { actualTypeOf, baseOf, type Type } from '../../contracts/types/type';

/** A way from one type to another. */
export interface Conversion extends Callable {
  /** Where SQL applies it unasked: anywhere, when storing, or (by default) nowhere. */
  readonly context?: CastDefinition['context'];
  /** The declared cast that it is built on, if it is not one itself. */
  readonly cast?: Conversion;
}

/** Converts by writing a value's text form, and reading it as the other type. */
export const throughText: Callable = {
  volatility: 'stable',
  bind:
    ({ argumentTypes: [from], returnType, settings }) =>
    (value: unknown) =>
      returnType.parse(from.format(value, settings), settings),
};

/**
 * The conversion between two types, if there is one: a declared cast, one of each element, or one
 * through the text form. A domain counts as its base type, but then checks the result.
 */
export function findConversion(registry: Registry, source: Type, to: Type): Conversion | undefined {
  const from = actualTypeOf(source);
  if (to.base && !to.distinct) {
    const toBase = findConversion(registry, from, actualTypeOf(to));
    return toBase && inTurn(toBase, actualTypeOf(to), admission(to));
  }
  if (from.name === to.name || baseOf(from).name === to.name)
    return { context: 'implicit', call: (value: unknown) => value };
  const declared = registry.findCast(from, to) ?? registry.findCast(baseOf(from), to);
  if (declared) return declared;
  if (to.element) {
    const each = from.element && findConversion(registry, from.element, to.element);
    if (each) return byElement(each, actualTypeOf(from.element), to.element);
    // A list that is no array, such as an `oidvector`, may stand for one.
    const array = from.category === 'A' && !from.element ? from.parts?.[0]?.array : undefined;
    const listing = array && registry.findCast(from, array);
    const onward = array && listing && findConversion(registry, array, to);
    if (onward) return { ...inTurn(listing, array, onward), context: onward.context };
  }
  if (to.category !== 'S' && from.category !== 'S') return undefined;
  const isStable = [from, to].some(followsSettings) || holdsFloats(from);
  return {
    bind: throughText.bind,
    volatility: isStable ? 'stable' : 'immutable',
    context: to.category === 'S' ? 'assignment' : 'explicit',
  };
}

/** Whether a type's text form may change, with the time zone or the schema. */
function followsSettings({ category, kind, name, parts = [] }: Type): boolean {
  return (
    category === 'D' || kind === 'enum' || name.startsWith('reg') || parts.some(followsSettings)
  );
}

/** Floats are always read alike, but are written with as many digits as a setting says. */
function holdsFloats({ category, name, parts = [] }: Type): boolean {
  return category === 'G' || name.startsWith('float') || parts.some(holdsFloats);
}

/** Checks a value of a domain's base type. The text form is in the default settings, which lose nothing. */
function admission(domain: Type): Callable {
  return { call: domain.admit ?? ((value: unknown) => domain.parse(domain.format(value))) };
}

function inTurn(first: Conversion, middle: Type, second: Callable): Conversion {
  return {
    cast: first.cast ?? first,
    context: first.context,
    volatility: second.volatility ?? first.volatility,
    bind(site) {
      const start = bindFunction(first, { ...site, returnType: middle });
      const finish = bindFunction(second, { ...site, argumentTypes: [middle] });
      return (value: unknown) => {
        const between = start(value) ?? null;
        return between === null ? null : finish(between);
      };
    },
  };
}

function byElement(each: Conversion, from: Type, to: Type): Conversion {
  return {
    cast: each.cast ?? each,
    context: each.context,
    volatility: each.volatility,
    bind(site) {
      const call = bindFunction(each, { ...site, argumentTypes: [from], returnType: to });
      const convert = (item: unknown): unknown =>
        (item === null ? to.admit?.(null) : call(item)) ?? null;
      return (array: readonly unknown[]) =>
        buildArray(arrayElements(array).map(convert), arrayDimensions(array));
    },
  };
}
