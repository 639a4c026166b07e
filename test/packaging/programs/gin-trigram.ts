import { gin } from '@coppice/am-gin';
import { hashIndex } from '@coppice/am-hash';
import { open, text } from '@coppice/core';
import { trigrams } from '@coppice/opclass-trigram';

const db = open('app.db', { plugins: [gin, hashIndex, trigrams] });
const towns = db.createTable('towns', { name: text });
towns.createIndex('by_part', { using: 'gin', on: 'name', opclass: 'gin_trgm_ops' });
towns.createIndex('by_name', { using: 'hash', on: 'name' });
towns.insertMany([{ name: 'Mannheim' }, { name: 'Weinheim' }]);
db.configure({ 'pg_trgm.similarity_threshold': 0.5 });

const found = towns.using('by_part').where('name', '%', 'Manheim').nearest('name', 'Manheim');
const exact = towns.using('by_name').where('name', '=', 'Weinheim').count();
export const result = { similar: found.all().map(({ name }) => name), exact, problems: db.check() };
db.close();
