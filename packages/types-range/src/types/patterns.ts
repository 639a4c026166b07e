import { anyelement, type Type, type TypeBindings, type TypePattern } from '@coppice/core';
import { baseOf } from '@coppice/core/authoring';
import type { RangeRules } from '../algebra/bounds';
import { only, type Shape } from '../algebra/relations';

/** What range and multirange types have in common, at run time. */
interface SetType extends Type {
  readonly rules: RangeRules;
  readonly range?: Type;
  readonly multirange?: Type;
}

function family(name: string, kind: string, oid: number): TypePattern {
  return {
    name,
    oid,
    match(type): TypeBindings | undefined {
      if (type.kind !== kind) return undefined;
      const { rules, range = type, multirange = type } = type as SetType;
      return { ...anyelement.match(rules.subtype), anyrange: range, anymultirange: multirange };
    },
  };
}

/** Any range type. It binds `anyelement` to the subtype, and {@link anymultirange} too. */
export const anyrange: TypePattern = /* @__PURE__ */ family('anyrange', 'range', 3831);

/** Any multirange type. It binds `anyelement` to the subtype, and {@link anyrange} too. */
export const anymultirange: TypePattern = /* @__PURE__ */ family(
  'anymultirange',
  'multirange',
  4537,
);

/** The rules of a range or multirange type, or of a domain over one. */
export function rulesOf(type: Type): RangeRules {
  return (baseOf(type) as SetType).rules;
}

/** Whether an operand of this type is one value for these rules, rather than a set of them. */
export function isElementType(rules: RangeRules, type: Type): boolean {
  return baseOf(type).name === baseOf(rules.subtype).name;
}

/** Turns operands of a type into ranges and multiranges: one value becomes a range. */
export function shapeReader(rules: RangeRules, type: Type): (operand: unknown) => Shape {
  return isElementType(rules, type) ? only : (operand) => operand as Shape;
}
