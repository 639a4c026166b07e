import { hookError } from '../am/hook-error';
import { invalidArgument } from '../base/arguments';
import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { emptyRow, positionOf, type Source } from './source';

/** A row as programs see it. */
export type RowObject = Record<string, unknown>;

/** Turns some of a row's values into the object that programs see. */
export class RowPresenter {
  private readonly names: readonly string[];
  /** Copying it gives each row its final shape at once, and makes `__proto__` an own property. */
  private readonly template: RowObject;
  private readonly presents: readonly (((value: unknown) => unknown) | undefined)[];

  constructor(
    source: Source,
    private readonly positions: readonly number[] = source.columns.map((_, at) => at),
  ) {
    const columns = positions.map((position) => source.columns[position]);
    this.template = Object.fromEntries(columns.map(({ name }) => [name, null]));
    this.names = columns.map(({ name }) => name);
    this.presents = columns.map(
      ({ type }) =>
        type.present && source.host.guard.wrap(`type "${type.name}"`, 'present', type.present),
    );
  }

  present(values: readonly unknown[]): RowObject {
    const { names, positions, presents } = this;
    const row = { ...this.template };
    for (let at = 0; at < names.length; at++) {
      const value = values[positions[at]];
      const present = presents[at];
      row[names[at]] = present === undefined || value === null ? value : present(value);
    }
    return row;
  }
}

/** The values that a program's object gives, checked and copied; `undefined` where it has none. */
export function valuesOf(source: Source, row: unknown): unknown[] {
  if (typeof row !== 'object' || row === null || Array.isArray(row)) {
    throw invalidArgument(`a row of table "${source.name}"`, 'an object', row);
  }
  const { columns } = source;
  const values = emptyRow(source);
  let position = -1;
  let given = 0;
  for (const name in row) {
    const input = (row as RowObject)[name];
    if (input === undefined) continue;
    // Members mostly come in the order of the columns.
    if (++position >= columns.length || columns[position].name !== name)
      position = positionOf(source, name);
    values[position] = inputValue(source, position, input);
    given++;
  }
  // An instance of a class may hold the other columns behind getters.
  if (given < columns.length && Object.getPrototypeOf(row) !== Object.prototype) {
    if (given === 0) refuseOpaque(source, row);
    columns.forEach(({ name }, at) => {
      const input = name in Object.prototype ? undefined : (row as RowObject)[name];
      if (values[at] === undefined && input !== undefined)
        values[at] = inputValue(source, at, input);
    });
  }
  return values;
}

/** A Map or a promise shows no members, and would pass for an empty row. */
function refuseOpaque(source: Source, row: object): void {
  const kind = Object.prototype.toString.call(row).slice('[object '.length, -1);
  if (kind !== 'Map' && kind !== 'Promise') return;
  const message = `a row of table "${source.name}" must be an object of values, not a ${kind}`;
  throw new CoppiceError(SqlState.invalidParameterValue, message);
}

/** The value of a program's input for a column. */
export function inputValue(source: Source, position: number, input: unknown): unknown {
  if (input === null) return null;
  const { name, type } = source.columns[position];
  const { guard } = source.host;
  // A domain's checks may run SQL, which does use the database.
  const fence = type.kind === 'base' ? 1 : 0;
  guard.depth += fence;
  try {
    const value = type.input(input, source.settings);
    if (value === undefined || value === null) throw new Error('it returned no value');
    return value;
  } catch (cause) {
    const hook = typeof input === 'string' ? 'parse' : 'from';
    throw inColumn(source.name, name, hookError(`type "${type.name}"`, hook, cause));
  } finally {
    guard.depth -= fence;
  }
}

/** An error about a value, reworded to say where the value was to go. */
export function inColumn(table: string, column: string, error: CoppiceError): CoppiceError {
  const { code, message, detail, hint, hook, cause } = error;
  const placed = `${message} (column "${column}" of table "${table}")`;
  return new CoppiceError(code, placed, { detail, hint, hook, cause, table, column });
}
