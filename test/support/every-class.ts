import { btree } from '@coppice/am-btree';
import { gin } from '@coppice/am-gin';
import { gist } from '@coppice/am-gist';
import { hashIndex } from '@coppice/am-hash';
import { spgist } from '@coppice/am-spgist';
import { isPattern, open, type Type } from '@coppice/core';
import { trigrams } from '@coppice/opclass-trigram';
import { sql } from '@coppice/sql';
import { geo, lines } from '@coppice/types-geo';
import { geometries } from '@coppice/types-geometry';
import { jsonbs } from '@coppice/types-json';
import { networks } from '@coppice/types-net';
import { size } from './class-inputs';

/** Every first-party plugin: `sql` includes those that are not named here. */
export const plugins = [
  btree,
  gist,
  spgist,
  gin,
  hashIndex,
  trigrams,
  geo,
  lines,
  geometries,
  jsonbs,
  networks,
  sql,
];

/** The types that a generic class is tried on: for ranges, with and without exact ordinals. */
const TYPES_BY_PATTERN: Readonly<Record<string, readonly string[]>> = {
  anyarray: ['int4[]'],
  anyenum: ['size'],
  anyrange: ['int8range', 'numrange', 'tstzrange'],
  anymultirange: ['int4multirange'],
};

/** A class, and a type to try it on. */
export interface ClassUse {
  readonly method: string;
  readonly opclass: string;
  readonly type: Type;
}

/** Every class in the registry. A generic class with no type to try it on is an error. */
export function everyClass(): ClassUse[] {
  const db = open(':memory:', { plugins });
  db.createTable('sizes', { size });
  const { registry } = db;
  db.close();
  return registry.classes.flatMap(({ method, name, type }) => {
    const names = isPattern(type) ? TYPES_BY_PATTERN[type.name] : [type.name];
    if (!names) throw new Error(`no type to try ${method} ${name} on, for ${type.name}`);
    return names.map((one) => ({
      method,
      opclass: name,
      type: one === size.name ? size : registry.type(one),
    }));
  });
}
