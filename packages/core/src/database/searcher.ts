import type { ExplainOptions, Plan } from '../contracts/api/plan';
import type { Entry } from '../contracts/api/query';
import type { Predicate } from '../contracts/api/relation';
import { invalidArgument, requireKnownKeys, requireOneOf } from '../base/arguments';
import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { expressionOf, type Subject } from '../query/operands';
import type { Operands } from '../query/terms';
import { readRow, positionOf } from '../tables/source';
import { RowPresenter, type RowObject } from '../tables/row-shape';
import { keyOf, predicateOf, type ConditionStep, type QueryShape } from './query-shape';
import type { TableLink } from './table-link';

const NULL_TESTS: readonly string[] = ['is null', 'is not null'];

/** What tables and queries share; see {@link Searchable}, which gives it its types. */
export class Searcher implements Iterable<RowObject> {
  constructor(
    protected readonly link: TableLink,
    protected readonly shape: QueryShape,
    protected readonly operands: Operands,
    protected readonly most: number,
    protected readonly skipped: number,
  ) {}

  where(column: Subject, operator: string, operand?: unknown): Selection {
    if (operand === undefined && NULL_TESTS.includes(operator))
      return this.whereAny([column, operator]);
    if (operator === '<->') throw distanceAsCondition();
    return this.withOperand(column, operator, operand);
  }

  whereAny(...conditions: readonly (readonly [Subject, string, unknown?])[]): Selection {
    const { shape } = this;
    const source = this.link.read((latest) => latest);
    const operands = [...this.operands];
    const parts = conditions.map((condition): Predicate => {
      if (!Array.isArray(condition))
        throw invalidArgument('a condition', '[column, operator, operand]', condition);
      const [column, operator, operand] = condition;
      if (operator === '<->') throw distanceAsCondition();
      if (NULL_TESTS.includes(operator))
        return {
          kind: 'null',
          target: expressionOf(source, column),
          isNull: operator === 'is null',
        };
      const { reader } = shape.condition(source, column, operator);
      return predicateOf(reader, operands.push(reader.read(operand)) - 1);
    });
    const key = JSON.stringify(
      conditions.map(([column, operator], at) => [
        column,
        operator,
        (parts[at] as { operandType?: { name: string } }).operandType?.name,
      ]),
    );
    const predicate: Predicate = parts.length === 1 ? parts[0] : { kind: 'or', parts };
    const next = shape.branch(
      key,
      () => ({ where: [...(shape.search.where ?? []), predicate] }),
      operands.length - shape.operands,
    );
    return new Selection(this.link, next, operands, this.most, this.skipped);
  }

  nearest(column: Subject, origin: unknown): Selection {
    const { nearest, orderBy } = this.shape.search;
    if (nearest === undefined && orderBy === undefined)
      return this.withOperand(column, '<->', origin);
    throw new CoppiceError(
      SqlState.featureNotSupported,
      'nearest() must be the first order of a query',
      {
        hint: 'Put orderBy() after it, to break ties.',
      },
    );
  }

  orderBy(column: Subject, direction = 'asc', nulls?: string): Selection {
    requireOneOf('the direction', direction, ['asc', 'desc']);
    requireOneOf('the place of NULLs', nulls, ['first', 'last']);
    const { shape } = this;
    return this.withShape(
      shape.branch(`order ${direction} ${nulls} ${keyOf(column)}`, () => {
        const descending = direction === 'desc';
        const ordering = {
          target: this.link.read((source) => expressionOf(source, column)),
          descending,
          nullsFirst: nulls ? nulls === 'first' : descending,
        };
        return { orderBy: [...(shape.search.orderBy ?? []), ordering] };
      }),
    );
  }

  limit(count: number): Selection {
    if (count !== Infinity) requireCount('a limit', count);
    return new Selection(this.link, this.shape, this.operands, count, this.skipped);
  }

  offset(count: number): Selection {
    requireCount('an offset', count);
    return new Selection(this.link, this.shape, this.operands, this.most, count);
  }

  select(...columns: string[]): Selection {
    return this.withShape(
      this.shape.branch(`select ${columns.join('\0')}`, () => {
        for (const column of columns) this.link.read((source) => positionOf(source, column));
        return { columns };
      }),
    );
  }

  using(index: string | null): Selection {
    return this.withShape(
      this.shape.branch(index === null ? 'scan' : `using ${index}`, () => ({ using: index })),
    );
  }

  ids(): number[] {
    const { link } = this;
    const { session } = link;
    session.beginRead();
    try {
      return this.shape
        .idSearch(link.source(), session)
        .ids(this.operands, this.most, this.skipped);
    } finally {
      session.endRead();
    }
  }

  count(): number {
    const { link } = this;
    return link.read((source) =>
      this.shape.idSearch(source, link.session).count(this.operands, this.most, this.skipped),
    );
  }

  all(): RowObject[] {
    const { link } = this;
    return link.read((source) => {
      const { planned, presenter } = this.shape.rowSearch(source, link.session);
      const rows: RowObject[] = [];
      for (const cursor = planned.rows(this.operands, this.most, this.skipped); cursor.next();) {
        rows.push(presenter.present(cursor.values));
      }
      return rows;
    });
  }

  entries(): Entry<RowObject>[] {
    const { link } = this;
    return link.read((source) => {
      const { planned, presenter } = this.shape.rowSearch(source, link.session);
      const hasDistances = this.shape.search.nearest !== undefined;
      const entries: Entry<RowObject>[] = [];
      for (const cursor = planned.rows(this.operands, this.most, this.skipped); cursor.next();) {
        const { id, distance } = cursor;
        const row = presenter.present(cursor.values);
        entries.push(hasDistances ? { id, row, distance } : { id, row });
      }
      return entries;
    });
  }

  first(): RowObject | undefined {
    return this.limit(Math.min(1, this.most)).all()[0];
  }

  explain(options: ExplainOptions = {}): Plan {
    requireKnownKeys('explain()', options, ['analyze', 'result']);
    const { analyze = false, result = 'rows' } = options;
    const { link, shape } = this;
    return link.read((source) => {
      const planned =
        result === 'ids'
          ? shape.idSearch(source, link.session)
          : shape.rowSearch(source, link.session).planned;
      return planned.explain(this.operands, this.most, this.skipped, analyze);
    });
  }

  [Symbol.iterator](): IterableIterator<RowObject> {
    const { link } = this;
    const [cursor, presenter] = link.read((source) => {
      const { planned, presenter } = this.shape.rowSearch(source, link.session);
      return [planned.lazyRows(this.operands, this.most, this.skipped), presenter] as const;
    });
    const end = (): IteratorReturnResult<undefined> => {
      cursor.close();
      return { done: true, value: undefined };
    };
    const iterator: IterableIterator<RowObject> = {
      next: () =>
        cursor.next() ? { done: false, value: presenter.present(cursor.values) } : end(),
      return: end,
      [Symbol.iterator]: () => iterator,
    };
    return iterator;
  }

  /** What `console.log` shows, in place of the whole engine behind it. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `[rows of table "${this.link.name}"]`;
  }

  private withOperand(column: Subject, operator: string, input: unknown): Selection {
    const { link, operands } = this;
    let step: ConditionStep;
    let value: unknown;
    try {
      step = this.shape.condition(link.source(), column, operator);
      value = step.reader.read(input);
    } catch (error) {
      if (!link.catchesUp()) throw error;
      step = this.shape.condition(link.source(), column, operator);
      value = step.reader.read(input);
    }
    return new Selection(
      link,
      step.shape(),
      operands.length === 0 ? [value] : [...operands, value],
      this.most,
      this.skipped,
    );
  }

  private withShape(shape: QueryShape): Selection {
    return new Selection(this.link, shape, this.operands, this.most, this.skipped);
  }
}

/** Some of a table's rows; see {@link Query}. */
export class Selection extends Searcher {
  update(patch: RowObject | ((row: RowObject) => RowObject)): number {
    const { link } = this;
    if (!link.session.isWriting) return link.session.inTurn(() => this.update(patch));
    if (typeof patch !== 'function') {
      const values = link.valuesOf(patch);
      return this.forEach((id) => link.writer().update(id, [...values], true, true));
    }
    const presenter = new RowPresenter(link.source());
    return this.forEach((id) => {
      const row = readRow(link.source(), id);
      const values = row && link.valuesOf(patch(presenter.present(row)));
      return values !== undefined && link.writer().update(id, values, true, true);
    });
  }

  delete(): number {
    const { link } = this;
    if (!link.session.isWriting) return link.session.inTurn(() => this.delete());
    return this.forEach((id) => link.writer().delete(id, true));
  }

  private forEach(write: (id: number) => boolean): number {
    this.link.writer();
    return this.link.session.transactions.write(() => {
      let count = 0;
      // By rising id, each page of the table is written once.
      for (const id of Float64Array.from(this.ids()).sort()) if (write(id)) count++;
      return count;
    });
  }
}

function distanceAsCondition(): CoppiceError {
  const expected = 'one that gives true or false; for distances, use nearest()';
  return invalidArgument('the operator of where()', expected, '<->');
}

function requireCount(what: string, count: number): void {
  if (!Number.isInteger(count) || count < 0)
    throw invalidArgument(what, 'a whole number from 0', count);
}
