import type { ColumnInfo, IndexInfo, OptionValues, TableInfo } from '@coppice/core';

/** `numeric(10,2)`, `text[]`. */
export function typeText({ type, modifier }: Pick<ColumnInfo, 'type' | 'modifier'>): string {
  const { name } = type.element ?? type;
  const items = modifier && (type.modifier?.format?.(modifier) ?? modifier);
  return `${name}${items ? `(${items.join(',')})` : ''}${type.element ? '[]' : ''}`;
}

export function optionsText(options: OptionValues): string {
  return Object.entries(options)
    .map(([name, value]) => `${name}=${String(value)}`)
    .join(', ');
}

/** `spgist (location quad_lnglat_ops)`, with what the index enforces. */
export function indexText(index: IndexInfo, table: TableInfo): string {
  const constraint = table.constraints.find(
    ({ kind, index: oid }) => oid === index.oid && kind !== 'references',
  );
  const isExclusion = constraint?.kind === 'exclude';
  const keys = index.keys.map(({ expression, opclass, options }, at) => {
    const name = expression.kind === 'column' ? expression.name : 'an expression';
    const given = optionsText(options);
    return isExclusion
      ? `${name} with ${constraint.operators?.[at]}`
      : `${name} ${opclass}${given && ` (${given})`}`;
  });
  const role = isExclusion
    ? 'exclude, '
    : constraint?.kind === 'primaryKey'
      ? 'primary key, '
      : index.unique
        ? 'unique, '
        : '';
  return `${role}${index.method} (${keys.join(', ')})${index.where ? ', partial' : ''}`;
}
