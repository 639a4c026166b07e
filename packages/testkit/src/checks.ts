import { type OperatorClass, type OptionValues, type Plugin, type Type } from '@coppice/core';
import { isPattern } from '@coppice/core/authoring';
import { failure, Violation, type Trial } from './conformance';
import type { Key } from './history/history';
import { Inventor } from './history/invent';
import type { CheckReport } from './history/replay';
import { upholdHistory } from './history/shrink';
import { upholdClassLaws } from './laws/class-laws';
import { withRedoLaws, withShortSteps } from './laws/method-laws';
import { upholdOperatorLaws } from './laws/operator-laws';
import { upholdOrder, upholdTypeLaws } from './laws/type-laws';
import { validateOptions } from './options';
import { Random } from './random';
import {
  resolveSubject,
  withDatabase,
  type ColumnRequest,
  type Operator,
  type Subject,
} from './subject';
import { inputsFor, type Inputs, type InputsByType } from './values';

/** What every check takes. */
export interface CheckOptions {
  /** Decides all that is random. By default it is new each time; a failure prints it. */
  readonly seed?: number;
  /** How many times over to try everything; 1 by default. */
  readonly runs?: number;
  /** How long to look for a smaller case once a law is broken; 10 by default. */
  readonly shrinkSeconds?: number;
  /** Inputs for other types, such as operands. Core's have their own, and arrays and ranges take their parts'. */
  readonly inputs?: InputsByType;
}

/** What {@link checkType} takes. */
export interface TypeCheck extends CheckOptions {
  /** The type. */
  readonly type: Type;
  /** Its inputs. Include the awkward ones: extremes, empty ones, and equal ones that differ. */
  readonly values?: Inputs;
  /** Inputs that each sort before the next. Nothing else may tell that `compare` is reversed. */
  readonly ascending?: readonly unknown[];
}

/** What the checks of an index take. */
export interface IndexCheck extends CheckOptions {
  /** The plugins that bring the method, the classes and the types. */
  readonly plugins: readonly Plugin[];
  /** The name of the access method. */
  readonly method: string;
  /** The index's options. */
  readonly with?: OptionValues;
  /** How many rows a history starts with; 1,000 by default. Enough to split pages is enough. */
  readonly rows?: number;
}

/** What {@link checkOperatorClass} takes. */
export interface OperatorClassCheck extends IndexCheck, TypeCheck {
  /** The name of the class; by default, the type's default class. */
  readonly opclass?: string;
  /** The name of the column's collation. */
  readonly collation?: string;
  /** Lots of inputs, each of which is also inserted in just this order, and built in bulk. */
  readonly arrivals?: readonly (readonly unknown[])[];
}

/** What {@link checkAccessMethod} takes. */
export interface AccessMethodCheck extends IndexCheck {
  /** The types to index; by default, those of all the method's classes. */
  readonly types?: readonly Type[];
}

const DEFAULT_ROWS = 1000;
const TYPE_CASES = 100;
const CASES_PER_OPERATOR = 40;
const CASES_PER_TIE = 25;

/**
 * Checks that a type's forms round-trip, and that its order, hash, ordinal and difference agree.
 * For a range type it checks `subtypeDiff` and `canonical` too.
 *
 * @throws A {@link ConformanceError} for the first law that is broken.
 */
export function checkType(check: TypeCheck): void {
  validateOptions(check, ['type']);
  const { type, seed = freshSeed(), runs = 1 } = check;
  const trial = { name: `type ${type.name}`, seed, shrinkSeconds: check.shrinkSeconds };
  upholdTypeLaws(trial, type, inputsFor(type, inputsOf(check)), TYPE_CASES * runs);
  upholdOrder(trial, type, check.ascending ?? []);
}

/**
 * Checks an operator class: its type, the laws of its hooks, and then whole histories of an index,
 * whose every answer is held against a plain array.
 *
 * @throws A {@link ConformanceError} for the first law that is broken.
 */
export function checkOperatorClass(check: OperatorClassCheck): CheckReport {
  validateOptions(check, ['plugins', 'method', 'type']);
  const report = startReport(check);
  checkType({ ...check, seed: report.seed });
  const subject = resolveSubject({ ...check, columns: [check], inputs: inputsOf(check) });
  const [column] = subject.columns;
  const lots = (check.arrivals ?? []).map((inputs) =>
    inputs.map((input) => [input === null ? null : column.type.input(input)]),
  );
  checkIndex(subject, check, lots, report);
  return report;
}

/**
 * Checks an access method: each of its classes, and as far as its capabilities go, indexes of
 * several columns, in both directions and with NULLs at either end.
 *
 * @throws A {@link ConformanceError} for the first law that is broken.
 */
export function checkAccessMethod(check: AccessMethodCheck): CheckReport {
  validateOptions(check, ['plugins', 'method']);
  const report = startReport(check);
  const { capabilities, columns } = withDatabase(check.plugins, (database) => {
    // A type that lives in the schema has no classes until a table uses it.
    check.types?.forEach((type, at) => database.createTable(`uses${at}`, { value: type }));
    const { registry } = database;
    const types = check.types ?? registry.types;
    return {
      capabilities: registry.method(check.method).capabilities,
      columns: registry.classes
        .filter(({ method }) => method === check.method)
        .flatMap((opclass) => columnsFor(opclass, types)),
    };
  });
  if (columns.length === 0) throw new TypeError(`Method ${check.method} has no class to check.`);

  const indexes = columns.map((column) => [column]);
  const random = new Random(report.seed);
  const { multiColumn, ordered } = capabilities;
  const flag = (): boolean => ordered === true && random.below(2) === 0;
  const varied = (count: number): ColumnRequest[] =>
    Array.from({ length: count }, () => ({
      ...random.pick(columns),
      descending: flag(),
      nullsFirst: flag(),
    }));
  if (ordered) indexes.push([{ ...random.pick(columns), descending: true, nullsFirst: flag() }]);
  if (multiColumn) indexes.push(varied(2), varied(3));

  const plugins = withShortSteps(withRedoLaws(check.plugins, check.method), check.method);
  for (const columns of indexes) {
    const subject = resolveSubject({ ...check, plugins, columns, inputs: check.inputs ?? {} });
    checkIndex(subject, check, [], report);
    // These hooks depend little on the class, so the narrowest index and the widest will do.
    const isAtAnEnd = columns === indexes[0] || columns === indexes.at(-1);
    if (isAtAnEnd && (subject.method.vacuumStep || subject.method.remove)) {
      const history = new Inventor(subject, random, check.rows ?? DEFAULT_ROWS).stepwise();
      const trial = { ...trialOf(subject, report), shrinkSeconds: check.shrinkSeconds };
      upholdHistory(trial, subject, history, report, new Set());
    }
  }
  return report;
}

/** A class with the first of these types that it can index, if there is one. */
function columnsFor({ name, type: ref }: OperatorClass, types: readonly Type[]): ColumnRequest[] {
  const fits = (type: Type): boolean =>
    isPattern(ref) ? !!ref.match(type) : ref.name === type.name;
  const type = types.find(fits) ?? types.map(({ array }) => array as Type).find(fits);
  return type ? [{ type, opclass: name }] : [];
}

/** The laws of a lone column's operators and class, and then histories of the index. */
function checkIndex(
  subject: Subject,
  { rows = DEFAULT_ROWS, runs = 1, shrinkSeconds }: IndexCheck,
  lots: readonly (readonly Key[])[],
  report: CheckReport,
): void {
  const trial = { ...trialOf(subject, report), shrinkSeconds };
  const [column, ...others] = subject.columns;
  if (others.length === 0) {
    upholdClassLaws(trial, column, CASES_PER_OPERATOR * runs);
    upholdOperatorLaws(trial, column, CASES_PER_TIE * runs);
  }

  const random = new Random(report.seed);
  const searched = new Set<Operator>();
  for (let run = 0; run < runs; run++) {
    const inventor = new Inventor(subject, random, rows);
    for (const history of [...inventor.awkward(run === 0 ? lots : []), inventor.eventful()]) {
      upholdHistory(trial, subject, history, report, searched);
    }
  }
  if (others.length === 0)
    demandSearched(trial, [...column.operators, ...column.distances], searched);
}

/** A check that asked the index nothing has shown nothing. */
function demandSearched(trial: Trial, listed: readonly Operator[], searched: Set<Operator>): void {
  const missed = listed.filter((operator) => !searched.has(operator));
  if (listed.length > 0 && missed.length === 0) return;
  const detail =
    listed.length === 0
      ? 'the class lists no operator and no distance'
      : 'each search with these met an error of the operator itself: give inputs that it takes';
  const lines = missed.map(({ name, operandType }) => `${name} ${operandType.name}`);
  const violation = new Violation('the index is searched by every operator', detail);
  throw failure(trial, violation, { lines, size: 0 }, 'Never searched:');
}

function trialOf({ method, columns }: Subject, { seed }: CheckReport): Trial {
  const keys = columns.map(
    ({ type, opclass, descending, nullsFirst }) =>
      `${type.name} ${opclass.name}${descending ? ' DESC' : ''}${nullsFirst ? ' NULLS FIRST' : ''}`,
  );
  return { name: `${method.name} (${keys.join(', ')})`, seed };
}

function inputsOf({ type, values, inputs }: TypeCheck): InputsByType {
  return { ...inputs, ...(values && { [type.name]: values }) };
}

function startReport({ seed = freshSeed() }: CheckOptions): CheckReport {
  return { seed, searches: 0, crashes: 0, recordsRedone: 0 };
}

function freshSeed(): number {
  return Math.floor(Math.random() * 2 ** 31);
}
