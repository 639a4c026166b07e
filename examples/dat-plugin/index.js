// Uses a plugin that is declared in .dat files: node examples/dat-plugin/index.js
import { btree } from '@coppice/am-btree';
import { catalog, checkCatalog } from '@coppice/catalog';
import { open, text } from '@coppice/core';
import versions, { version } from './plugin.js';

const db = open(':memory:', { plugins: [btree, catalog, versions] });
const releases = db.createTable('releases', { name: text, version });
releases.createIndex('releases_version', { on: 'version' });
releases.insertMany([
  { name: 'ash', version: '1.9.0' },
  { name: 'birch', version: '1.10.2' },
  { name: 'cedar', version: '2.0.0' },
]);

const later = releases.where('version', '>', '1.9.5').all();
console.log('After 1.9.5:', later.map((row) => `${row.name} ${row.version}`).join(', '));

const { opcfamily } = db.table('pg_opclass').where('opcname', '=', 'version_ops').first();
for (const member of db.table('pg_amop').where('amopfamily', '=', opcfamily)) {
  const { oprname } = db.table('pg_operator').where('oid', '=', member.amopopr).first();
  console.log(`Strategy ${member.amopstrategy} of version_ops is ${oprname}`);
}
console.log('Faults in the catalog:', checkCatalog(db).length);
db.close();
