import { type Comparator } from '@coppice/core';
import { comparatorOf } from '@coppice/core/authoring';
import fc from 'fast-check';
import { demand, unlessRefused, uphold, type Trial } from '../conformance';
import type { Operator, SubjectColumn } from '../subject';
import { isSameDistance, showValue } from '../values';
import { ginModel } from './gin-hooks';
import { gistModel } from './gist-hooks';
import { anyOf, neighboursIn, poolOf, Thinning } from './groups';
import type { ClassModel, Examiner, Opinion, Question } from './opinion';
import { spgistModel } from './spgist-hooks';
import { checkTotalOrder } from './type-laws';

/** An operator, and what stands on its right. */
interface Test {
  readonly operator: Operator;
  readonly operand: unknown;
}

/** A few values, and a test to put to them. */
interface Case extends Test {
  readonly values: readonly unknown[];
  /** A second condition. */
  readonly also?: Test;
}

/** What a B-tree class with an order of its own has. */
interface OrderHooks {
  readonly compare?: Comparator;
  readonly comparisons?: Readonly<Record<string, string>>;
}

/** A class's laws. Those of a B-tree class have no model. */
interface Laws {
  readonly model?: ClassModel;
  check(sample: Case): void;
}

/** The methods whose classes' hooks it can call, by name. */
const MODELS = new Map<string, (column: SubjectColumn) => ClassModel | undefined>([
  ['gist', gistModel],
  ['spgist', spgistModel],
  ['gin', ginModel],
]);

const CROWD = 100;
/** A crowd costs as much as this many small cases. */
const CROWD_COST = 10;

/** The signs of `compare` for which each comparison holds. */
const SIGNS: ReadonlyMap<string, readonly number[]> = new Map([
  ['<', [-1]],
  ['<=', [-1, 0]],
  ['=', [0]],
  ['>=', [0, 1]],
  ['>', [1]],
]);

/**
 * Calls a class's hooks directly, and holds what they say against its operators. A fault that an
 * index shows only once a page splits is thus found with two or three values.
 */
export function upholdClassLaws(trial: Trial, column: SubjectColumn, runs: number): void {
  const laws = lawsOf(column);
  const operators = [...column.operators, ...column.distances];
  if (!laws || operators.length === 0) return;
  const casesOf = (groups: fc.Arbitrary<readonly unknown[]>): fc.Arbitrary<Case> =>
    fc.oneof(
      ...operators.map((operator) =>
        fc
          .record({ values: groups, operand: operator.operands, reuse: fc.boolean() })
          .map(({ values, operand, reuse }) => {
            const isStored = reuse && operator.operandType.name === column.type.name;
            return { values, operator, operand: isStored ? values[0] : operand };
          }),
      ),
    );
  const upholdOn = (cases: fc.Arbitrary<Case>, share = 1): void =>
    uphold(trial, {
      cases,
      runs: Math.ceil(runs * share) * operators.length,
      check: laws.check,
      describe: ({ values, ...tests }) => ({
        lines: [
          `values ${values.map((value) => showValue(column.type, value)).join(', ')}`,
          `search ${showTests(tests)}`,
        ],
        size: values.length,
      }),
    });
  upholdOn(casesOf(fc.array(column.values, { minLength: 1, maxLength: 6 })));

  const pool = poolOf(column.values, trial.seed, comparatorOf(column.type, column.collation));
  upholdOn(new Thinning(casesOf(neighboursIn(pool, 6))));
  if (!laws.model) return;
  const twins = twinsIn(pool, column, laws.model.leafKey);
  if (twins.length > 0) upholdOn(new Thinning(casesOf(anyOf(twins))));
  const crowds = fc.array(anyOf(pool), { minLength: CROWD, maxLength: CROWD });
  upholdOn(new Thinning(casesOf(crowds)), 1 / CROWD_COST);
  if (!laws.model.combines || column.operators.length === 0) return;

  const isCondition = ({ operator }: Test): boolean => column.operators.includes(operator);
  const pairs = fc
    .tuple(casesOf(neighboursIn(pool, 6)), casesOf(neighboursIn(pool, 1)))
    .map(([sample, also]) =>
      isCondition(sample) && isCondition(also) ? { ...sample, also } : sample,
    );
  upholdOn(new Thinning(pairs));
}

/** Pairs of different values with one key: where a lossy class must ask for a recheck. */
function twinsIn(
  pool: readonly unknown[],
  { type }: SubjectColumn,
  leafKey: ClassModel['leafKey'],
): unknown[][] {
  const firsts = new Map<string, unknown>();
  return pool.flatMap((value) => {
    const key = leafKey(value).join();
    const first = firsts.get(key) ?? value;
    firsts.set(key, first);
    return type.format(first) === type.format(value) ? [] : [[first, value]];
  });
}

function lawsOf(column: SubjectColumn): Laws | undefined {
  const { method, compare } = column.opclass as OrderHooks & { method: string };
  if (method === 'btree')
    return compare && { check: (sample) => checkOrder(column, compare, sample) };
  const model = MODELS.get(method)?.(column);
  if (!model) return undefined;
  const { examiners } = model;
  const check = (sample: Case): void => {
    for (const examine of examiners) checkOpinions(column, examine, sample);
    if (sample.values.length === 1) return;
    // The tightest inner key is that of one value.
    for (const value of sample.values)
      checkOpinions(column, examiners[0], { ...sample, values: [value] });
  };
  return { model, check };
}

function checkOrder(column: SubjectColumn, compare: Comparator, sample: Case): void {
  const { values, operator, operand } = sample;
  checkTotalOrder(column.type, compare, values);
  const { comparisons } = column.opclass as OrderHooks;
  const signs = SIGNS.get(comparisons?.[operator.name] ?? operator.name);
  for (const value of values) {
    const order = compare(value, operand);
    const holds = operator.evaluate(value, operand) === true;
    demand(
      !signs || signs.includes(Math.sign(order)) === holds,
      'compare agrees with the operators',
      () => `${showTest(column, sample, value)} is ${holds}, but compare gives ${order}`,
    );
  }
}

function checkOpinions(column: SubjectColumn, examine: Examiner, sample: Case): void {
  const { values, operator, operand, also } = sample;
  const truthOf = (value: unknown): unknown => {
    const truth = operator.evaluate(value, operand);
    return also ? also.operator.evaluate(value, also.operand) === true && truth : truth;
  };
  const truths = unlessRefused(() => values.map(truthOf));
  if (!truths) return;
  const isDistance = column.distances.includes(operator);
  const questionOf = ({ operator: { name, operandType }, operand }: Test): Question => ({
    column: 0,
    operator: name,
    operandType,
    operand,
    isDistance,
  });
  const question = { ...questionOf(sample), also: also && questionOf(also) };
  examine(values, question).forEach((opinion, at) => {
    const truth = truths[at];
    const but = (fact: string) => () =>
      `${showTest(column, sample, values[at])} is ${String(truth)}, but ${fact}`;
    if (opinion && !isDistance) judgeMatch(opinion, truth === true, but);
    if (opinion && isDistance && typeof truth === 'number') judgeDistance(opinion, truth, but);
  });
}

type Excuse = (fact: string) => () => string;

function judgeMatch({ inner, leaf, settledLeaf }: Opinion, matches: boolean, but: Excuse): void {
  if (matches) {
    const law = 'consistent never prunes a match';
    demand(inner !== false, law, but('the search does not go down to it'));
    demand(leaf !== false, law, but('its leaf key is refused'));
  } else {
    const law = 'a match that may be wrong asks for a recheck';
    demand(inner !== 'all', law, but('the inner key says that all below it match'));
    demand(inner === false || leaf !== true, law, but('its leaf key is accepted as sure'));
  }
  demand(
    settledLeaf !== !matches,
    'a lane is settled only if no key below could fail on it',
    but(`its leaf key is ${matches ? 'refused' : 'accepted as sure'} once those lanes are skipped`),
  );
}

function judgeDistance(opinion: Opinion, exact: number, but: Excuse): void {
  const { innerDistance = -Infinity, leafDistance = exact, estimated } = opinion;
  const isAtMost = (estimate: number): boolean =>
    estimate <= exact || exact !== exact || isSameDistance(estimate, exact);
  const law = 'a distance is never overestimated';
  demand(isAtMost(innerDistance), law, but(`the inner key above it gives ${innerDistance}`));
  demand(isAtMost(leafDistance), law, but(`its leaf key gives ${leafDistance}`));
  demand(
    estimated === true || isSameDistance(leafDistance, exact),
    'a distance that may be too low asks for a recheck',
    but(`its leaf key gives ${leafDistance} as exact`),
  );
}

function showTest({ type }: SubjectColumn, sample: Case, value: unknown): string {
  return `${showValue(type, value)} ${showTests(sample)}`;
}

function showTests({ operator, operand, also }: Omit<Case, 'values'>): string {
  const shown = `${operator.name} ${showValue(operator.operandType, operand)}`;
  return also ? `${shown} and ${showTests(also)}` : shown;
}
