/**
 * All of Coppice in one package. It exports all that the other libraries do, and its `open` has
 * every first-party plugin loaded. `coppice/am` is `@coppice/core/am`, and `coppice/testkit` is
 * `@coppice/testkit`.
 *
 * @module coppice
 */
import { btree } from '@coppice/am-btree';
import { gin } from '@coppice/am-gin';
import { gist } from '@coppice/am-gist';
import { hashIndex } from '@coppice/am-hash';
import { spgist } from '@coppice/am-spgist';
import { catalog } from '@coppice/catalog';
import {
  collations,
  datetimes,
  numerics,
  open as openCore,
  standardFunctions,
  type Database,
  type Location,
  type OpenOptions,
  type Plugin,
} from '@coppice/core';
import { trigrams } from '@coppice/opclass-trigram';
import { sql } from '@coppice/sql';
import { enums } from '@coppice/types-enum';
import { geo, lines } from '@coppice/types-geo';
import { geometries } from '@coppice/types-geometry';
import { jsonbs } from '@coppice/types-json';
import { networks } from '@coppice/types-net';
import { ranges } from '@coppice/types-range';

/** One plugin that brings all of Coppice's own. */
export const firstParty: Plugin = {
  name: 'coppice',
  includes: [
    numerics,
    datetimes,
    collations,
    standardFunctions,
    btree,
    gist,
    spgist,
    gin,
    hashIndex,
    trigrams,
    geo,
    lines,
    ranges,
    enums,
    geometries,
    jsonbs,
    networks,
    catalog,
    sql,
  ],
};

/**
 * Opens a database with every first-party plugin, and any others in `plugins`. It creates the
 * database if there is none, and recovers it after a crash.
 */
export function open(location: Location, options: OpenOptions = {}): Database {
  const plugins: unknown = options?.plugins ?? [];
  // Core words the error for options of the wrong shape.
  if (typeof options !== 'object' || !Array.isArray(plugins)) return openCore(location, options);
  return openCore(location, { ...options, plugins: [firstParty, ...(plugins as Plugin[])] });
}
