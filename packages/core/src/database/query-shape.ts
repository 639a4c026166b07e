import type { Predicate, Search } from '../contracts/api/relation';
import { OperandReader, type Subject } from '../query/operands';
import { PlannedSearch } from '../query/planned-search';
import type { CursorHost } from '../query/lazy-cursor';
import { RowPresenter } from '../tables/row-shape';
import type { Source } from '../tables/source';

/** A search that is ready to run, and to make rows of its results. */
export interface RowSearch {
  readonly planned: PlannedSearch;
  readonly presenter: RowPresenter;
}

/** A program that builds ever new shapes must not fill memory with them. */
const MOST_BRANCHES = 256;

/**
 * A typed query without its operands. Shapes form a tree in which each step is made once, so a
 * query that a program builds again and again is planned only the first time.
 */
export class QueryShape {
  private readonly branches = new Map<string, QueryShape>();
  private readonly conditions = new Map<string, ConditionStep[]>();
  private lastCondition: ConditionStep | undefined = undefined;
  private forIds: PlannedSearch | undefined = undefined;
  private forRows: RowSearch | undefined = undefined;

  /** @param operands - How many operands its search takes. */
  constructor(
    readonly search: Search = {},
    readonly operands = 0,
  ) {}

  /** The shape that one more step gives. `key` tells that step from all others. */
  branch(key: string, changes: () => Search, operands = 0): QueryShape {
    let shape = this.branches.get(key);
    if (!shape) {
      if (this.branches.size >= MOST_BRANCHES) this.branches.clear();
      this.branches.set(
        key,
        (shape = new QueryShape({ ...this.search, ...changes() }, this.operands + operands)),
      );
    }
    return shape;
  }

  /** The step that adds `column operator …`, which is on the path of nearly every query. */
  condition(source: Source, subject: Subject, operator: string): ConditionStep {
    const last = this.lastCondition;
    if (last?.source === source && last.key === subject && last.reader.operator === operator)
      return last;
    const column = keyOf(subject);
    if (this.conditions.size >= MOST_BRANCHES) this.conditions.clear();
    const steps = this.conditions.get(column)?.filter((one) => one.source === source) ?? [];
    let step = steps.find((one) => one.reader.operator === operator);
    if (!step) {
      step = new ConditionStep(this, source, column, new OperandReader(source, subject, operator));
      this.conditions.set(column, [...steps, step]);
    }
    return (this.lastCondition = step);
  }

  idSearch(source: Source, host: CursorHost): PlannedSearch {
    if (this.forIds?.source === source) return this.forIds;
    return (this.forIds = new PlannedSearch(source, { ...this.search, columns: [] }, host));
  }

  rowSearch(source: Source, host: CursorHost): RowSearch {
    if (this.forRows?.planned.source === source) return this.forRows;
    const planned = new PlannedSearch(source, this.search, host);
    return (this.forRows = {
      planned,
      presenter: new RowPresenter(source, planned.search.results),
    });
  }
}

/** A condition or a distance after a shape, which leads on by the type of its operand. */
export class ConditionStep {
  private readonly shapes: (QueryShape | undefined)[] = [];

  constructor(
    private readonly before: QueryShape,
    readonly source: Source,
    readonly key: string,
    readonly reader: OperandReader,
  ) {}

  /** The shape for the operand that the reader read last. */
  shape(): QueryShape {
    return (this.shapes[this.reader.chosen] ??= this.makeShape());
  }

  private makeShape(): QueryShape {
    const { search, operands } = this.before;
    const predicate = predicateOf(this.reader, operands);
    const changes =
      this.reader.operator === '<->'
        ? { nearest: predicate }
        : { where: [...(search.where ?? []), predicate] };
    return new QueryShape({ ...search, ...changes }, operands + 1);
  }
}

/** The comparison with the operand that a reader read last. */
export function predicateOf(
  { target, symbol, list, types, chosen }: OperandReader,
  operand: number,
): Extract<Predicate, { operand: number }> {
  return { kind: list ?? 'compare', target, operator: symbol, operandType: types[chosen], operand };
}

/** Tells a column or an expression from all others. No name holds U+0000. */
export function keyOf(subject: Subject): string {
  return typeof subject === 'string' ? subject : `\0${JSON.stringify(subject)}`;
}
