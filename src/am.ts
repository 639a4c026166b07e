/**
 * What the authors of access methods and operator classes share.
 *
 * @module coppice/am
 */
export * from '@coppice/core/am';
