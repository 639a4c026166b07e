import { gist } from '@coppice/am-gist';
import { catalog, checkCatalog } from '@coppice/catalog';
import { geometries, geometry } from '@coppice/types-geometry';
import { expect, test } from 'vitest';
import { openChecked } from '../../../test/support/databases';

test('the catalog is sound with the type, its operators and its class', () => {
  const db = openChecked({ plugins: [gist, geometries, catalog] });
  db.createTable('zones', { shape: geometry }).createIndex('i', { using: 'gist', on: 'shape' });
  expect(checkCatalog(db)).toEqual([]);
});
