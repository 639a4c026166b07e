import { btree } from '@coppice/am-btree';
import { gin } from '@coppice/am-gin';
import { gist } from '@coppice/am-gist';
import { hashIndex } from '@coppice/am-hash';
import { spgist } from '@coppice/am-spgist';
import { catalog } from '@coppice/catalog';
import {
  bool,
  collations,
  int4,
  nullable,
  standardFunctions,
  text,
  type Database,
} from '@coppice/core';
import { defineEnum, enums } from '@coppice/types-enum';
import { geo, lines, point } from '@coppice/types-geo';
import { jsonbs } from '@coppice/types-json';
import { networks } from '@coppice/types-net';
import { createRange, int4range, ranges } from '@coppice/types-range';

/** The first-party plugins below SQL. */
export const plugins = [
  btree,
  gist,
  spgist,
  gin,
  hashIndex,
  geo,
  lines,
  ranges,
  enums,
  jsonbs,
  networks,
  collations,
  standardFunctions,
  catalog,
];

/** An enum, a range type, and tables with each kind of index and constraint. */
export function furnish(db: Database): void {
  const mood = defineEnum('mood', ['sad', 'ok', 'happy']);
  db.createTable('rooms', { id: int4, at: nullable(point) }, { primaryKey: 'id' }).createIndex(
    'rooms_at',
    { using: 'spgist', on: 'at', opclass: 'kd_point_ops', with: { fillfactor: 70 } },
  );
  const stays = db.createTable(
    'stays',
    { room: int4, during: int4range, mood, tags: nullable(text.array), paid: bool },
    {
      exclude: [{ name: 'no_overlap', using: 'gist', on: { room: '=', during: '&&' } }],
      references: [{ name: 'in_room', on: 'room', table: 'rooms', onDelete: 'cascade' }],
      check: [{ name: 'cheerful', where: [['mood', '>', 'sad']] }],
    },
  );
  db.comment({ oid: stays.info.oid, column: 'mood' }, "how it's going\n\\ _null_");
  createRange(db, 'textrange', { subtype: text, collation: 'C' });
}
