import type { CatalogColumn, CatalogSchema, CatalogValue } from '../schema/catalog-schema';

// The live tables have PostgreSQL's columns, so that its queries run. What Coppice has no notion
// of (owners, privileges, inheritance, costs) holds a constant, which is the column's default.

const NO = { type: 'bool', default: 'f' } as const;
const YES = { type: 'bool', default: 't' } as const;
const ZERO2 = { type: 'int2', default: '0' } as const;
const ZERO4 = { type: 'int4', default: '0' } as const;
const NO_OID = { type: 'oid', default: '0' } as const;
const NO_CHAR = { type: 'char', default: '' } as const;
const BLANK = { type: 'char', default: ' ' } as const;
const OWNER = { type: 'oid', default: '10' } as const;
const TEXT = { type: 'text', default: '_null_' } as const;
const TEXTS = { type: '_text', default: '_null_' } as const;
const OIDS = { type: '_oid', default: '_null_' } as const;
const NUMBERS = { type: '_int2', default: '_null_' } as const;
const NAMESPACE = { type: 'oid', default: '11', lookup: 'pg_namespace' } as const;
const TYPE = { type: 'oid', lookup: 'pg_type' } as const;
const TYPES = { type: '_oid', default: '_null_', lookup: 'pg_type' } as const;
const FUNCTION = { type: 'regproc', lookup: 'pg_proc' } as const;
const RELATION = { type: 'oid', lookup: 'pg_class' } as const;
const METHOD = { type: 'oid', lookup: 'pg_am' } as const;
const FAMILY = { type: 'oid', lookup: 'pg_opfamily' } as const;
const OPERATOR = { type: 'oid', lookup: 'pg_operator' } as const;
const OPERATORS = { type: '_oid', default: '_null_', lookup: 'pg_operator' } as const;
const OPTIONAL = { default: '0', lookupOptional: true } as const;
const ANY_TYPE = { ...TYPE, ...OPTIONAL } as const;
const ANY_FUNCTION = { ...FUNCTION, ...OPTIONAL, default: '-' } as const;
const ANY_RELATION = { ...RELATION, ...OPTIONAL } as const;
const ANY_OPERATOR = { ...OPERATOR, ...OPTIONAL } as const;
const COLLATION = { type: 'oid', lookup: 'pg_collation', ...OPTIONAL } as const;

// prettier-ignore
const COLUMNS = {
  pg_namespace: { oid: 'oid', nspname: 'name', nspowner: OWNER, nspacl: TEXTS },
  pg_language: {
    oid: 'oid', lanname: 'name', lanowner: OWNER, lanispl: NO, lanpltrusted: NO,
    lanplcallfoid: NO_OID, laninline: NO_OID, lanvalidator: NO_OID, lanacl: TEXTS,
  },
  pg_collation: {
    oid: 'oid', collname: 'name', collnamespace: NAMESPACE, collowner: OWNER, collprovider: 'char',
    collisdeterministic: YES, collencoding: { type: 'int4', default: '-1' }, collcollate: TEXT,
    collctype: TEXT, colllocale: TEXT, collicurules: TEXT, collversion: TEXT,
  },
  pg_type: {
    oid: 'oid', typname: 'name', typnamespace: NAMESPACE, typowner: OWNER, typlen: 'int2',
    typbyval: 'bool', typtype: { type: 'char', default: 'b' }, typcategory: 'char',
    typispreferred: NO, typisdefined: YES, typdelim: { type: 'char', default: ',' },
    typrelid: ANY_RELATION, typsubscript: ANY_FUNCTION, typelem: ANY_TYPE, typarray: ANY_TYPE,
    typinput: FUNCTION, typoutput: FUNCTION, typreceive: ANY_FUNCTION, typsend: ANY_FUNCTION,
    typmodin: ANY_FUNCTION, typmodout: ANY_FUNCTION, typanalyze: ANY_FUNCTION, typalign: 'char',
    typstorage: { type: 'char', default: 'p' }, typnotnull: NO, typbasetype: ANY_TYPE,
    typtypmod: { type: 'int4', default: '-1' }, typndims: ZERO4, typcollation: COLLATION,
    typdefaultbin: TEXT, typdefault: TEXT, typacl: TEXTS,
  },
  pg_range: {
    rngtypid: TYPE, rngsubtype: TYPE, rngmultitypid: TYPE, rngcollation: COLLATION,
    rngsubopc: { type: 'oid', lookup: 'pg_opclass', ...OPTIONAL }, rngcanonical: ANY_FUNCTION,
    rngsubdiff: ANY_FUNCTION,
  },
  pg_enum: { oid: 'oid', enumtypid: TYPE, enumsortorder: 'float4', enumlabel: 'name' },
  pg_proc: {
    oid: 'oid', proname: 'name', pronamespace: NAMESPACE, proowner: OWNER,
    prolang: { type: 'oid', default: '12', lookup: 'pg_language' },
    procost: { type: 'float4', default: '1' }, prorows: { type: 'float4', default: '0' },
    provariadic: ANY_TYPE, prosupport: ANY_FUNCTION, prokind: { type: 'char', default: 'f' },
    prosecdef: NO, proleakproof: NO, proisstrict: YES, proretset: NO,
    provolatile: { type: 'char', default: 'i' }, proparallel: { type: 'char', default: 's' },
    pronargs: 'int2', pronargdefaults: ZERO2, prorettype: TYPE,
    proargtypes: { type: 'oidvector', lookup: 'pg_type' }, proallargtypes: TYPES,
    proargmodes: { type: '_char', default: '_null_' }, proargnames: TEXTS, proargdefaults: TEXT,
    protrftypes: OIDS, prosrc: 'text', probin: TEXT, prosqlbody: TEXT, proconfig: TEXTS,
    proacl: TEXTS,
  },
  pg_operator: {
    oid: 'oid', oprname: 'name', oprnamespace: NAMESPACE, oprowner: OWNER,
    oprkind: { type: 'char', default: 'b' }, oprcanmerge: NO, oprcanhash: NO, oprleft: ANY_TYPE,
    oprright: TYPE, oprresult: ANY_TYPE, oprcom: ANY_OPERATOR, oprnegate: ANY_OPERATOR,
    oprcode: ANY_FUNCTION, oprrest: ANY_FUNCTION, oprjoin: ANY_FUNCTION,
  },
  pg_cast: {
    oid: 'oid', castsource: TYPE, casttarget: TYPE,
    castfunc: { type: 'oid', lookup: 'pg_proc', ...OPTIONAL }, castcontext: 'char',
    castmethod: { type: 'char', default: 'f' },
  },
  pg_am: {
    oid: 'oid', amname: 'name', amhandler: FUNCTION, amtype: { type: 'char', default: 'i' },
  },
  pg_opfamily: {
    oid: 'oid', opfmethod: METHOD, opfname: 'name', opfnamespace: NAMESPACE, opfowner: OWNER,
  },
  pg_opclass: {
    oid: 'oid', opcmethod: METHOD, opcname: 'name', opcnamespace: NAMESPACE, opcowner: OWNER,
    opcfamily: FAMILY, opcintype: TYPE, opcdefault: YES, opckeytype: ANY_TYPE,
  },
  pg_amop: {
    oid: 'oid', amopfamily: FAMILY, amoplefttype: TYPE, amoprighttype: TYPE, amopstrategy: 'int2',
    amoppurpose: { type: 'char', default: 's' }, amopopr: OPERATOR, amopmethod: METHOD,
    amopsortfamily: { ...FAMILY, ...OPTIONAL },
  },
  pg_amproc: {
    oid: 'oid', amprocfamily: FAMILY, amproclefttype: TYPE, amprocrighttype: TYPE,
    amprocnum: 'int2', amproc: FUNCTION,
  },
  pg_class: {
    oid: 'oid', relname: 'name', relnamespace: NAMESPACE, reltype: ANY_TYPE, reloftype: ANY_TYPE,
    relowner: OWNER, relam: { ...METHOD, ...OPTIONAL }, relfilenode: NO_OID, reltablespace: NO_OID,
    relpages: ZERO4, reltuples: { type: 'float4', default: '-1' }, relallvisible: ZERO4,
    relallfrozen: ZERO4, reltoastrelid: NO_OID, relhasindex: NO, relisshared: NO,
    relpersistence: { type: 'char', default: 'p' }, relkind: { type: 'char', default: 'r' },
    relnatts: ZERO2, relchecks: ZERO2, relhasrules: NO, relhastriggers: NO, relhassubclass: NO,
    relrowsecurity: NO, relforcerowsecurity: NO, relispopulated: YES,
    relreplident: { type: 'char', default: 'n' }, relispartition: NO, relrewrite: NO_OID,
    relfrozenxid: { type: 'xid', default: '0' }, relminmxid: { type: 'xid', default: '0' },
    relacl: TEXTS, reloptions: TEXTS, relpartbound: TEXT,
  },
  pg_attribute: {
    attrelid: RELATION, attname: 'name', atttypid: ANY_TYPE, attlen: 'int2', attnum: 'int2',
    atttypmod: { type: 'int4', default: '-1' }, attndims: ZERO2, attbyval: 'bool', attalign: 'char',
    attstorage: 'char', attcompression: NO_CHAR, attnotnull: NO, atthasdef: NO, atthasmissing: NO,
    attidentity: NO_CHAR, attgenerated: NO_CHAR, attisdropped: NO, attislocal: YES,
    attinhcount: ZERO2, attcollation: COLLATION,
    attstattarget: { type: 'int2', default: '_null_', force: 'null' },
    attacl: TEXTS, attoptions: TEXTS, attfdwoptions: TEXTS, attmissingval: TEXT,
  },
  pg_index: {
    indexrelid: RELATION, indrelid: RELATION, indnatts: 'int2', indnkeyatts: 'int2',
    indisunique: NO, indnullsnotdistinct: NO, indisprimary: NO, indisexclusion: NO,
    indimmediate: YES, indisclustered: NO, indisvalid: YES, indcheckxmin: NO, indisready: YES,
    indislive: YES, indisreplident: NO, indkey: 'int2vector',
    indcollation: { type: 'oidvector', lookup: 'pg_collation', lookupOptional: true },
    indclass: { type: 'oidvector', lookup: 'pg_opclass' }, indoption: 'int2vector', indexprs: TEXT,
    indpred: TEXT,
  },
  pg_constraint: {
    oid: 'oid', conname: 'name', connamespace: NAMESPACE, contype: 'char', condeferrable: NO,
    condeferred: NO, conenforced: YES, convalidated: YES, conrelid: ANY_RELATION,
    contypid: ANY_TYPE, conindid: ANY_RELATION, conparentid: NO_OID, confrelid: ANY_RELATION,
    confupdtype: BLANK, confdeltype: BLANK, confmatchtype: BLANK, conislocal: YES,
    coninhcount: ZERO2, connoinherit: NO, conperiod: NO, conkey: NUMBERS, confkey: NUMBERS,
    conpfeqop: OPERATORS, conppeqop: OPERATORS, conffeqop: OPERATORS, confdelsetcols: NUMBERS,
    conexclop: OPERATORS, conbin: TEXT,
  },
  pg_depend: {
    classid: RELATION, objid: 'oid', objsubid: ZERO4, refclassid: RELATION, refobjid: 'oid',
    refobjsubid: ZERO4, deptype: 'char',
  },
  pg_description: { objoid: 'oid', classoid: RELATION, objsubid: ZERO4, description: 'text' },
} as const;

/** The name of one of the `pg_*` tables. */
export type CatalogName = keyof typeof COLUMNS;

// prettier-ignore
export const CATALOG_OIDS: Readonly<Record<CatalogName, number>> = {
  pg_type: 1247, pg_attribute: 1249, pg_proc: 1255, pg_class: 1259, pg_am: 2601, pg_amop: 2602,
  pg_amproc: 2603, pg_cast: 2605, pg_constraint: 2606, pg_depend: 2608, pg_description: 2609,
  pg_index: 2610, pg_language: 2612, pg_namespace: 2615, pg_opclass: 2616, pg_operator: 2617,
  pg_opfamily: 2753, pg_collation: 3456, pg_enum: 3501, pg_range: 3541,
};

type ColumnsOf<Name extends CatalogName> = (typeof COLUMNS)[Name];
type ValueOf<Spec> =
  | CatalogValue<Spec extends { type: infer Type } ? Type : Spec>
  | (Spec extends { default: '_null_' } ? null : never);
type Defaulted<Of> = { [Key in keyof Of]: Of[Key] extends { default: string } ? Key : never };

/** A row of a `pg_*` table. */
export type SystemRow<Name extends CatalogName> = {
  -readonly [Key in keyof ColumnsOf<Name>]: ValueOf<ColumnsOf<Name>[Key]>;
};

/** The same, with any of the columns that have a default left out. */
export type RowDraft<Name extends CatalogName> = Partial<SystemRow<Name>> &
  Omit<SystemRow<Name>, Defaulted<ColumnsOf<Name>>[keyof ColumnsOf<Name>]>;

export interface SystemSchema extends CatalogSchema {
  readonly name: CatalogName;
}

/** The declarations of the `pg_*` tables. */
export function systemSchemas(): SystemSchema[] {
  return (Object.keys(COLUMNS) as CatalogName[]).map((name) => ({
    name,
    oid: CATALOG_OIDS[name],
    columns: Object.entries<string | Omit<CatalogColumn, 'name'>>(COLUMNS[name]).map(
      ([column, spec]) => ({ name: column, ...(typeof spec === 'string' ? { type: spec } : spec) }),
    ),
  }));
}
