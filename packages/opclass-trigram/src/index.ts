/**
 * Trigrams: similarity, substring and pattern search for text, as in pg_trgm, and `unaccent`.
 *
 * @module @coppice/opclass-trigram
 */
export { trigrams } from './plugin';
export { unaccent, unaccents } from './unaccent';
