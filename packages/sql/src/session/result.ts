import type { Settings, Type } from '@coppice/core';
import type { Outcome } from '../ddl/statement';
import type { Row } from '../execute/frame';

/** A row by column name, with values as the typed API gives them. Of two columns of one name, the last counts. */
export type ResultRow = Record<string, unknown>;

/** A column of a result. */
export interface ResultColumn {
  /** Its name. */
  readonly name: string;
  /** Its type. */
  readonly type: Type;
}

/** What a statement did. */
export interface Result<Shape = ResultRow> {
  /** What kind of statement it was, such as `SELECT` or `CREATE TABLE`. */
  readonly command: string;
  /** PostgreSQL's command tag, such as `INSERT 0 3`. */
  readonly tag: string;
  /** How many rows it gave or changed. */
  readonly rowCount: number;
  /** Whether it gives rows, if perhaps none, as a SELECT does and a plain INSERT does not. */
  readonly returnsRows: boolean;
  /** Its columns. */
  readonly columns: readonly ResultColumn[];
  /** Its rows. */
  readonly rows: Shape[];
  /** What it had to say that was not an error. */
  readonly notices: readonly string[];
  /** Its rows as arrays of values. */
  arrays(): unknown[][];
  /** Its rows as PostgreSQL's text forms, under the settings as they are now. */
  texts(): (string | null)[][];
}

/** The rows of a query, read as they are asked for. They can be read once, in one of the three forms. */
export interface RowStream<Shape = ResultRow> extends Iterable<Shape> {
  /** Its columns. */
  readonly columns: readonly ResultColumn[];
  /** Its rows as arrays of values. */
  arrays(): Iterable<unknown[]>;
  /** Its rows as PostgreSQL's text forms, or with each value but NULL as `format` writes it. */
  texts(format?: (type: Type, value: unknown) => string): Iterable<(string | null)[]>;
}

/** The three forms of the rows with some columns. */
export class RowForms {
  private readonly names: readonly string[];
  private readonly presenters: readonly Type['present'][];
  /** Copying this gives every row one shape, and makes even `__proto__` an own property. */
  private readonly blank: ResultRow;

  constructor(
    readonly columns: readonly ResultColumn[],
    private readonly settings: Settings,
  ) {
    this.names = columns.map(({ name }) => name);
    this.presenters = columns.map(({ type }) => type.present);
    this.blank = Object.fromEntries(this.names.map((name) => [name, null]));
  }

  readonly toObject = (row: Row): ResultRow => {
    const object = { ...this.blank };
    for (let at = 0; at < this.names.length; at++)
      object[this.names[at]] = this.present(row[at], at);
    return object;
  };

  readonly toArray = (row: Row): unknown[] => row.map((value, at) => this.present(value, at));

  readonly toTexts = (row: Row): (string | null)[] =>
    this.columns.map(({ type }, at) =>
      row[at] === null ? null : type.format(row[at], this.settings),
    );

  private present(value: unknown, at: number): unknown {
    const presenter = this.presenters[at];
    return presenter && value !== null ? presenter(value) : value;
  }
}

/** The result of a statement that has run to its end. */
export function toResult(
  { command, count, columns, rows = [] }: Outcome,
  forms: RowForms,
  notices: readonly string[],
): Result {
  return {
    command,
    tag: count === undefined ? command : `${command}${command === 'INSERT' ? ' 0' : ''} ${count}`,
    rowCount: count ?? rows.length,
    returnsRows: columns !== undefined,
    columns: forms.columns,
    rows: rows.map(forms.toObject),
    notices,
    arrays: () => rows.map(forms.toArray),
    texts: () => rows.map(forms.toTexts),
  };
}

/** Rows as a stream. */
export function toStream(rows: Iterable<Row>, forms: RowForms): RowStream {
  function* each<Form>(convert: (row: Row) => Form): Generator<Form> {
    for (const row of rows) yield convert(row);
  }
  return {
    columns: forms.columns,
    [Symbol.iterator]: () => each(forms.toObject),
    arrays: () => each(forms.toArray),
    texts: (format) =>
      each(
        format
          ? (row) =>
              forms.columns.map(({ type }, at) => (row[at] === null ? null : format(type, row[at])))
          : forms.toTexts,
      ),
  };
}
