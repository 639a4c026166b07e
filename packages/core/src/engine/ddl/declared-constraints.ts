// The constraints that a program declares, beside those that a table has.
import { asList } from '../../base/arguments';
import { isSameData } from '../../base/same-data';
import type {
  CheckConstraint,
  ConstraintOptions,
  Constraints,
  ForeignKey,
  UniqueConstraint,
} from '../../contracts/api/definitions';
import { columnsOf } from '../../tables/expression/walk';
import type { ConstraintEntry } from '../../tables/schema/entries';
import type { StoredTable } from '../../tables/stored-table';
import type { Session } from '../session';
import { columnsOfKeys, exclusionKeys, inFull, operatorsOfKey } from './constraints';
import { filterExpression } from './row-filter';

type Kind = ConstraintEntry['kind'];

/** What a declaration says of a constraint: what tells it from others, and its details. */
interface Declared extends Pick<ConstraintEntry, 'kind' | 'columns' | 'operators'> {
  readonly options: ConstraintOptions &
    Partial<ForeignKey & CheckConstraint & Pick<UniqueConstraint, 'using'>>;
}

/** The first of these constraints that a table lacks, in words; going by kind, columns and operators. */
export function missingConstraint(
  table: StoredTable,
  constraints: Constraints,
): string | undefined {
  const missing = declaredIn(table, constraints).find(
    (one) => namesakesOf(table, one).length === 0,
  );
  return missing && inWords(missing);
}

/** Those of these constraints that a table has only with other details, in words. */
export function differingConstraints(
  session: Session,
  table: StoredTable,
  constraints: Constraints,
): string[] {
  const hasDetails = ({ options }: Declared, stored: ConstraintEntry): boolean => {
    const { name = stored.name, deferred = false, deferrable, where } = options;
    const { onDelete = 'noAction', onUpdate = 'noAction' } = options;
    const { references } = stored;
    const index = table.entry.indexes.find(({ oid }) => oid === stored.index);
    const parent = references && session.table(references.table).name;
    return (
      isSameData(
        [name, deferred, deferrable || deferred, where && filterExpression(table, where)],
        [stored.name, stored.deferred, stored.deferrable, stored.check ?? index?.where],
      ) &&
      (references
        ? parent === options.table &&
          references.onDelete === onDelete &&
          references.onUpdate === onUpdate
        : (options.using ?? index?.method) === index?.method)
    );
  };
  return declaredIn(table, constraints)
    .filter((one) => !namesakesOf(table, one).some((stored) => hasDetails(one, stored)))
    .map(inWords);
}

function declaredIn(table: StoredTable, constraints: Constraints): Declared[] {
  const { primaryKey, unique = [], exclude = [], check = [], references = [] } = constraints;
  const declared = (
    kind: Kind,
    options: object,
    columns: readonly string[],
    operators?: string[],
  ): Declared => ({ kind, columns, operators, options });
  const keyed = (kind: Kind, key: UniqueConstraint): Declared =>
    declared(kind, key, asList(key.on), operatorsOfKey(key));
  return [
    ...(primaryKey === undefined ? [] : [keyed('primaryKey', inFull(primaryKey))]),
    ...asList(unique).map((one) => keyed('unique', inFull(one))),
    ...asList(exclude).map((one) => {
      const keys = exclusionKeys(one);
      return declared(
        'exclude',
        one,
        columnsOfKeys(keys),
        keys.map((key) => key.operator),
      );
    }),
    ...asList(check).map((one) =>
      declared('check', one, columnsOf(filterExpression(table, one.where))),
    ),
    ...asList(references).map((one) => declared('references', one, asList(one.on))),
  ];
}

function namesakesOf(
  { entry }: StoredTable,
  { kind, columns, operators }: Declared,
): ConstraintEntry[] {
  return entry.constraints.filter(
    (one) =>
      one.kind === kind &&
      isSameData(one.columns, columns) &&
      (!operators || isSameData(one.operators, operators)),
  );
}

function inWords({ kind, columns, operators = [] }: Declared): string {
  const by = operators.some((name) => name !== '=') ? ` by (${operators.join(', ')})` : '';
  return `the constraint ${kind} on (${columns.join(', ')})${by}`;
}
