import {
  bool,
  float4,
  float8,
  int2,
  int4,
  int8,
  SqlState,
  text,
  type ClassOperator,
  type Implementation,
  type OperatorClass,
  type OperatorDefinition,
  type OperatorFamily,
  type Plugin,
  type TypeRef,
} from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { comparisonAt } from '../live/strategies';
import { supportRoles } from '../live/support-roles';
import { systemSchemas } from '../live/system-catalogs';
import { problemAt, refuseProblems } from '../source/problem';
import type { SourceFile } from '../source/source-file';
import { loadSource, type LoadedSource } from './catalog-source';
import { oidAt } from './complete-rows';
import { placeOfKey, type DatRow } from './parse-dat';
import { isNoReference } from './references';

/** What {@link definePluginFromDat} takes: any plugin, and files that declare more of it. */
export interface DatPluginDefinition extends Plugin {
  /** Any of `pg_operator.dat`, `pg_opfamily.dat`, `pg_opclass.dat`, `pg_amop.dat`, `pg_amproc.dat`. */
  readonly data: readonly SourceFile[];
  /** The code behind the names in `oprcode` and `amproc`: a function, or a hook's other value. */
  readonly implementations: Readonly<Record<string, unknown>>;
  /** Types that the files name, beyond the plugin's own, `bool`, `text` and the numbers. */
  readonly uses?: readonly TypeRef[];
}

const DECLARABLE = ['pg_operator', 'pg_opfamily', 'pg_opclass', 'pg_amop', 'pg_amproc'];

/**
 * Makes a plugin whose operators, families and classes are declared in `.dat` files, in
 * PostgreSQL's format. `amprocnum` is PostgreSQL's support number, or the name of a hook.
 */
export function definePluginFromDat(definition: DatPluginDefinition): Plugin {
  const { data, implementations, uses = [], ...plugin } = definition;
  const catalogs = systemSchemas().filter(({ name }) => DECLARABLE.includes(name));
  const loaded = loadSource({ schemas: { catalogs }, data });
  const types: TypeRef[] = [bool, int2, int4, int8, float4, float8, text, ...uses];
  for (const each of [...(plugin.includes ?? []), plugin]) {
    types.push(...(each.types ?? []), ...(each.patterns ?? []));
  }
  const binder = new Binder(loaded, types, implementations);
  const operators = [...(plugin.operators ?? []), ...binder.operators()];
  const families = [...(plugin.families ?? []), ...binder.families()];
  const classes = [...(plugin.classes ?? []), ...binder.classes()];
  refuseProblems(SqlState.invalidObjectDefinition, loaded.problems);
  return { ...plugin, operators, families, classes };
}

function field(row: DatRow, key: string): string {
  return row.values.get(key) ?? '';
}

/** The OID and the description of a row. */
function metadata(row: DatRow): { oid?: number; description?: string } {
  return { oid: oidAt(row, 'oid'), description: row.values.get('descr') };
}

/** The symbol in a reference such as `&&(box,box)`. */
function symbolAt(row: DatRow, key: string): string | undefined {
  const reference = field(row, key);
  return isNoReference(reference) ? undefined : reference.split('(')[0].trim();
}

/** Turns rows into declarations, and adds the names that it cannot bind to the problems. */
class Binder {
  constructor(
    private readonly loaded: LoadedSource,
    private readonly types: readonly TypeRef[],
    private readonly implementations: Readonly<Record<string, unknown>>,
  ) {}

  operators(): OperatorDefinition[] {
    return this.rows('pg_operator').map((row) => ({
      ...metadata(row),
      name: field(row, 'oprname'),
      left: isNoReference(field(row, 'oprleft')) ? undefined : this.type(row, 'oprleft'),
      right: this.type(row, 'oprright'),
      returns: this.type(row, 'oprresult'),
      commutator: symbolAt(row, 'oprcom'),
      negator: symbolAt(row, 'oprnegate'),
      function: symbolAt(row, 'oprcode'),
      call: this.implementation(row, 'oprcode') as Implementation,
    }));
  }

  families(): OperatorFamily[] {
    return this.rows('pg_opfamily').map((row) => ({
      ...metadata(row),
      name: field(row, 'opfname'),
      method: field(row, 'opfmethod'),
    }));
  }

  /** A class takes the members of its family that have its type on the left. */
  classes(): OperatorClass[] {
    const families = this.families().map(({ method, name }) => `${method}/${name}`);
    const unclaimed = new Set([...this.rows('pg_amop'), ...this.rows('pg_amproc')]);
    const classes = this.rows('pg_opclass').map((row) => {
      const [method, family] = [field(row, 'opcmethod'), field(row, 'opcfamily')];
      if (!families.includes(family) || !family.startsWith(`${method}/`)) {
        this.report(row, 'opcfamily', `is no family of ${method} in pg_opfamily.dat`);
      }
      const members = (catalog: string, prefix: string): DatRow[] => {
        const own = this.rows(catalog).filter(
          (member) =>
            field(member, `${prefix}family`) === family &&
            field(member, `${prefix}lefttype`) === field(row, 'opcintype'),
        );
        for (const member of own) unclaimed.delete(member);
        return own;
      };
      return {
        ...this.hooks(method, members('pg_amproc', 'amproc')),
        ...this.searches(method, members('pg_amop', 'amop')),
        ...metadata(row),
        name: field(row, 'opcname'),
        method,
        family: family.slice(method.length + 1),
        type: this.type(row, 'opcintype'),
        default: field(row, 'opcdefault') === 't',
      };
    });
    for (const row of unclaimed) {
      const key = row.values.has('amopfamily') ? 'amopfamily' : 'amprocfamily';
      this.report(row, key, 'has no class for the left type in pg_opclass.dat');
    }
    return classes;
  }

  private searches(
    method: string,
    rows: readonly DatRow[],
  ): Pick<OperatorClass, 'operators' | 'distances'> {
    const comparisons = new Map<string, string | undefined>();
    const listed = (purpose: string): ClassOperator[] =>
      rows
        .filter((row) => field(row, 'amoppurpose') === purpose)
        .map((row) => {
          const name = symbolAt(row, 'amopopr') ?? '';
          const strategy = Number(field(row, 'amopstrategy'));
          if (!Number.isInteger(strategy) || strategy < 1 || strategy > 0x7fff) {
            this.report(row, 'amopstrategy', 'is no strategy number');
          }
          const signature = `${name}(${field(row, 'amoplefttype')},${field(row, 'amoprighttype')})`;
          if (field(row, 'amopopr').replace(/\s/g, '') !== signature) {
            this.report(row, 'amopopr', `is not ${signature}, as the row's types have it`);
          }
          comparisons.set(name, comparisonAt(strategy));
          return { name, operand: this.type(row, 'amoprighttype'), strategy };
        });
    const [operators, distances] = [listed('s'), listed('o')];
    return {
      operators,
      ...(distances.length > 0 && { distances }),
      // For a B-tree, the strategy number is what says which comparison an operator makes.
      ...(method === 'btree' && { comparisons: Object.fromEntries(comparisons) }),
    };
  }

  private hooks(method: string, rows: readonly DatRow[]): Pick<OperatorClass, 'supportFunctions'> {
    const supportFunctions: Record<number, string> = {};
    const hooks = rows.map((row) => {
      const given = field(row, 'amprocnum');
      const role = supportRoles(method)?.find(({ number, hook }) =>
        [`${number}`, hook].includes(given),
      );
      if (role) supportFunctions[role.number] = symbolAt(row, 'amproc') ?? '';
      else if (/^\d/.test(given)) this.report(row, 'amprocnum', `is no hook of ${method}`);
      return [role?.hook ?? given, this.implementation(row, 'amproc')];
    });
    return { ...Object.fromEntries(hooks), supportFunctions };
  }

  private rows(catalog: string): readonly DatRow[] {
    return this.loaded.catalogs.get(catalog)?.rows ?? [];
  }

  private type(row: DatRow, key: string): TypeRef {
    const name = field(row, key);
    const named = (wanted: string): TypeRef | undefined =>
      this.types.findLast((type) => type.name === wanted);
    const element = name.startsWith('_') ? named(name.slice(1)) : undefined;
    const type = named(name) ?? (element && 'array' in element ? element.array : undefined);
    if (!type) this.report(row, key, 'is no type in "types" or "uses"');
    return type ?? text;
  }

  private implementation(row: DatRow, key: string): unknown {
    const name = symbolAt(row, key) ?? '';
    if (Object.hasOwn(this.implementations, name)) return this.implementations[name];
    return this.report(row, key, 'is not among the implementations');
  }

  private report(row: DatRow, key: string, fault: string): void {
    // A missing value is reported already.
    if (!row.values.has(key)) return;
    const message = `${show(field(row, key))} in field "${key}" ${fault}`;
    this.loaded.problems.push(problemAt(placeOfKey(row, key), message));
  }
}
