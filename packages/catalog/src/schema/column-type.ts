import type { Type } from '@coppice/core';

/** Types that only describe PostgreSQL's internals. Their values are kept as text. */
const INTERNAL =
  /^(aclitem|anyarray|tid|pg_(node_tree|ndistinct|dependencies|mcv_list|lsn|statistic|snapshot))$/;

/** Types that Coppice knows under another name, most of them from the days of POSTGRES. */
const RENAMED: readonly (readonly [RegExp, string])[] = [
  [/^char(2|4|8|16)$/, 'name'],
  [/^int28$/, 'int2vector'],
  [/^oid8$/, 'oidvector'],
  [/^(cid|reg(oper|operator|procedure|role|namespace|collation|config|dictionary))$/, 'oid'],
];

/** The type that stores a catalog column. `_int4` and `int4[]` both name an array type. */
export function columnType(
  name: string,
  find: (name: string) => Type | undefined,
): Type | undefined {
  const scalar = (wanted: string): Type | undefined => {
    if (INTERNAL.test(wanted)) return find('text');
    return find(wanted) ?? find(RENAMED.find(([old]) => old.test(wanted))?.[1] ?? wanted);
  };
  if (name.endsWith('[]')) return scalar(name.slice(0, -2))?.array;
  return scalar(name) ?? (name.startsWith('_') ? scalar(name.slice(1))?.array : undefined);
}

/** Whether PostgreSQL stores a column at a fixed width. */
export function isFixedWidth(name: string, type: Type | undefined): boolean {
  return type?.width !== undefined || type?.name === 'name' || name === 'pg_lsn' || name === 'tid';
}
