import { isCoppiceError, type Table } from '@coppice/core';
import { geometry, toWkt, type GeometryValue } from '@coppice/types-geometry';

const LONGEST_SHOWN = 60;

export function isShapeText(text: string): boolean {
  try {
    geometry.parse(text);
    return true;
  } catch (error) {
    if (isCoppiceError(error)) return false;
    throw error;
  }
}

/** The start of a shape's WKT, for people to read. */
export function briefShape(text: string | null): string | null {
  const wkt = text && toWkt(text).replace(/^SRID=4326;/, '');
  return wkt && wkt.length > LONGEST_SHOWN ? `${wkt.slice(0, LONGEST_SHOWN - 1)}…` : wkt;
}

/** The shapes in a column that are neither NULL nor empty, by rising row id. */
export function* shapesIn(table: Table, column: string): Generator<GeometryValue> {
  const at = table.info.columns.findIndex(({ name }) => name === column);
  const cursor = table.relation.prepare({ using: null, columns: [column] }).run([]);
  try {
    while (cursor.next()) {
      const shape = cursor.values[at] as GeometryValue | null;
      if (shape !== null && shape.minX <= shape.maxX) yield shape;
    }
  } finally {
    cursor.close();
  }
}

/** Whether a shape is in longitudes and latitudes: its SRID is 4326 or unknown, and it is in range. */
export function isInDegrees({ srid, minX, minY, maxX, maxY }: GeometryValue): boolean {
  const isInRange = Math.max(-minY, maxY) <= 90 + 1e-9 && Math.max(-minX, maxX) <= 360;
  return (srid === 4326 || srid === 0) && isInRange;
}
