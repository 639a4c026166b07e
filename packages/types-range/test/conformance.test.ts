import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import { checkOperatorClass, checkType } from '@coppice/testkit';
import { int8range, ranges, type RangeType } from '@coppice/types-range';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { closed, GRIDS, literalsOf, textrange, validTexts } from './grids';

const seed = 2027;

/** Ranges and multiranges between these bounds, with empty and unbounded ones among them. */
function inputsOf(
  type: RangeType,
  bounds: fc.Arbitrary<unknown>,
): Record<string, fc.Arbitrary<unknown>> {
  const { subtype, compare } = type.rules;
  const bound = fc.option(
    bounds.map((input) => subtype.input(input)),
    { freq: 12 },
  );
  const filled = fc
    .tuple(bound, bound, fc.constantFrom('[)', '[]', '(]', '()'))
    .map(([a, b, brackets]) =>
      a !== null && b !== null && compare(a, b) > 0
        ? type.of(b, a, brackets)
        : type.of(a, b, brackets),
    );
  const range = fc.oneof({ arbitrary: filled, weight: 15 }, fc.constant(type.empty));
  return {
    [subtype.name]: bounds,
    [type.name]: range,
    [type.multirange.name]: fc.array(range, { maxLength: 3 }),
  };
}

test.each(
  [...GRIDS, [closed, ['1', '2', '5']] as [RangeType, string[]]].map(([type, bounds]) => ({
    name: type.name,
    type,
    bounds,
  })),
)('$name and its multirange keep the laws of a type', ({ type, bounds }) => {
  const values = validTexts(type, literalsOf(bounds));
  const sets = values.map((value, at) => [value, values[(at * 7) % values.length]]);
  expect(() => checkType({ type, values, seed })).not.toThrow();
  expect(() => checkType({ type: type.multirange, values: sets, seed })).not.toThrow();
});

const nearLimit = fc.bigInt(-300n, 300n).map((offset) => 2n ** 53n + offset);
const FORMS = [
  { form: 'batch', range: int8range as RangeType, bounds: nearLimit },
  { form: 'plain', range: textrange as RangeType, bounds: nearLimit.map(String) },
];

test.each(
  FORMS.flatMap((each) => [
    { ...each, method: 'gist', kind: 'range' },
    { ...each, method: 'gist', kind: 'multirange' },
    { ...each, method: 'spgist', kind: 'range' },
  ]),
)('$method indexes a $kind in the $form form through random histories and crashes', (each) => {
  const { range, bounds, method, kind } = each;
  const { searches, crashes } = checkOperatorClass({
    plugins: [gist, spgist, ranges, textrange.plugin],
    method,
    type: kind === 'range' ? range : range.multirange,
    inputs: inputsOf(range, bounds),
    rows: 400,
    seed,
  });
  expect(Math.min(searches, crashes)).toBeGreaterThan(0);
});
