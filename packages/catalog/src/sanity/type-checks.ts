import { ALIGNMENTS } from '../live/type-layout';
import type { CatalogView, TypeRow } from './catalog-view';

const IO = ['typinput', 'typoutput', 'typreceive', 'typsend'] as const;
const KINDS = { e: 'enum', r: 'range', m: 'multirange', c: 'composite' };

/** What each of a type's functions takes and gives. `self` is the type, or one that it fits. */
const SIGNATURES = {
  typinput: 'cstring,oid,int4 self',
  typoutput: 'self cstring',
  typreceive: 'internal,oid,int4 self',
  typsend: 'self bytea',
  typmodin: '_cstring int4',
  typmodout: 'int4 cstring',
  typanalyze: 'internal bool',
};

export function* arrayLinks(catalog: CatalogView): Iterable<string> {
  for (const type of catalog.rows('pg_type')) {
    const array = catalog.get('pg_type', type.typarray);
    if (array && (array.typelem !== type.oid || !catalog.isArray(array))) {
      yield `type ${type.typname} has the array type ${array.typname}, which is no array of it`;
    }
    const element = catalog.isArray(type) ? catalog.get('pg_type', type.typelem) : undefined;
    if (element && element.typarray !== type.oid) {
      yield `array type ${type.typname} is not the array type of its element ${element.typname}`;
    }
    if (element && element.typdelim !== type.typdelim) {
      yield `array type ${type.typname} has another delimiter than its element`;
    }
  }
}

export function* alignment(catalog: CatalogView): Iterable<string> {
  function* follows(outerOid: number, innerOid: number): Iterable<string> {
    const [outer, inner] = [catalog.get('pg_type', outerOid), catalog.get('pg_type', innerOid)];
    const wanted = inner?.typalign === 'd' ? 'd' : 'i';
    if (!outer || !inner || outer.typalign === wanted) return;
    yield `type ${outer.typname} has alignment ${outer.typalign}, but ${inner.typname} needs ${wanted}`;
  }
  for (const type of catalog.rows('pg_type')) {
    if (type.typbyval && ALIGNMENTS[type.typlen] !== type.typalign) {
      const layout = `length ${type.typlen} and alignment ${type.typalign}`;
      yield `type ${type.typname} cannot be passed by value with ${layout}`;
    }
    if (catalog.isArray(type)) yield* follows(type.oid, type.typelem);
  }
  for (const { rngtypid, rngmultitypid, rngsubtype } of catalog.rows('pg_range')) {
    yield* follows(rngtypid, rngsubtype);
    yield* follows(rngmultitypid, rngsubtype);
  }
}

export function* typeFunctions(catalog: CatalogView): Iterable<string> {
  for (const type of catalog.rows('pg_type')) {
    // A type may borrow all its functions from another, as `refcursor` does from `text`.
    const isSelf = (oid: number): boolean =>
      catalog.fits(type.oid, oid) ||
      IO.every((column) => catalog.get('pg_type', oid)?.[column] === type[column]);
    const matches = (oid: number, wanted: string | undefined): boolean =>
      wanted === 'self' ? isSelf(oid) : catalog.typeName(oid) === wanted;

    for (const [column, signature] of Object.entries(SIGNATURES)) {
      const found = catalog.get('pg_proc', type[column as keyof typeof SIGNATURES]);
      if (!found) continue;
      const [parameters, returns] = signature.split(' ');
      const wanted = parameters.split(',');
      const { proargtypes, prorettype, proretset } = found;
      const takes =
        proargtypes.length > 0 && proargtypes.every((oid, at) => matches(oid, wanted[at]));
      if (takes && matches(prorettype, returns) && !proretset) continue;
      const demand = `take ${wanted[0]} and return ${returns}`.replace('self', 'the type');
      yield `the ${column} of type ${type.typname} must ${demand}, but is ${catalog.signature(found)}`;
    }
  }
}

export function* sharedIo(catalog: CatalogView): Iterable<string> {
  for (const [typtype, kind] of Object.entries(KINDS)) {
    const [first, ...others] = catalog.rows('pg_type').filter((type) => type.typtype === typtype);
    for (const type of others) {
      for (const column of differences(type, first, IO)) {
        yield `${kind} types ${first.typname} and ${type.typname} differ in ${column}`;
      }
    }
  }
}

export function* domains(catalog: CatalogView): Iterable<string> {
  const shared = ['typlen', 'typbyval', 'typalign', 'typcategory', 'typoutput', 'typsend'] as const;
  for (const type of catalog.rows('pg_type')) {
    const isDomain = type.typtype === 'd';
    if (isDomain !== (type.typbasetype !== 0)) {
      yield `type ${type.typname} ${isDomain ? 'is a domain without' : 'is no domain, but has'} a base type`;
    }
    const base = isDomain ? catalog.get('pg_type', type.typbasetype) : undefined;
    for (const column of base ? differences(type, base, shared) : []) {
      yield `domain ${type.typname} differs from its base type ${base?.typname} in ${column}`;
    }
  }
}

export function* ranges(catalog: CatalogView): Iterable<string> {
  const rows = catalog.rows('pg_range');
  for (const { oid, typname, typtype } of catalog.rows('pg_type')) {
    const column = typtype === 'r' ? 'rngtypid' : 'rngmultitypid';
    if ('rm'.includes(typtype) !== rows.some((row) => row[column] === oid)) {
      yield `type ${typname} has typtype ${typtype}, which does not agree with pg_range`;
    }
  }
  for (const { rngtypid, rngsubtype, rngsubopc, rngcollation, rngcanonical, rngsubdiff } of rows) {
    const [name, subtypeName] = [catalog.typeName(rngtypid), catalog.typeName(rngsubtype)];
    const subtype = catalog.get('pg_type', rngsubtype);
    if (subtype?.typtype === 'p')
      yield `range ${name} has the pseudo-type ${subtypeName} as subtype`;
    if (subtype && (subtype.typcollation === 0) !== (rngcollation === 0)) {
      yield `range ${name} must have a collation exactly if ${subtypeName} takes one`;
    }

    const btree = catalog.rows('pg_am').find(({ amname }) => amname === 'btree');
    const opclass = catalog.get('pg_opclass', rngsubopc);
    const isOrdered =
      opclass?.opcmethod === btree?.oid && catalog.fits(rngsubtype, opclass?.opcintype ?? 0);
    if (btree && !isOrdered) yield `range ${name} needs a B-tree class for ${subtypeName}`;

    const functions = [
      ['canonical', rngcanonical, `(${name}) returns ${name}`],
      ['difference', rngsubdiff, `(${subtypeName},${subtypeName}) returns float8`],
    ] as const;
    for (const [role, oid, wanted] of functions) {
      const found = catalog.get('pg_proc', oid);
      if (!found || (catalog.signature(found) === found.proname + wanted && !found.proretset))
        continue;
      yield `the ${role} function of range ${name} must be ${wanted}, but is ${catalog.signature(found)}`;
    }
  }
}

function differences(a: TypeRow, b: TypeRow, columns: readonly (keyof TypeRow)[]): string[] {
  return columns.filter((column) => a[column] !== b[column]);
}
