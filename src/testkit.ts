/**
 * Conformance checks for plugins. They stand apart so that applications do not load fast-check.
 *
 * @module coppice/testkit
 */
export * from '@coppice/testkit';
