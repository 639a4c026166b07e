import type { Comparator } from '@coppice/core';
import fc from 'fast-check';
import { demand, unlessRefused, uphold, type Trial } from '../conformance';
import type { Operator, SubjectColumn } from '../subject';
import { isSameDistance, showValue } from '../values';
import { gistExaminer } from './gist-hooks';
import type { Examiner, Opinion } from './opinion';
import { spgistExaminer } from './spgist-hooks';
import { checkTotalOrder } from './type-laws';

/** A few values, and an operand to ask about them. */
interface Case {
  readonly values: readonly unknown[];
  readonly operator: Operator;
  readonly operand: unknown;
}

/** What a B-tree class with an order of its own has. */
interface OrderHooks {
  readonly compare?: Comparator;
  readonly comparisons?: Readonly<Record<string, string>>;
}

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
  const check = lawsOf(column);
  const operators = [...column.operators, ...column.distances];
  if (!check || operators.length === 0) return;
  const values = fc.array(column.values, { minLength: 1, maxLength: 6 });
  const casesOf = (operator: Operator): fc.Arbitrary<Case> =>
    fc
      .record({ values, operand: operator.operands, reuse: fc.boolean() })
      .map(({ values, operand, reuse }) => {
        const isStored = reuse && operator.operandType.name === column.type.name;
        return { values, operator, operand: isStored ? values[0] : operand };
      });
  uphold(trial, {
    cases: fc.oneof(...operators.map(casesOf)),
    runs: runs * operators.length,
    check,
    describe: ({ values, operator, operand }) => ({
      lines: [
        `values ${values.map((value) => showValue(column.type, value)).join(', ')}`,
        `search ${operator.name} ${showValue(operator.operandType, operand)}`,
      ],
      size: values.length,
    }),
  });
}

function lawsOf(column: SubjectColumn): ((sample: Case) => void) | undefined {
  const { method, compare } = column.opclass as OrderHooks & { method: string };
  if (method === 'btree') return compare && ((sample) => checkOrder(column, compare, sample));
  const examinerOf = method === 'gist' ? gistExaminer : method === 'spgist' && spgistExaminer;
  if (!examinerOf) return undefined;
  const examine = examinerOf(column);
  return (sample) => checkOpinions(column, examine, sample);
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
  const { values, operator, operand } = sample;
  const truths = unlessRefused(() => values.map((value) => operator.evaluate(value, operand)));
  if (!truths) return;
  const isDistance = column.distances.includes(operator);
  const { name, operandType } = operator;
  const question = { column: 0, operator: name, operandType, operand, isDistance };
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

function showTest({ type }: SubjectColumn, { operator, operand }: Case, value: unknown): string {
  return `${showValue(type, value)} ${operator.name} ${showValue(operator.operandType, operand)}`;
}
