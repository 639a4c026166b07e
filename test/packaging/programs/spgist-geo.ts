import { spgist } from '@coppice/am-spgist';
import { open } from '@coppice/core';
import { geo, point, type Point } from '@coppice/types-geo';

const db = open('app.db', { plugins: [geo, spgist] });
const grid = db.createTable('grid', { at: point });
grid.insertMany(
  Array.from({ length: 10_000 }, (_, n) => ({ at: { x: n % 100, y: Math.floor(n / 100) } })),
);
grid.createIndex('grid_at', { using: 'spgist', on: 'at' });

const query = grid.nearest('at', { x: 7.2, y: 8 }).limit(2);
const nearest: Point[] = query.all().map(({ at }) => at);
export const result = {
  nearest,
  inWindow: grid.where('at', '<@', { minX: 1, minY: 1, maxX: 4, maxY: 3 }).count(),
  method: query.explain().method,
  problems: db.check(),
};
db.close();
