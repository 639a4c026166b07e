import type { OptionDefinitions } from '../contracts/plugin/reloptions';

const LARGEST_INTEGER = 2 ** 31 - 1;

/** The options that core gives every table. */
export const tableOptions: OptionDefinitions = {
  fillfactor: {
    type: 'integer',
    default: 100,
    min: 10,
    max: 100,
    description:
      'The percentage of each page that inserts fill; the rest is for rows to grow into.',
  },
  autovacuum_enabled: {
    type: 'boolean',
    default: true,
    description:
      'Whether vacuum and analyze run by themselves, after the write that calls for them.',
  },
  autovacuum_vacuum_threshold: {
    type: 'integer',
    default: 1000,
    min: 0,
    max: LARGEST_INTEGER,
    description: 'The dead row versions that call for a vacuum, beyond the scale factor.',
  },
  autovacuum_vacuum_scale_factor: {
    type: 'real',
    default: 0.2,
    min: 0,
    max: 100,
    description:
      'The dead row versions that call for a vacuum, as a share of the rows, unless they slow searches.',
  },
  autovacuum_analyze_threshold: {
    type: 'integer',
    default: 50,
    min: 0,
    max: LARGEST_INTEGER,
    description:
      'The writes that call for an analyze of an indexed table, beyond the scale factor.',
  },
  autovacuum_analyze_scale_factor: {
    type: 'real',
    default: 0.5,
    min: 0,
    max: 100,
    description: 'The writes that call for an analyze of an indexed table, as a share of the rows.',
  },
};
