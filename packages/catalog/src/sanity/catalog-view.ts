import type { CatalogName, SystemRow } from '../live/system-catalogs';

/** The rows of `pg_*` tables by table name, as the typed API gives them. */
export type CatalogRows = Readonly<Record<string, readonly Readonly<Record<string, unknown>>[]>>;

/** A rule that a sound catalog keeps. It yields a sentence for each row that breaks it. */
export type Check = (catalog: CatalogView) => Iterable<string>;

export type TypeRow = SystemRow<'pg_type'>;

const FIRST_USER_OID = 16_384;

/** A catalog's rows, with the look-ups that checks share. A missing table counts as empty. */
export class CatalogView {
  private readonly byOid = new Map<string, Map<unknown, unknown>>();

  constructor(readonly tables: CatalogRows) {}

  rows<Name extends CatalogName>(table: Name): readonly SystemRow<Name>[] {
    return (this.tables[table] ?? []) as readonly SystemRow<Name>[];
  }

  get<Name extends CatalogName>(table: Name, oid: number): SystemRow<Name> | undefined {
    let index = this.byOid.get(table);
    if (!index) {
      index = new Map((this.tables[table] ?? []).map((row) => [row.oid, row]));
      this.byOid.set(table, index);
    }
    return index.get(oid) as SystemRow<Name> | undefined;
  }

  typeName(oid: number): string {
    return this.get('pg_type', oid)?.typname ?? String(oid);
  }

  /** A function as `name(int4,int4) returns bool`. */
  signature({ proname, proargtypes, prorettype }: SystemRow<'pg_proc'>): string {
    const parameters = proargtypes.map((oid) => this.typeName(oid)).join(',');
    return `${proname}(${parameters}) returns ${this.typeName(prorettype)}`;
  }

  /** Whether a type is an array, rather than one such as `point` that merely takes subscripts. */
  isArray({ typelem, typlen, typname }: TypeRow): boolean {
    return typelem !== 0 && typlen === -1 && typname.startsWith('_');
  }

  /** Whether a value of one type can be passed as another with no conversion. */
  fits(actual: number, wanted: number): boolean {
    const seen = new Set<TypeRow>();
    let type = this.get('pg_type', actual);
    for (; type && !seen.has(type); type = this.get('pg_type', type.typbasetype)) {
      seen.add(type);
      if (type.oid === wanted || this.belongsTo(type, wanted)) return true;
      const isRelabelled = (cast: SystemRow<'pg_cast'>): boolean =>
        cast.castmethod === 'b' && cast.castsource === type?.oid && cast.casttarget === wanted;
      if (this.rows('pg_cast').some(isRelabelled)) return true;
    }
    return actual === wanted;
  }

  private belongsTo(type: TypeRow, pseudoType: number): boolean {
    switch (this.typeName(pseudoType).replace('compatible', '')) {
      case 'any':
      case 'anyelement':
        return true;
      case 'anyarray':
        return type.typelem !== 0 && type.typlen === -1;
      case 'anynonarray':
        return !this.isArray(type);
      case 'anyenum':
        return type.typtype === 'e';
      case 'anyrange':
        return type.typtype === 'r';
      case 'anymultirange':
        return type.typtype === 'm';
      case 'record':
        return type.typtype === 'c';
      default:
        // What a plugin's own pattern matches does not show in the catalog.
        return pseudoType >= FIRST_USER_OID && this.get('pg_type', pseudoType)?.typtype === 'p';
    }
  }
}
