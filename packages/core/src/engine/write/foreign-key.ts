import type { ReferentialAction } from '../../contracts/api/definitions';
import type { Predicate } from '../../contracts/api/relation';
import { CoppiceError, isCoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { Session } from '../session';
import { columnNamed } from '../../tables/expression/walk';
import { PlannedSearch } from '../../query/planned-search';
import type { ConstraintEntry } from '../../tables/schema/entries';
import { positionOf, readRow } from '../../tables/source';
import type { StoredTable } from '../../tables/stored-table';
import { baseOf, type Type } from '../../contracts/types/type';
import { showValues, violation } from './violations';

/** How a foreign key changes the rows that refer to a key. */
export interface RowChanger {
  update(id: number, values: unknown[]): boolean;
  delete(id: number): boolean;
}

/** The columns of a foreign key in one of its two tables. */
class Side {
  private search: PlannedSearch | undefined = undefined;

  constructor(
    readonly table: StoredTable,
    readonly positions: readonly number[],
    private readonly session: Session,
  ) {}

  /** The key of a row, or `undefined` if it has a NULL and so refers to nothing. */
  keyOf(values: readonly unknown[]): unknown[] | undefined {
    const key = this.positions.map((position) => values[position]);
    return key.includes(null) ? undefined : key;
  }

  /** A key of the other side in this side's types; `undefined` if no value here can equal it. */
  adopt(key: readonly unknown[], other: Side): unknown[] | undefined {
    try {
      return key.map((value, at) => {
        const [from, to] = [other, this].map(({ table, positions }) =>
          baseOf(table.columns[positions[at]].type),
        );
        return from.name === to.name ? value : retyped(value, from, to);
      });
    } catch (error) {
      if (isCoppiceError(error) && error.code.startsWith('22')) return undefined;
      throw error;
    }
  }

  idsWith(key: readonly unknown[] | undefined, limit: number): number[] {
    const { table, positions, session } = this;
    const equals = (position: number, operand: number): Predicate => {
      const { name, type } = table.columns[position];
      return {
        kind: 'compare',
        target: columnNamed(name),
        operator: '=',
        operandType: baseOf(type),
        operand,
      };
    };
    this.search ??= new PlannedSearch(
      table,
      { where: positions.map(equals), columns: [] },
      session,
    );
    return key ? this.search.ids(key, limit, 0) : [];
  }

  show(key: readonly unknown[]): string {
    const columns = this.positions.map((position) => this.table.columns[position]);
    const values = showValues(
      this.table,
      columns.map((column) => column.type),
      key,
    );
    return `Key (${columns.map((column) => column.name).join(', ')})=${values}`;
  }
}

/** A foreign key between two tables as they are now. */
export class ForeignKeyRule {
  readonly child: Side;
  readonly parent: Side;
  readonly references: NonNullable<ConstraintEntry['references']>;

  constructor(
    session: Session,
    child: StoredTable,
    readonly constraint: ConstraintEntry,
  ) {
    this.references = constraint.references as NonNullable<ConstraintEntry['references']>;
    const parent = session.table(this.references.table);
    const { keyPositions } = parent.index(constraint.index);
    this.child = new Side(
      child,
      constraint.columns.map((name) => positionOf(child, name)),
      session,
    );
    this.parent = new Side(
      parent,
      this.references.keys.map((key) => keyPositions[key]),
      session,
    );
  }

  /** Whether a referring row has a key that the other table lacks. */
  isOrphan(values: readonly unknown[]): boolean {
    const key = this.child.keyOf(values);
    return (
      key !== undefined && this.parent.idsWith(this.parent.adopt(key, this.child), 1).length === 0
    );
  }

  /** Throws if a referring row has a key that the other table lacks. */
  verify(values: readonly unknown[] | undefined): void {
    if (!values || !this.isOrphan(values)) return;
    const { child, parent, constraint } = this;
    const message = `a row of table "${child.table.name}" violates foreign key constraint "${constraint.name}"`;
    throw violation(SqlState.foreignKeyViolation, message, child.table, values, {
      detail: `${child.show(child.keyOf(values) ?? [])} is not present in table "${parent.table.name}".`,
      constraint: constraint.name,
    });
  }

  /** Deals with the rows that refer to a key which was deleted, or changed into `after`. */
  act(
    action: ReferentialAction,
    key: readonly unknown[],
    after: readonly unknown[] | undefined,
    changer: RowChanger,
  ): void {
    const { child, parent } = this;
    if (key.includes(null)) return;
    const childKey = child.adopt(key, parent);
    if (action === 'noAction' || action === 'restrict') {
      const isReplaced = action === 'noAction' && parent.idsWith(key, 1).length > 0;
      if (!isReplaced && child.idsWith(childKey, 1).length > 0)
        throw this.stillReferenced(action, key);
      return;
    }

    for (const id of child.idsWith(childKey, Infinity)) {
      if (action === 'cascade' && !after) {
        changer.delete(id);
        continue;
      }
      const values = readRow(child.table, id) ?? [];
      child.positions.forEach((position, at) => {
        values[position] =
          action === 'setDefault'
            ? undefined
            : action === 'setNull'
              ? null
              : this.follow(at, after);
      });
      changer.update(id, values);
    }
    // The default may be the very key that is gone.
    if (action === 'setDefault') this.act('noAction', key, after, changer);
  }

  private follow(at: number, after: readonly unknown[] = []): unknown {
    const [from, to] = [this.parent, this.child].map(
      ({ table, positions }) => table.columns[positions[at]].type,
    );
    const value = after[at];
    return value === null || from.name === to.name ? value : retyped(value, from, to);
  }

  private stillReferenced(action: ReferentialAction, key: readonly unknown[]): CoppiceError {
    const { child, parent, constraint } = this;
    const code = action === 'restrict' ? SqlState.restrictViolation : SqlState.foreignKeyViolation;
    const message = `a change to table "${parent.table.name}" violates foreign key constraint "${constraint.name}"`;
    return new CoppiceError(code, message, {
      table: parent.table.name,
      detail: `${parent.show(key)} is still referenced from table "${child.table.name}".`,
      constraint: constraint.name,
    });
  }
}

/** The same value in another type. An integer type reads neither `7.00` nor `1e+15`. */
function retyped(value: unknown, from: Type, to: Type): unknown {
  const text = from.format(value);
  if (from.category !== 'N') return to.parse(text);
  const isWholeFloat =
    typeof value === 'number' && Number.isInteger(value) && Math.abs(value) <= 2 ** 63;
  return to.parse(isWholeFloat ? String(BigInt(value)) : text.replace(/\.0+$/, ''));
}
