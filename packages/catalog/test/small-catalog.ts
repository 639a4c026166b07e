import {
  defineCatalog,
  type CatalogSchemas,
  type CatalogSource,
  type SourceError,
} from '@coppice/catalog';

const oid = { name: 'oid', type: 'oid' } as const;
const type = { type: 'oid', lookup: 'pg_type' } as const;

export const pgType = defineCatalog({
  name: 'pg_type',
  oid: 100,
  oidSymbol: 'TypeRelationId',
  columns: [
    oid,
    { name: 'typname', type: 'name' },
    { name: 'typlen', type: 'int2', arrayDefault: '-1' },
    { name: 'typalign', type: 'char', default: 'i' },
    { name: 'typdelim', type: 'char', default: ',' },
    { name: 'typelem', ...type, default: '0', lookupOptional: true },
    { name: 'typarray', ...type, default: '0', lookupOptional: true },
  ],
  indexes: [{ name: 'pg_type_oid_index', oid: 101, unique: true, on: ['oid oid_ops'] }],
});

/** Types, functions, operators, and a catalog that refers to them all. */
export const schemas: CatalogSchemas = {
  banner: 'Small',
  firstGeneratedOid: 500,
  lookups: { colour: { RED: 1, GREEN: 2 } },
  catalogs: [
    pgType,
    {
      name: 'pg_proc',
      oid: 102,
      columns: [
        oid,
        { name: 'proname', type: 'name' },
        { name: 'pronargs', type: 'int2' },
        { name: 'proargtypes', type: 'oidvector', lookup: 'pg_type', force: 'not null' },
      ],
    },
    {
      name: 'pg_operator',
      oid: 103,
      columns: [
        oid,
        { name: 'oprname', type: 'name' },
        { name: 'oprleft', ...type },
        { name: 'oprright', ...type },
      ],
    },
    {
      name: 'note',
      oid: 104,
      columns: [
        { name: 'body', type: 'text', default: '' },
        { name: 'colour', type: 'int4', default: 'RED', lookup: 'colour' },
        { name: 'about', type: 'oid', default: 'note', lookup: 'pg_class' },
        { name: 'code', type: 'regproc', default: '-', lookup: 'pg_proc', lookupOptional: true },
        { name: 'operators', type: '_oid', default: '_null_', lookup: 'pg_operator' },
      ],
    },
    {
      name: 'pg_description',
      oid: 105,
      columns: [
        { name: 'objoid', type: 'oid' },
        { name: 'classoid', type: 'oid' },
        { name: 'objsubid', type: 'int4' },
        { name: 'description', type: 'text' },
      ],
    },
  ],
};

export const data = {
  pg_type: `# Types
[

{ oid => '1', array_type_oid => '11', descr => 'it\\'s whole',
  typname => 'int', typlen => '4' },
{ oid => '2', oid_symbol => 'WIDE', array_type_oid => '12',
  typname => 'wide', typlen => '8', typalign => 'd', typdelim => ';' },

]
`,
  pg_proc: `[
{ proname => 'add', proargtypes => 'int int' },
{ oid => '501',
  proname => 'add', proargtypes => 'wide _wide' },
{ proname => 'now', proargtypes => '' },
]
`,
  pg_operator: `[
{ oid => '20',
  oprname => '+', oprleft => 'int', oprright => 'wide' },
]
`,
  note: `[
{ body => 'naïve # $x', colour => 'GREEN', code => 'add(wide,_wide)',
  operators => '{+(int,wide),+(int,wide)}' },
{ about => 'pg_type', code => 'now' },
]
`,
};

/** The small catalog, with some files replaced. */
export function source(changes: Record<string, string | Uint8Array> = {}): CatalogSource {
  const files = Object.entries({ ...data, ...changes });
  return { schemas, data: files.map(([name, content]) => ({ name: `${name}.dat`, content })) };
}

/** The error that `work` throws. */
export function failure(work: () => unknown): SourceError {
  try {
    work();
  } catch (error) {
    return error as SourceError;
  }
  throw new Error('nothing was thrown');
}

/** The problems that `work` reports, each as `file:line: message`. */
export function problemsOf(work: () => unknown): string[] {
  return failure(work).problems.map(({ file, line, message }) => `${file}:${line}: ${message}`);
}
