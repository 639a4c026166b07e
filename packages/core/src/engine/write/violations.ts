import { CoppiceError, type ErrorFields } from '../../base/error';
import { RowPresenter } from '../../tables/row-shape';
import type { StoredTable } from '../../tables/stored-table';
import type { Type } from '../../contracts/types/type';

const LONGEST_SHOWN = 200;

/** The error for a row that a constraint refuses. It carries the row. */
export function violation(
  code: string,
  message: string,
  table: StoredTable,
  values: readonly unknown[],
  fields: ErrorFields,
): CoppiceError {
  const row = new RowPresenter(table).present(values);
  const types = table.columns.map((column) => column.type);
  const detail = fields.detail ?? `The row holds ${showValues(table, types, values)}.`;
  return new CoppiceError(code, message, { ...fields, detail, table: table.name, row });
}

/** Values in their text forms, as in `(12, null)`. */
export function showValues(
  table: StoredTable,
  types: readonly Type[],
  values: readonly unknown[],
): string {
  const shown = types.map((type, at) => {
    const format = table.host.guard.wrap(`type "${type.name}"`, 'format', (value) =>
      String(type.format(value, table.settings)),
    );
    const text = values[at] === null ? 'null' : format(values[at]);
    return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  });
  return `(${shown.join(', ')})`;
}
