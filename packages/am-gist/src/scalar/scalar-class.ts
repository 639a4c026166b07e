import { anyarray, type Type, type TypePattern, type TypeRef } from '@coppice/core';
import type { IndexColumn } from '@coppice/core/am';
import type { GistBatchHooks, GistClass, GistPlainHooks } from '../opclass';
import { SIDES } from './comparisons';
import { intervalHooks } from './interval-hooks';
import { ordinalHooks, type RestorableOrdinal } from './ordinal-hooks';

/** An ordinal has the bits to tell apart nearly all values that are at most this wide. */
const WIDEST_IN_LANES = 8;

/** The class of an ordered type: what PostgreSQL's `btree_gist` offers, for any such type. */
export function classFor(type: Type): GistClass | undefined {
  if (!type.compare) return undefined;
  if (type.kind === 'enum') return enumClass;
  if (type.element) return arrayClass;
  const opclass = orderClass(type.name, type);
  return type.difference ? { ...opclass, distances: ['<->'] } : opclass;
}

const anyenum: TypePattern = {
  name: 'anyenum',
  oid: 3500,
  match: (type) => (type.kind === 'enum' ? { anyenum: type } : undefined),
};

const enumClass = /* @__PURE__ */ orderClass('enum', anyenum);
const arrayClass = /* @__PURE__ */ orderClass('array', anyarray);

function orderClass(name: string, type: TypeRef): GistClass {
  return {
    name: `gist_${name}_ops`,
    description: `The order of ${type.name}.`,
    method: 'gist',
    type,
    default: true,
    operators: Object.keys(SIDES),
    bind,
  };
}

function bind({ type, collation }: IndexColumn): GistPlainHooks | GistBatchHooks {
  const { ordinal, width = Infinity } = type;
  return ordinal?.restore && width <= WIDEST_IN_LANES && !collation
    ? ordinalHooks(type, ordinal as RestorableOrdinal)
    : (intervalHooks(type, collation) as unknown as GistPlainHooks);
}
