import type { CatalogBuilder } from './catalog-builder';
import { postgresFact, signatureKey } from './oid-space';
import type { RowDraft } from './system-catalogs';
import type { TypeEntry } from './type-index';
import { innerOf } from './type-layout';

type Io = Pick<RowDraft<'pg_type'>, 'typinput' | 'typoutput' | 'typreceive' | 'typsend'>;
type Extras = Pick<RowDraft<'pg_type'>, 'typmodin' | 'typmodout' | 'typanalyze' | 'typsubscript'>;

/** The kinds whose types share their I/O functions: their prefix, and the type that they handle. */
const SHARED_IO: ReadonlyMap<string, readonly [string, string]> = /* @__PURE__ */ new Map([
  ['array', ['array', 'anyarray']],
  ['enum', ['enum', 'anyenum']],
  ['range', ['range', 'anyrange']],
  ['multirange', ['multirange', 'anymultirange']],
  ['composite', ['record', 'record']],
  ['domain', ['domain', 'any']],
]);

/** The functions that stand for a type's hooks, named and declared as PostgreSQL would have them. */
export function typeFunctions(entry: TypeEntry, builder: CatalogBuilder): Io & Extras {
  const io = ioFunctions(entry, builder);
  let base = entry;
  while (base.kind === 'domain') base = innerOf(base, builder.types) ?? { ...base, kind: 'base' };
  if (base === entry) return { ...io, ...otherFunctions(entry, builder) };
  const { typoutput, typsend } = ioFunctions(base, builder);
  return { ...io, typoutput, typsend };
}

function ioFunctions(entry: TypeEntry, builder: CatalogBuilder): Io {
  const { types } = builder;
  const [cstring, internal, bytea, oid, int4] = ['cstring', 'internal', 'bytea', 'oid', 'int4'].map(
    (name) => types.oidOf(name),
  );
  const [stem, handled] = SHARED_IO.get(entry.kind) ?? [entry.name.replace(/^polygon$/, 'poly')];
  const self = handled ? types.oidOf(handled) : entry.oid;
  // An input function may also take the type's OID, and then its modifier.
  const reader = (suffix: string, source: number): number =>
    hookFunction(builder, stem, suffix, [[source], [source, oid], [source, oid, int4]], self);
  const writer = (suffix: string, target: number): number =>
    entry.kind === 'domain' ? 0 : hookFunction(builder, stem, suffix, [[self]], target);

  const text = { typinput: reader('in', cstring), typoutput: writer('out', cstring) };
  if (entry.kind === 'pseudo' && entry.name !== 'record') return text;
  return { ...text, typreceive: reader('recv', internal), typsend: writer('send', bytea) };
}

function otherFunctions(entry: TypeEntry, builder: CatalogBuilder): Extras {
  const { types } = builder;
  const { type, element, kind } = entry;
  const [internal, int4] = [types.oidOf('internal'), types.oidOf('int4')];
  const extras: Extras = {};

  const modified = element ?? entry;
  if (modified.type?.modifier && modified.kind === 'base') {
    const cstring = types.find('cstring');
    const strings = cstring?.array?.oid ?? 0;
    extras.typmodin = hookFunction(builder, modified.name, 'typmodin', [[strings]], int4);
    extras.typmodout = hookFunction(
      builder,
      modified.name,
      'typmodout',
      [[int4]],
      cstring?.oid ?? 0,
    );
  }
  if (element || type?.statistics) {
    const stem = SHARED_IO.has(kind) ? kind : entry.name;
    extras.typanalyze = hookFunction(
      builder,
      stem,
      'typanalyze',
      [[internal]],
      types.oidOf('bool'),
    );
  }
  if (element)
    extras.typsubscript = builder.function('array_subscript_handler', [internal], internal);
  return extras;
}

/** PostgreSQL has both `int4in` and `point_in`: use the form that it knows, or else the second. */
function hookFunction(
  builder: CatalogBuilder,
  stem: string,
  suffix: string,
  signatures: readonly (readonly number[])[],
  returns: number,
): number {
  const usual = `${stem}_${suffix}`;
  for (const name of [usual, stem + suffix]) {
    for (const parameters of signatures) {
      const isKnown = postgresFact('pg_proc', signatureKey(name, parameters)) !== undefined;
      if (isKnown) return builder.function(name, parameters, returns);
    }
  }
  return builder.function(usual, signatures[0], returns);
}
