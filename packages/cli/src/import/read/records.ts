/** A JSON value other than a string, in the text form of its type. */
export interface Literal {
  readonly kind: 'number' | 'bool' | 'json' | 'place';
  readonly text: string;
}

export type Cell = string | Literal | null;

/** One row of a file. */
export interface FileRecord {
  /** The line on which it starts. */
  readonly line: number;
  /** Its position in a JSON list, which may all be on one line. */
  readonly item?: number;
  /** Its cells, by field. Those missing at the end are NULL. */
  readonly cells: readonly (Cell | undefined)[];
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
  /** Reads the whole file from its start. */
  read(take: (record: FileRecord) => void): void;
}

export function textOf(cell: string | Literal): string {
  return typeof cell === 'string' ? cell : cell.text;
}

export function placeOf({ line, item }: Pick<FileRecord, 'line' | 'item'>): string {
  return item === undefined ? `line ${line}` : `line ${line} (item ${item})`;
}
