import { hookError } from '../contracts/am/hook-error';
import { invalidArgument } from '../base/arguments';
import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { HookGuard } from '../contracts/plugin/hook-guard';
import type { Type } from '../contracts/types/type';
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

/** Turns the objects that programs give into the values of rows. */
export class RowReader {
  /** Each has what it needs of its type at hand: types differ in shape, which makes them slow. */
  private readonly columns: readonly (Pick<Type, 'input'> & {
    readonly name: string;
    readonly type: Type;
    /** 0 if it may use the database, as a domain's checks may through SQL. */
    readonly fence: number;
  })[];
  private readonly guard: HookGuard;

  constructor(private readonly source: Source) {
    this.guard = source.host.guard;
    this.columns = source.columns.map(({ name, type }) => {
      return { name, type, input: type.input, fence: type.kind === 'base' ? 1 : 0 };
    });
  }

  /** The values that an object gives, checked and copied; `undefined` where it has none. */
  read(row: unknown): unknown[] {
    const { source, columns } = this;
    if (typeof row !== 'object' || row === null || Array.isArray(row)) {
      throw invalidArgument(`a row of table "${source.name}"`, 'an object', row);
    }
    const values = emptyRow(source);
    let position = -1;
    let given = 0;
    for (const name in row) {
      const input = (row as RowObject)[name];
      if (input === undefined) continue;
      // Members mostly come in the order of the columns.
      if (++position >= columns.length || columns[position].name !== name)
        position = positionOf(source, name);
      values[position] = this.valueFor(position, input);
      given++;
    }
    if (given < columns.length && Object.getPrototypeOf(row) !== Object.prototype) {
      if (given === 0) refuseOpaque(source, row);
      this.readGetters(row as RowObject, values);
    }
    return values;
  }

  /** An instance of a class may hold the other columns behind getters. */
  private readGetters(row: RowObject, values: unknown[]): void {
    this.columns.forEach(({ name }, at) => {
      const input = name in Object.prototype ? undefined : row[name];
      if (values[at] === undefined && input !== undefined) values[at] = this.valueFor(at, input);
    });
  }

  private valueFor(position: number, given: unknown): unknown {
    if (given === null) return null;
    const { source, guard } = this;
    const { name, type, input, fence } = this.columns[position];
    guard.depth += fence;
    try {
      const value = input.call(type, given, source.settings);
      if (value === undefined || value === null) throw new Error('it returned no value');
      return value;
    } catch (cause) {
      const hook = typeof given === 'string' ? 'parse' : 'from';
      throw inColumn(source.name, name, hookError(`type "${type.name}"`, hook, cause));
    } finally {
      guard.depth -= fence;
    }
  }
}

/** A Map or a promise shows no members, and would pass for an empty row. */
function refuseOpaque(source: Source, row: object): void {
  const kind = Object.prototype.toString.call(row).slice('[object '.length, -1);
  if (kind !== 'Map' && kind !== 'Promise') return;
  const message = `a row of table "${source.name}" must be an object of values, not a ${kind}`;
  throw new CoppiceError(SqlState.invalidParameterValue, message);
}

/** An error about a value, reworded to say where the value was to go. */
export function inColumn(table: string, column: string, error: CoppiceError): CoppiceError {
  const { code, message, detail, hint, hook, cause } = error;
  const placed = `${message} (column "${column}" of table "${table}")`;
  return new CoppiceError(code, placed, { detail, hint, hook, cause, table, column });
}
