import { gin } from '@coppice/am-gin';
import { open } from '@coppice/core';
import { jsonb, jsonbs } from '@coppice/types-json';
import { inet, networks } from '@coppice/types-net';

const db = open('app.db', { plugins: [gin, jsonbs, networks] });
const visits = db.createTable('visits', { from: inet, doc: jsonb.of<{ page: number }>() });
visits.createIndex('by_doc', { using: 'gin', on: 'doc' });
visits.insertMany(
  Array.from({ length: 200 }, (_, page) => ({ from: `10.0.0.${page}`, doc: { page } })),
);

const found = visits.using('by_doc').where('doc', '@>', { page: 7 }).where('from', '<<', '10/8');
const pages: number[] = found.all().map(({ doc }) => doc.page);
export const result = { pages, problems: db.check() };
db.close();
