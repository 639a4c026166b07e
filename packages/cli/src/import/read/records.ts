import { show } from '@coppice/core/authoring';

/** A JSON value other than a string, in the text form of its type. */
export interface Literal {
  /** A `place` or `shape` is a feature's geometry. A nested one stands anywhere else. */
  readonly kind: 'number' | 'bool' | 'json' | 'place' | 'shape' | 'nestedPoint' | 'nestedShape';
  readonly text: string;
  /** For a shape, the system that its file says it is in. */
  readonly srid?: number;
}

export type Cell = string | Literal | null;

/** Where a row is in its file. */
export interface Place {
  /** The line on which it starts. */
  readonly line: number;
  /** Its position in a JSON list, which may all be on one line. */
  readonly item?: number;
}

/** A cell to show the user. */
export interface Witness extends Place {
  readonly text: string;
}

/** One row of a file. */
export interface FileRecord extends Place {
  /** Its cells, by field. Those missing at the end are NULL. */
  readonly cells: readonly (Cell | undefined)[];
  /** The cells that the reader has trimmed or otherwise tidied, as they were written. */
  readonly untidy?: readonly (string | undefined)[];
  /** It as the file has it, for setting aside. */
  readonly source: string | (() => string);
  /** Why it cannot be read. */
  readonly fault?: string;
}

/** A file of any format, as fields and records. */
export interface RecordReader {
  /** The names of the fields as the file spells them. In JSON, reading adds to them. */
  readonly fields: readonly string[];
  /** What separates the cells; `undefined` in JSON, where a quoted number is text. */
  readonly delimiter?: string;
  /** What a file of such records starts with. */
  readonly heading: string;
  /** For each field, where in a GeoJSON feature it was. */
  readonly origins?: readonly (string | undefined)[];
  /** After a reading: whether it has started on other fields, so that the file must be read anew. */
  reconsider?(): boolean;
  /** Reads the whole file from its start. */
  read(take: (record: FileRecord) => void): void;
}

export function textOf(cell: string | Literal): string {
  return typeof cell === 'string' ? cell : cell.text;
}

export function sourceOf({ source }: FileRecord): string {
  return typeof source === 'string' ? source : source();
}

export function cited(cell: Witness): string {
  return `${show(cell.text)} on ${placeOf(cell)}`;
}

export function placeOf({ line, item }: Place): string {
  return item === undefined ? `line ${line}` : `line ${line} (item ${item})`;
}
