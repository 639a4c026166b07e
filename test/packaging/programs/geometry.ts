import { gist } from '@coppice/am-gist';
import { open, text } from '@coppice/core';
import { geometries, geometry, type Geometry } from '@coppice/types-geometry';

const db = open(':memory:', { plugins: [gist, geometries] });
const zones = db.createTable('zones', { name: text, shape: geometry });
zones.createIndex('zones_shape', { using: 'gist', on: 'shape' });
zones.insert({ name: 'west', shape: 'POLYGON((0 0,2 0,0 2,0 0))' });
zones.insert({ name: 'east', shape: 'POLYGON((2 0,2 2,0 2,2 0))' });

const rows = zones.where('shape', '@>', { lng: 1.01, lat: 1 }).all();
const kinds: Geometry['type'][] = rows.map(({ shape }) => shape.type);
export const result = { names: rows.map(({ name }) => name), kinds, problems: db.check() };
db.close();
