import { type Database, type Table, type Type } from '@coppice/core';
import { baseOf } from '@coppice/core/authoring';
import { geometry, type GeometryValue } from '@coppice/types-geometry';
import { Failure } from '../terminal/errors';
import type { GridColumn, TextRow } from './grid';

export interface ResultColumn {
  readonly name: string;
  readonly type: Type;
  readonly comment?: string;
}

/** Rows whose values are in their text forms. They can be read once. */
export interface ResultSet {
  readonly columns: readonly ResultColumn[];
  readonly rows: Iterable<TextRow>;
}

/** A table by the name that the user typed. A wrong one lists those that there are. */
export function tableNamed(db: Database, name: string): Table {
  const table = db.findTable(name) ?? db.findTable(name.toLowerCase());
  if (table) return table;
  const names = db.tables().map((one) => one.name);
  throw new Failure(
    `${db.name} has no table "${name}"`,
    names.length > 0 ? `Its tables are ${names.join(', ')}.` : 'It has no tables yet.',
  );
}

/** A value as text. A shape is GeoJSON where that can say its SRID, as EWKB holds less of it. */
export function wholeText(db: Database, type: Type, value: unknown): string {
  const isGeoJson = isShape({ type }) && (value as GeometryValue).srid !== 0;
  return isGeoJson
    ? JSON.stringify(geometry.present?.(value as GeometryValue))
    : type.format(value, db.settings);
}

export function textRow(
  db: Database,
  columns: readonly ResultColumn[],
  values: readonly unknown[],
  format = wholeText,
): TextRow {
  return columns.map(({ type }, at) => (values[at] === null ? null : format(db, type, values[at])));
}

/** All of a table, in the order of its row ids. */
export function wholeTable(db: Database, table: Table, format = wholeText): ResultSet {
  const { columns } = table.info;
  function* rows(): Generator<TextRow> {
    const cursor = table.relation.prepare({ using: null }).run([]);
    try {
      while (cursor.next()) yield textRow(db, columns, cursor.values, format);
    } finally {
      cursor.close();
    }
  }
  return { columns, rows: rows() };
}

/** Whether a column holds our `geometry`, and not another plugin's type of that name. */
export function isShape({ type }: Pick<ResultColumn, 'type'>): boolean {
  return baseOf(type) === geometry;
}

export function isNumeric(type: Type): boolean {
  return /^(int[248]|float[48]|numeric|oid)$/.test(baseOf(type).name);
}

export function gridColumns(columns: readonly ResultColumn[]): GridColumn[] {
  return columns.map(({ name, type }) => ({ name, isNumeric: isNumeric(type) }));
}
