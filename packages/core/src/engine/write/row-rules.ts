import { hookError } from '../../contracts/am/hook-error';
import type { Expression } from '../../contracts/api/expression';
import { SqlState } from '../../base/sql-state';
import { compile, compileTest } from '../../tables/expression/compile';
import type { Evaluator } from '../../tables/expression/operations';
import { nodesOf } from '../../tables/expression/walk';
import type { ConstraintEntry } from '../../tables/schema/entries';
import { inColumn } from '../../tables/row-shape';
import type { StoredTable } from '../../tables/stored-table';
import { baseOf, type Type } from '../../contracts/types/type';
import { violation } from './violations';

/** What a table asks of each row by itself: defaults, modifiers, NOT NULL and checks. */
export class RowRules {
  private readonly defaults: (Evaluator | undefined)[] = [];
  private checks: readonly (readonly [ConstraintEntry, Evaluator])[] | undefined = undefined;
  private isSelfContained: boolean | undefined = undefined;

  constructor(private readonly table: StoredTable) {}

  /** Whether they surely run no code that may look at the table. */
  areSelfContained(): boolean {
    const { columns, entry, registry } = this.table;
    const mayCall = (node: Expression): boolean =>
      node.kind === 'cast'
        ? holdsDomain(registry.type(node.type)) ||
          registry.casts.some((cast) => registry.originOf(cast)?.object !== undefined)
        : 'name' in node;
    return (this.isSelfContained ??=
      !entry.constraints.some(({ check }) => check) &&
      !columns.some(({ type }) => holdsDomain(type)) &&
      !columns.some((column) => column.default && nodesOf(column.default).some(mayCall)));
  }

  /** Fills in the defaults and applies the modifiers, in place. */
  complete(values: unknown[]): unknown[] {
    const { columns } = this.table;
    for (let at = 0; at < columns.length; at++) {
      if (values[at] === undefined) values[at] = this.defaultOf(at);
      if (columns[at].modifier !== undefined && values[at] !== null)
        values[at] = this.modified(at, values[at]);
    }
    return values;
  }

  /** Throws unless a complete row meets the NOT NULL and check constraints. */
  validate(values: readonly unknown[]): void {
    const { table } = this;
    const { columns } = table;
    for (let at = 0; at < columns.length; at++) {
      if (values[at] !== null || columns[at].nullable) continue;
      const column = columns[at].name;
      const message = `null value in column "${column}" of table "${table.name}" violates not-null constraint`;
      const isJson = baseOf(columns[at].type).name === 'json';
      const hint = `Give it a value${isJson ? ', such as asJson(null) for a JSON null' : ''}, or declare the column nullable.`;
      throw violation(SqlState.notNullViolation, message, table, values, { column, hint });
    }
    this.checks ??= table.entry.constraints.flatMap((one) =>
      one.check ? [[one, compileTest(one.check, table).evaluate] as const] : [],
    );
    for (let at = 0; at < this.checks.length; at++) {
      const [{ name }, holds] = this.checks[at];
      if (holds(values) !== false) continue;
      const message = `a row of table "${table.name}" violates check constraint "${name}"`;
      throw violation(SqlState.checkViolation, message, table, values, { constraint: name });
    }
  }

  private defaultOf(position: number): unknown {
    const expression = this.table.columns[position].default;
    return expression
      ? (this.defaults[position] ??= compile(expression, this.table).evaluate)([])
      : null;
  }

  private modified(position: number, value: unknown): unknown {
    const { name, type, modifier = [] } = this.table.columns[position];
    try {
      return type.modifier ? type.modifier.apply(value, modifier, false) : value;
    } catch (error) {
      throw inColumn(this.table.name, name, hookError(`type "${type.name}"`, 'apply', error));
    }
  }
}

function holdsDomain({ base, element, parts = [] }: Type): boolean {
  return base !== undefined || (element ? holdsDomain(element) : parts.some(holdsDomain));
}
