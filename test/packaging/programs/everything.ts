import {
  createSession,
  defineEnum,
  definePlugin,
  int4range,
  loadParser,
  open,
  point,
  text,
  type Point,
} from 'coppice';
import { PAGE_SIZE } from 'coppice/am';
import { checkType } from 'coppice/testkit';

const size = defineEnum('size', ['small', 'large']);
const db = open('app.db', { plugins: [definePlugin({ name: 'mine', types: [size] })] });
const woods = db.createTable('woods', { name: text, at: point, ages: int4range, size });
woods.createIndex('by_name', { on: 'name', unique: true });
woods.createIndex('by_place', { using: 'spgist', on: 'at' });
woods.createIndex('by_age', { using: 'gist', on: 'ages' });
woods.insert({ name: 'Hazel', at: { x: 1, y: 2 }, ages: '[5,20]', size: 'small' });
woods.insert({ name: 'Oak', at: { x: 8, y: 9 }, ages: '[90,400]', size: 'large' });
checkType({ type: size, values: ['small', 'large'] });

const nearest: Point | undefined = woods.nearest('at', { x: 7, y: 7 }).first()?.at;
const found = {
  nearest,
  young: woods.using('by_age').where('ages', '&&', '[0,10)').first()?.name,
  inCatalog: db.table('pg_class').where('relname', '=', 'woods').count(),
  pageSize: PAGE_SIZE,
  problems: db.check(),
};

export const result = loadParser().then(() => {
  const { rows } = createSession(db).query('SELECT name FROM woods WHERE ages @> 100');
  db.close();
  return { ...found, old: rows };
});
