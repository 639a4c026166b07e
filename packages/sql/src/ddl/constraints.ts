import {
  type ConstraintOptions,
  type Constraints,
  type ReferentialAction,
  type Table,
} from '@coppice/core';
import { baseOf } from '@coppice/core/authoring';
import type { Constraint, IndexElem, Node } from 'libpg-query';
import { referencesOf } from '../bind/expressions';
import { tableNamed } from '../bind/relations';
import { toStored } from '../bind/stored';
import { refuse, sqlError, unsupported } from '../errors';
import { as, each, inWords, itemsOf, nameOf, stringsOf } from '../parse/nodes';
import { adoptIndex } from './adopt-index';
import { bindTest, tableScope } from './expressions';
import { indexName, methodFor, readFilter, readKey } from './indexes';
import { generateName } from './names';
import { readIndexOptions, readOptions } from './options';
import type { Run } from './statement';

const ACTIONS: Readonly<Record<string, ReferentialAction>> = {
  a: 'noAction',
  r: 'restrict',
  c: 'cascade',
  n: 'setNull',
  d: 'setDefault',
};

/** The order in which kinds are added, so that a foreign key finds a key of its own table. */
const KINDS = [
  'CONSTR_NOTNULL',
  'CONSTR_CHECK',
  'CONSTR_PRIMARY',
  'CONSTR_UNIQUE',
  'CONSTR_EXCLUSION',
  'CONSTR_FOREIGN',
];

const ATTRIBUTES: Readonly<Record<string, Constraint | undefined>> = {
  CONSTR_ATTR_DEFERRABLE: { deferrable: true },
  CONSTR_ATTR_NOT_DEFERRABLE: { deferrable: false },
  CONSTR_ATTR_DEFERRED: { initdeferred: true, deferrable: true },
  CONSTR_ATTR_IMMEDIATE: { initdeferred: false },
};

function contradicts(a: Constraint, b: Constraint): boolean {
  return a.deferrable === !b.deferrable && b.deferrable !== undefined;
}

/** The constraints that follow a column, as if they were written for the table. */
export function constraintsOfColumn(
  column: string,
  nodes: readonly Node[] | undefined,
): Constraint[] {
  const own: Node[] = [{ String: { sval: column } }];
  const constraints: Constraint[] = [];
  for (const constraint of each('Constraint', nodes)) {
    const { contype = 'CONSTR_NULL', location } = constraint;
    const attribute = ATTRIBUTES[contype];
    const last = constraints.at(-1);
    if (contype === 'CONSTR_ATTR_NOT_ENFORCED') throw unsupported('NOT ENFORCED', location);
    if (attribute && !/PRIMARY|UNIQUE|FOREIGN/.test(last?.contype ?? '')) {
      throw sqlError(
        'syntaxError',
        `misplaced ${inWords(contype).replace('ATTR ', '')} clause`,
        location,
      );
    }
    if (attribute && last && contradicts(last, attribute))
      throw sqlError(
        'syntaxError',
        'a constraint cannot be both deferrable and NOT DEFERRABLE',
        location,
      );
    if (attribute && last) Object.assign(last, attribute);
    else if (KINDS.indexOf(contype) > 0 || (contype === 'CONSTR_NOTNULL' && constraint.conname))
      constraints.push({ ...constraint, keys: own, fk_attrs: own });
  }
  return constraints;
}

/** The keys of one CREATE TABLE that say the same make one index: the primary key, if it is among them. */
export function withoutRepeatedKeys(constraints: readonly Constraint[]): Constraint[] {
  const shapeOf = (key: Constraint): string =>
    [
      ...stringsOf(key.keys),
      ...[key.deferrable, key.initdeferred, key.without_overlaps].map(Boolean),
    ].join('\0');
  const isPlainKey = (each: Constraint): boolean =>
    /PRIMARY|UNIQUE/.test(each.contype ?? '') &&
    !(each.options ?? each.including ?? each.nulls_not_distinct ?? each.indexspace);
  return constraints.flatMap((constraint) => {
    if (!isPlainKey(constraint)) return constraint;
    const twins = constraints.filter(
      (other) => isPlainKey(other) && shapeOf(other) === shapeOf(constraint),
    );
    const isPrimary = constraint.contype === 'CONSTR_PRIMARY';
    const isFirst =
      constraint === twins[0] && twins.every(({ contype }) => contype === 'CONSTR_UNIQUE');
    const conname = constraint.conname ?? twins.find((twin) => twin.conname)?.conname;
    return isPrimary || isFirst ? { ...constraint, conname } : [];
  });
}

/** Adds constraints to a table, whose rows must meet them. */
export function addConstraints(run: Run, table: Table, constraints: readonly Constraint[]): void {
  const rank = ({ contype = '' }: { contype?: string }): number => KINDS.indexOf(contype);
  for (const constraint of constraints.toSorted((a, b) => rank(a) - rank(b))) {
    const { contype, location } = constraint;
    const isChecked = contype === 'CONSTR_CHECK' || contype === 'CONSTR_FOREIGN';
    refuse(
      {
        'NOT ENFORCED': isChecked && !constraint.is_enforced,
        'NOT VALID': constraint.skip_validation,
        'NULLS NOT DISTINCT': constraint.nulls_not_distinct,
        'INCLUDE in a constraint': constraint.including,
        TABLESPACE: constraint.indexspace,
      },
      location,
    );
    if (contype === 'CONSTR_NOTNULL' && constraint.conname)
      run.connection.ignore('the name of a NOT NULL constraint');
    if (contype === 'CONSTR_NOTNULL')
      table.alterColumn(stringsOf(constraint.keys)[0], { nullable: false });
    else if (constraint.indexname) adoptIndex(run, table, constraint);
    else table.addConstraints(readConstraint(run, table, constraint));
  }
}

function readConstraint(run: Run, table: Table, constraint: Constraint): Constraints {
  const { contype, conname: name, deferrable, initdeferred: deferred } = constraint;
  const shared: ConstraintOptions = { name, deferrable, deferred };
  if (contype === 'CONSTR_CHECK') return readCheck(run, table, constraint);
  if (contype === 'CONSTR_FOREIGN') return readForeignKey(run, constraint, shared);
  // For WITHOUT OVERLAPS, core picks the method, and checks its options.
  const given = constraint.without_overlaps
    ? readOptions(constraint.options)
    : readIndexOptions(run, constraint.options, constraint.access_method);
  const options = { ...shared, with: given };
  if (contype !== 'CONSTR_EXCLUSION') {
    if (constraint.without_overlaps) checkPeriod(table, constraint);
    const key = {
      ...options,
      on: stringsOf(constraint.keys),
      withoutOverlaps: constraint.without_overlaps,
    };
    return contype === 'CONSTR_PRIMARY' ? { primaryKey: key } : { unique: [key] };
  }
  const elements = (constraint.exclusions ?? []).map((pair) => {
    const [element, operator] = itemsOf(pair);
    return { element: as('IndexElem', element) as IndexElem, operator: nameOf(itemsOf(operator)) };
  });
  const exclusion = {
    ...options,
    name:
      name ??
      indexName(
        run,
        table.name,
        elements.map(({ element }) => element),
        'excl',
      ),
    on: elements.map(({ element, operator }) => ({
      ...readKey(run, table.info, element),
      operator,
    })),
    using: methodFor(run, constraint.access_method),
    where: readFilter(run, table.info, constraint.where_clause),
  };
  return { exclude: [exclusion] };
}

function checkPeriod({ info }: Table, { keys, location }: Constraint): void {
  const names = stringsOf(keys);
  const period = info.columns.find(({ name }) => name === names.at(-1));
  if (period && !baseOf(period.type).kind.endsWith('range'))
    throw sqlError(
      'datatypeMismatch',
      `column "${period.name}" in WITHOUT OVERLAPS must be a range or a multirange`,
      location,
    );
  if (names.length < 2)
    throw sqlError('syntaxError', 'a key WITHOUT OVERLAPS needs at least two columns', location);
}

function readCheck(
  { database }: Run,
  { info }: Table,
  { conname, raw_expr: node }: Constraint,
): Constraints {
  const test = bindTest(tableScope(database, 'check constraints', info), node);
  const columns = [...new Set(referencesOf(test).map(({ name }) => name))];
  const isTaken = (name: string): boolean => info.constraints.some((other) => other.name === name);
  const name =
    conname ?? generateName(info.name, columns.length === 1 ? columns[0] : '', 'check', isTaken);
  return { check: [{ name, where: toStored(database, test) }] };
}

function readForeignKey(
  { database }: Run,
  constraint: Constraint,
  shared: ConstraintOptions,
): Constraints {
  const on = stringsOf(constraint.fk_attrs);
  refuse(
    {
      'MATCH FULL on several columns': constraint.fk_matchtype === 'f' && on.length > 1,
      'PERIOD in a foreign key': constraint.fk_with_period ?? constraint.pk_with_period,
      'a list of columns after ON DELETE SET': constraint.fk_del_set_cols,
    },
    constraint.location,
  );
  const key = {
    ...shared,
    on,
    table: tableNamed(database, constraint.pktable).name,
    columns: constraint.pk_attrs && stringsOf(constraint.pk_attrs),
    onDelete: ACTIONS[constraint.fk_del_action ?? 'a'],
    onUpdate: ACTIONS[constraint.fk_upd_action ?? 'a'],
  };
  return { references: [key] };
}
