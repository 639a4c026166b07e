import type { TypeBindings, TypePattern } from '../../contracts/types/type-pattern';

/** Like `anyelement`, but SQL first casts the arguments of this family to a common type. */
export const anycompatible: TypePattern = {
  name: 'anycompatible',
  oid: 5077,
  match: (type): TypeBindings =>
    type.element
      ? { anycompatible: type }
      : { anycompatible: type, anycompatiblearray: type.array },
};

/** An array of {@link anycompatible}. */
export const anycompatiblearray: TypePattern = {
  name: 'anycompatiblearray',
  oid: 5078,
  match: (type) => type.element && { anycompatiblearray: type, anycompatible: type.element },
};
