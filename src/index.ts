/**
 * All of Coppice in one package, with every first-party plugin loaded.
 *
 * @module coppice
 */
export * from '@coppice/am-btree';
export * from '@coppice/am-gin';
export * from '@coppice/am-gist';
export * from '@coppice/am-hash';
export * from '@coppice/am-spgist';
export * from '@coppice/catalog';
export * from '@coppice/core';
export * from '@coppice/opclass-trigram';
export * from '@coppice/sql';
export * from '@coppice/types-enum';
export * from '@coppice/types-geo';
export * from '@coppice/types-geometry';
export * from '@coppice/types-json';
export * from '@coppice/types-net';
export * from '@coppice/types-range';
export { firstParty, open } from './open';
