import {
  CoppiceError,
  float4,
  float8,
  int2,
  int4,
  int8,
  SqlState,
  type OperatorDefinition,
  type Type,
  type TypePattern,
} from '@coppice/core';

/** How far apart two values of a type that has `difference` are, as a nearest-first scan gives it. */
export function distanceOf(type: Type): (a: unknown, b: unknown) => number {
  const distance = (a: unknown, b: unknown): number => Math.abs(type.difference?.(a, b) as number);
  return type.name === float4.name ? (a, b) => Math.fround(distance(a, b)) : distance;
}

/** Any type that has an order and a `difference`. */
export const anymeasure: TypePattern = {
  name: 'anymeasure',
  match: (type) => (type.compare && type.difference ? { anymeasure: type } : undefined),
};

/** The `<->` operators. Numbers give their own type, and the rest a `float8`, unless they bring
 * their own, as dates and times do. */
export function distanceOperators(): OperatorDefinition[] {
  const between = (type: Type, call: (a: never, b: never) => unknown): OperatorDefinition => ({
    name: '<->',
    description: 'The distance between two values.',
    left: type,
    right: type,
    returns: type,
    function: `${type.name}_dist`,
    commutator: '<->',
    call,
    measure: distanceOf(type),
  });
  const ofIntegers = (type: Type): OperatorDefinition =>
    between(type, (a, b) => type.input(a > b ? a - b : b - a));
  const ofFloats = (type: Type, measure = distanceOf(type)): OperatorDefinition =>
    between(type, (a, b) => {
      const distance = measure(a, b);
      if (distance !== Infinity || !Number.isFinite(a) || !Number.isFinite(b)) return distance;
      throw new CoppiceError(SqlState.numericOutOfRange, 'value out of range: overflow');
    });
  return [
    ...[int2, int4, int8].map(ofIntegers),
    ...[float4, float8].map((type) => ofFloats(type)),
    {
      name: '<->',
      description: 'The distance between two values, in the unit of their difference.',
      left: anymeasure,
      right: anymeasure,
      returns: float8,
      function: 'scalar_dist',
      commutator: '<->',
      bind: ({ argumentTypes }) => distanceOf(argumentTypes[0]),
    },
  ];
}
