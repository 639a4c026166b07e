import type { Type } from '../types/type';
import { anyarray, type TypeRef } from '../types/type-pattern';

/** For each kind of type that shares a class: its name, and the name and OID of its pattern. */
const SHARED: Readonly<Record<string, readonly [string, string, number]>> = {
  enum: ['enum_ops', 'anyenum', 3500],
  range: ['range_ops', 'anyrange', 3831],
  multirange: ['multirange_ops', 'anymultirange', 4537],
  composite: ['record_ops', 'record', 2249],
};

/**
 * Makes a method's `classFor` with PostgreSQL's names: `int4_ops` for `int4`, and one class each for
 * all arrays, enums, ranges, multiranges and row types. `make` gets the name and the type or pattern.
 */
export function offerClasses<Class>(
  make: (name: string, type: TypeRef) => Class,
): (type: Type) => Class {
  const byKind = new Map<string, Class>();
  const makeShared = (kind: string): Class => {
    if (kind === 'array') return make('array_ops', anyarray);
    const [className, name, oid] = SHARED[kind];
    const match = (type: Type): Record<string, Type> | undefined =>
      type.kind === kind ? { [name]: type } : undefined;
    return make(className, { name, oid, match });
  };
  return (type) => {
    const { kind } = type;
    if (kind !== 'array' && !Object.hasOwn(SHARED, kind)) return make(`${type.name}_ops`, type);
    if (!byKind.has(kind)) byKind.set(kind, makeShared(kind));
    return byKind.get(kind) as Class;
  };
}
