import { baseOf, type Type } from './type';

/** The types that pattern names stand for in one call. */
export type TypeBindings = Readonly<Record<string, Type>>;

/** Stands for a family of types in a signature, as PostgreSQL's `anyarray` does. */
export interface TypePattern {
  /** Its name, such as `anyrange`. */
  readonly name: string;
  /** PostgreSQL's OID, for a pattern that PostgreSQL has. */
  readonly oid?: number;
  /**
   * What this and related patterns stand for when it matches `type`, or `undefined` if it does
   * not. All the patterns of one call must agree: `anyarray` on `int4[]` binds `anyelement` to
   * `int4`.
   */
  match(type: Type): TypeBindings | undefined;
}

/** A type or a pattern, in a signature. */
export type TypeRef = Type | TypePattern;

/** Whether a signature holds a pattern here, rather than one type. */
export function isPattern(ref: TypeRef): ref is TypePattern {
  return 'match' in ref;
}

/** Any type; the same one wherever it stands in a signature. */
export const anyelement: TypePattern = {
  name: 'anyelement',
  oid: 2283,
  match: (type): TypeBindings =>
    type.element ? { anyelement: type } : { anyelement: type, anyarray: type.array },
};

/** Any array type; that of {@link anyelement}. */
export const anyarray: TypePattern = {
  name: 'anyarray',
  oid: 2277,
  match: (type) => (type.element ? { anyarray: type, anyelement: type.element } : undefined),
};

/** PostgreSQL's `"any"`: any type, with no tie to the other arguments. */
export const anyType: TypePattern = { name: 'any', oid: 2276, match: () => ({}) };

/** PostgreSQL's `record`: any row type, with no tie to the other arguments. */
export const anyRecord: TypePattern = {
  name: 'record',
  oid: 2249,
  match: (type) => (baseOf(type).fields ? {} : undefined),
};

/**
 * Matches argument types against a signature, with no casts beyond that of a domain to its base.
 * Returns what its patterns stand for, or `undefined` if the types do not fit.
 */
export function matchSignature(
  signature: readonly TypeRef[],
  types: readonly Type[],
): TypeBindings | undefined {
  if (signature.length !== types.length) return undefined;
  const bindings: Record<string, Type> = {};
  for (const [position, ref] of signature.entries()) {
    const type = types[position];
    if (!isPattern(ref)) {
      if (ref.name !== type.name && ref.name !== baseOf(type).name) return undefined;
      continue;
    }
    const matched = ref.match(type) ?? ref.match(baseOf(type));
    if (!matched) return undefined;
    for (const [name, bound] of Object.entries(matched)) {
      bindings[name] ??= bound;
      if (baseOf(bindings[name]).name !== baseOf(bound).name) return undefined;
    }
  }
  return bindings;
}
