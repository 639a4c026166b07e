import { comparatorOf, compareText } from '@coppice/core/authoring';
import fc from 'fast-check';
import type { Random } from '../random';
import type { Operator, Subject } from '../subject';
import type { History, Key, Query, Step, Test } from './history';

const NULL_SHARE = 0.04;
const OPERANDS_DRAWN = 24;
const CREATE: Step = { kind: 'create the index' };
const VACUUM: Step = { kind: 'vacuum' };

/** Makes up histories for an index, from one sample of its columns' values. */
export class Inventor {
  private readonly values: unknown[][];
  private readonly operands = new Map<string, unknown[]>();

  constructor(
    private readonly subject: Subject,
    private readonly random: Random,
    private readonly rows: number,
  ) {
    const { columns } = subject;
    // Leading columns repeat, so that later ones decide the order too.
    this.values = columns.map(({ values }, at) =>
      this.draw(values, at < columns.length - 1 ? 12 : rows),
    );
  }

  /** Rows that arrive in awkward ways. Each lot is inserted into the index, then built in bulk. */
  awkward(given: readonly (readonly Key[])[]): History[] {
    const { rows } = this;
    const [repeated] = this.keys(1, 0);
    const sorted = this.sorted(this.keys(rows, 0));
    // Copies and NULLs lie in parts of their own in many indexes, which vacuum must not forget.
    const lopsided = [
      [...Array.from({ length: rows }, () => repeated), ...this.keys(9)],
      [...sorted.filter((_, at) => at % 2 === 0), ...this.keys(rows >> 1, 0.97)],
    ];
    const thinning: Step[] = [{ kind: 'delete a third of the rows' }, VACUUM];
    return [this.keys(7, 0.2), ...given, ...lopsided, sorted.reverse()]
      .filter((keys) => keys.length > 0)
      .map((keys) => {
        const between = lopsided.includes(keys as Key[]) ? thinning : [];
        return this.questioned([CREATE, { kind: 'insert', keys }, ...between, CREATE], keys);
      });
  }

  /** A built index, then every kind of event in a random order, then an emptying and a refill. */
  eventful(): History {
    const { rows, random } = this;
    const first = this.keys(rows);
    const some = this.some.bind(this);
    const events = random.shuffled<Step>([
      some('insert', 0.5),
      some('update rows to', 0.2),
      some('roll back the writing of', 0.2),
      some('lose power after committing', 0.1),
      some('lose power while committing', 0.1),
      { kind: 'delete a third of the rows' },
      { kind: 'reopen' },
      VACUUM,
    ]);
    const steps: Step[] = [{ kind: 'insert', keys: first }, CREATE, ...events];
    steps.push({ kind: 'delete most rows' }, VACUUM, some('lose power after committing', 0.1));
    steps.push({ kind: 'delete all rows' }, VACUUM, some('insert', 0.05));
    return this.questioned(steps, first, 3);
  }

  /** A row that keeps changing, and then writes and mishaps between the steps of a vacuum. */
  stepwise(): History {
    const first = this.keys(this.rows);
    const some = this.some.bind(this);
    const events = this.random.shuffled<Step>([
      some('insert', 0.5),
      some('update rows to', 0.2),
      some('roll back the writing of', 0.05),
      some('lose power after committing', 0.05),
      { kind: 'reopen' },
    ]);
    const steps: Step[] = [{ kind: 'insert', keys: first }, CREATE];
    steps.push(some('keep updating one row to', 0.1), { kind: 'delete a third of the rows' });
    steps.push({ kind: 'vacuum in steps from now on' }, ...events, { kind: 'delete most rows' });
    return this.questioned([...steps, some('insert', 0.2)], first);
  }

  /** A step with this share of the rows as its keys. */
  private some(kind: Step['kind'], share: number): Step {
    return { kind, keys: this.keys(Math.ceil(this.rows * share)), seed: this.random.seed() };
  }

  private draw(values: fc.Arbitrary<unknown>, count: number): unknown[] {
    return fc.sample(values, { seed: this.random.seed(), numRuns: count });
  }

  private keys(count: number, nullShare = NULL_SHARE): Key[] {
    const { random } = this;
    return Array.from({ length: count }, () =>
      this.values.map((values, at) =>
        random.fraction() < nullShare && this.subject.columns[at].isNullable
          ? null
          : random.pick(values),
      ),
    );
  }

  /** By the first column: in its order if it has one, and else by its text form. */
  private sorted(keys: Key[]): Key[] {
    const [{ type, collation }] = this.subject.columns;
    const compare = comparatorOf(type, collation);
    if (compare) return keys.sort((a, b) => compare(a[0], b[0]));
    const texts = new Map(keys.map((key) => [key, type.format(key[0])]));
    return keys.sort((a, b) => compareText(texts.get(a) as string, texts.get(b) as string));
  }

  /** Adds `rounds` queries with each operator and distance, and some that combine them. */
  private questioned(steps: Step[], stored: readonly Key[], rounds = 1): History {
    const queries = Array.from({ length: rounds }, () => this.queries(stored)).flat();
    return { steps, queries: this.random.shuffled(queries) };
  }

  private queries(stored: readonly Key[]): Query[] {
    const { random, subject } = this;
    const { ordered, nulls } = subject.method.capabilities;
    const testsOf = (kind: 'operators' | 'distances', key?: Key): Test[] =>
      subject.columns.flatMap((column, at) =>
        column[kind].map((operator) => this.test(at, operator, key ?? random.pick(stored))),
      );
    const tests = testsOf('operators');
    // Tests about one stored key often hold together, which random ones seldom do.
    const some = (count: number): Test[] =>
      random.shuffled(testsOf('operators', random.pick(stored))).slice(0, count);
    const oneOnEach = (): Test[] => [
      ...new Map(some(tests.length).map((test) => [test.column, test])).values(),
    ];

    const queries: Query[] = tests.map((test) => ({ tests: [test] }));
    subject.columns.forEach((_, column) => {
      queries.push({ tests: some(2) }, { tests: some(3) }, { tests: oneOnEach() });
      if (!nulls) return;
      for (const isNull of [true, false]) {
        queries.push({ tests: some(column), nullTest: { column, isNull } });
      }
    });
    for (const nearest of testsOf('distances')) {
      const limit = random.pick([1, 10, 50]);
      queries.push({ tests: [], nearest, limit }, { tests: some(random.below(2)), nearest });
    }
    if (ordered && subject.columns.every(({ type }) => type.compare)) {
      for (const order of ['forward', 'backward'] as const) {
        queries.push({ tests: some(random.below(3)), order, limit: random.pick([5, undefined]) });
      }
    }
    // An index without NULLs can answer only a query that rules them out in every column.
    const isAnswerable = ({ tests, nearest }: Query): boolean =>
      nulls ||
      subject.columns.every((_, at) => [...tests, nearest].some((test) => test?.column === at));
    return queries.filter(isAnswerable).map((query) => ({
      ...query,
      readsKeys: random.below(4) === 0,
      restarts: random.below(2) === 0,
    }));
  }

  /** A test whose operand, if its type allows, is more often than not a stored value. */
  private test(column: number, operator: Operator, stored: Key): Test {
    const { name } = operator.operandType;
    const canReuse = name === this.subject.columns[column].type.name && stored[column] !== null;
    const operands = this.operands.get(name) ?? this.draw(operator.operands, OPERANDS_DRAWN);
    this.operands.set(name, operands);
    const operand =
      canReuse && this.random.below(3) > 0 ? stored[column] : this.random.pick(operands);
    return { column, operator, operand, earlier: this.random.pick(operands) };
  }
}
