import {
  anyarray,
  anyelement,
  anyRecord,
  anyType as any,
  standardFunctions,
  type TypeBindings,
  type TypePattern,
} from '@coppice/core';
import { anymultirange, anyrange } from '@coppice/types-range';

export { any, anyRecord };

/** Like `anyelement`, but not an array. */
export const anynonarray: TypePattern = {
  name: 'anynonarray',
  oid: 2776,
  match: (type) => (type.element ? undefined : { ...anyelement.match(type), anynonarray: type }),
};

/** The name in the `anycompatible` family for one in the `anyelement` family. */
function compatibleName(name: string): string {
  return name.replace(/^any(element)?/, 'anycompatible');
}

/** A pattern that matches what `model` does, once SQL has cast the arguments to a common type. */
function compatible(model: TypePattern, oid: number): TypePattern {
  return {
    name: compatibleName(model.name),
    oid,
    match(type): TypeBindings | undefined {
      const bound = model.match(type);
      const renamed = Object.entries(bound ?? {}).map(([name, to]) => [compatibleName(name), to]);
      return bound && Object.fromEntries(renamed);
    },
  };
}

/** Any type that the other arguments of its family can be cast to. Core's array functions bring it. */
export const anycompatible: TypePattern = /* @__PURE__ */ standardPattern('anycompatible');

/** The pattern of the array that a VARIADIC parameter of this pattern gathers. */
export function arrayPatternOf(element: TypePattern): TypePattern {
  if (element.name === anyelement.name) return anyarray;
  return element.name === anycompatible.name ? standardPattern('anycompatiblearray') : any;
}

function standardPattern(wanted: string): TypePattern {
  return standardFunctions.patterns?.find(({ name }) => name === wanted) as TypePattern;
}

/** The patterns that SQL adds to those of core and the type packages. */
export function sqlPatterns(): TypePattern[] {
  return [
    any,
    anyRecord,
    anynonarray,
    compatible(anynonarray, 5079),
    compatible(anyrange, 5080),
    compatible(anymultirange, 4538),
  ];
}

/** Whether a pattern belongs to the `anycompatible` family. */
export function isCompatiblePattern({ name }: TypePattern): boolean {
  return name.startsWith('anycompatible');
}

/** Whether a pattern binds nothing, so that each argument keeps a type of its own. */
export function isFreePattern({ name }: TypePattern): boolean {
  return name === 'any' || name === 'record';
}
