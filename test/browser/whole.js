import { geometry, inet, jsonb, open, point, text } from 'coppice';

const places = open(':memory:').createTable('places', { at: point });
places.createIndex('places_at', { using: 'spgist', on: 'at' });
places.insertMany([{ at: '(9,9)' }, { at: '(3,4)' }]);

export const nearest = places.nearest('at', '(0,0)').first().at;

const visits = open(':memory:').createTable('visits', { from: inet, doc: jsonb });
visits.insertMany([1, 2].map((page) => ({ from: `10.0.0.${page}`, doc: { page } })));

export const visit = visits.where('doc', '@@', '$.page > 1').where('from', '<<', '10/8').all();

const towns = open(':memory:').createTable('towns', { name: text });
towns.createIndex('by_part', { using: 'gin', on: 'name', opclass: 'gin_trgm_ops' });
towns.createIndex('by_name', { using: 'hash', on: 'name' });
towns.insertMany([{ name: 'Oslo' }, { name: 'Mannheim' }]);

export const townIds = [
  towns.using('by_part').where('name', 'ilike', '%HEIM').ids(),
  towns.using('by_name').where('name', '=', 'Oslo').ids(),
];

const zones = open(':memory:').createTable('zones', { shape: geometry });
zones.insert({ shape: 'POLYGON((0 0,2 0,0 2,0 0))' });

export const held = [1, 1.01].map((lng) => zones.where('shape', '@>', { lng, lat: 1 }).count());
