import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { bindFunction } from '../../contracts/plugin/function';
import type { Registry } from '../../contracts/plugin/registry';
import { mapArray } from '../../contracts/types/array/array-shape';
import type { Settings } from '../../contracts/types/settings';
import { actualTypeOf, baseOf, type Type } from '../../contracts/types/type';

/** Converts a value that is not NULL: by a declared cast, by element, or through the text form. */
export function converter(
  from: Type,
  to: Type,
  registry: Registry,
  settings: Settings,
): (value: unknown) => unknown {
  const source = baseOf(from);
  if ([from, actualTypeOf(from), source].some(({ name }) => name === to.name))
    return (value) => value;
  if (to.base && !to.distinct) {
    // A domain checks its values as it reads them.
    const toBase = converter(from, to.base, registry, settings);
    return (value) => to.parse(to.format(toBase(value), settings), settings);
  }
  const cast = registry.findCast(source, to);
  if (cast) return bindFunction(cast, { argumentTypes: [source], returnType: to, settings });
  if (source.element && to.element) {
    const convert = converter(source.element, to.element, registry, settings);
    return (value) => mapArray(value as unknown[], convert);
  }
  // Between integers the text form is exact, so identity columns need no plugin for their casts.
  const areNumbers = source.category === 'N' && to.category === 'N';
  if (areNumbers || source.category === 'S' || to.category === 'S') {
    return (value) => to.parse(source.format(value, settings), settings);
  }
  throw new CoppiceError(SqlState.cannotCoerce, `cannot cast type ${from.name} to ${to.name}`);
}
