import { CoppiceError, SqlState, type Type } from '@coppice/core';

/** Whether a subscript of this type is a position in an array. */
export function isPosition({ name }: Type): boolean {
  return name === 'int4' || name === 'int2';
}

/** Checks the types of some subscripts, and returns what makes a path of their values. */
export function subscriptPath(
  types: readonly Type[],
): (subscripts: readonly unknown[]) => string[] {
  const stray = types.find((type) => !isPosition(type) && type.category !== 'S');
  if (!stray) return (subscripts) => subscripts.map(String);
  const message = `a jsonb subscript must be integer or text, not ${stray.name}`;
  throw new CoppiceError(SqlState.datatypeMismatch, message);
}
