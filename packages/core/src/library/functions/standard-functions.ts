import { declareComparisons } from '../../contracts/plugin/comparisons';
import type { FunctionDefinition } from '../../contracts/plugin/function';
import type { Plugin } from '../../contracts/plugin/plugin';
import { comparatorOf, type Comparator, type Type } from '../../contracts/types/type';
import { anyarray } from '../../contracts/types/type-pattern';
import { elementOrder } from '../scalars/array-operators';
import { bool } from '../scalars/bool';
import { bytea } from '../scalars/bytea';
import { added, func, operator } from '../scalars/declare';
import { float4, float8 } from '../scalars/floats';
import { int2, int4, int8 } from '../scalars/integers';
import { compareText, text } from '../scalars/text';
import { uuid } from '../scalars/uuid';
import { arrayConcatenations, arrayFunctions } from './array-functions';
import { byteFunctions, concatenateBytes } from './byte-functions';
import { bpchar, characterCasts, varchar } from './characters';
import { floatAggregates, floatCasts, floatFunctions, floatOperators } from './float-functions';
import {
  integerAggregates,
  integerCasts,
  integerFunctions,
  integerOperators,
} from './integer-functions';
import { jsonFunctions, jsonOperators } from './json-functions';
import { patternFunctions, patternOperators } from './pattern-functions';
import { anycompatible, anycompatiblearray } from './patterns';
import { textFunctions } from './text-functions';

/**
 * What SQL and stored expressions expect of the base types: arithmetic, casts, pattern matching,
 * the everyday functions of numbers, text, bytes, arrays and JSON, and `varchar` and `bpchar`.
 */
export const standardFunctions: Plugin = /* @__PURE__ */ declareStandardFunctions();

function declareStandardFunctions(): Plugin {
  return {
    name: 'standardFunctions',
    types: [varchar, bpchar],
    operators: [
      ...integerOperators(),
      ...floatOperators(),
      ...declareComparisons(bpchar, 'bpchar', bool),
      ...patternOperators(),
      operator('||', 'textcat', [text, text], text, (a, b) => a + b),
      operator('||', 'byteacat', [bytea, bytea], bytea, concatenateBytes),
      ...arrayConcatenations(),
      ...jsonOperators(),
    ],
    patterns: [anycompatible, anycompatiblearray],
    functions: [
      ...integerFunctions(),
      ...floatFunctions(),
      ...textFunctions(),
      ...patternFunctions(),
      ...byteFunctions(),
      ...arrayFunctions(),
      ...jsonFunctions(),
      ...orderFunctions(),
      { ...func('gen_random_uuid', [], uuid, () => crypto.randomUUID()), volatility: 'volatile' },
    ],
    casts: [...integerCasts(), ...floatCasts(), ...characterCasts()],
    aggregates: [...integerAggregates(), ...floatAggregates()],
  };
}

/** The three-way comparisons from which B-tree classes are assembled. */
function orderFunctions(): FunctionDefinition[] {
  const types: Type[] = [bool, int2, int4, int8, float4, float8, text];
  const named = { byteacmp: bytea, bpcharcmp: bpchar, uuid_cmp: uuid, btarraycmp: anyarray };
  return [
    ...[...types.map((type) => [`bt${type.name}cmp`, type] as const), ...Object.entries(named)].map(
      ([name, type]): FunctionDefinition => ({
        name,
        parameters: [type, type],
        returns: int4,
        bind(site) {
          if (type === anyarray) elementOrder(site);
          const compare = comparatorOf(site.argumentTypes[0], site.collation) as Comparator;
          return (a, b) => Math.sign(compare(a, b));
        },
      }),
    ),
    func('bttext_pattern_cmp', [text, text], int4, (a, b) => Math.sign(compareText(a, b))),
    ...crossTypeOrders('int', [int2, int4, int8], (a, b) => (a < b ? -1 : Number(a > b))),
    ...crossTypeOrders('float', [float4, float8], float8.compare as Comparator),
  ];
}

/** The comparisons between the sizes of one kind of number, such as `btint42cmp`. */
function crossTypeOrders(
  kind: string,
  types: readonly Type[],
  compare: Comparator<number>,
): FunctionDefinition[] {
  const call = (a: number, b: number): number => Math.sign(compare(a, b));
  return types.flatMap((left) =>
    types.flatMap((right) => {
      const name = `bt${left.name}${right.name.slice(kind.length)}cmp`;
      return left === right ? [] : added({ name, parameters: [left, right], returns: int4, call });
    }),
  );
}
