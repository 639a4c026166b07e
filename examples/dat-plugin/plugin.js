// A type for version numbers. Its operators and its index class are declared in the .dat files
// beside this one, which refer to the functions below by name.
import { readFileSync } from 'node:fs';
import { definePluginFromDat } from '@coppice/catalog';
import { CoppiceError, defineType, SqlState } from '@coppice/core';

export const version = defineType({
  name: 'version',
  description: 'A version number such as 1.10.2.',
  parse(text) {
    if (/^\d{1,9}\.\d{1,9}\.\d{1,9}$/.test(text)) return text.split('.').map(Number);
    throw new CoppiceError(SqlState.invalidText, `expected a version such as 1.10.2: "${text}"`);
  },
  format: (parts) => parts.join('.'),
  present: (parts) => parts.join('.'),
  accepts: () => false,
  from: (parts) => parts,
  width: 12,
  encode: (parts, out) => parts.forEach((part) => out.u32(part)),
  decode: (from) => [from.u32(), from.u32(), from.u32()],
});

const compare = (a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];

export default definePluginFromDat({
  name: 'versions',
  types: [version],
  data: ['pg_operator', 'pg_opfamily', 'pg_opclass', 'pg_amop', 'pg_amproc'].map((catalog) => ({
    name: `${catalog}.dat`,
    content: readFileSync(new URL(`${catalog}.dat`, import.meta.url)),
  })),
  implementations: {
    version_cmp: compare,
    version_lt: (a, b) => compare(a, b) < 0,
    version_le: (a, b) => compare(a, b) <= 0,
    version_eq: (a, b) => compare(a, b) === 0,
    version_ge: (a, b) => compare(a, b) >= 0,
    version_gt: (a, b) => compare(a, b) > 0,
  },
});
