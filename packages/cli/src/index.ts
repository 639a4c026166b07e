/**
 * The `coppice` command, for programs that run it in their own process.
 *
 * @module @coppice/cli
 */

export { main } from './main';
