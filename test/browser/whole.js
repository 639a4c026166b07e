import { open, point } from 'coppice';

const places = open(':memory:').createTable('places', { at: point });
places.createIndex('places_at', { using: 'spgist', on: 'at' });
places.insertMany([{ at: '(9,9)' }, { at: '(3,4)' }]);

export const nearest = places.nearest('at', '(0,0)').first().at;
