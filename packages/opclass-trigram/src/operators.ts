import {
  bool,
  CoppiceError,
  float4,
  SqlState,
  text,
  type FunctionDefinition,
  type OperatorDefinition,
} from '@coppice/core';
import {
  distanceFor,
  similarity,
  strictWordSimilarity,
  wordSimilarity,
  type Measure,
} from './similarity';
import { thresholdOf, type Threshold } from './thresholds';
import { showTrigrams } from './trigrams';

/** A measure, and its operators: with the wanted text on the left, and on the right. */
interface Family {
  readonly name: 'similarity' | 'word_similarity' | 'strict_word_similarity';
  readonly measure: Measure;
  readonly tests: readonly [string, string];
  readonly distances: readonly [string, string];
}

const FAMILIES: readonly Family[] = [
  { name: 'similarity', measure: similarity, tests: ['%', '%'], distances: ['<->', '<->'] },
  {
    name: 'word_similarity',
    measure: wordSimilarity,
    tests: ['<%', '%>'],
    distances: ['<<->', '<->>'],
  },
  {
    name: 'strict_word_similarity',
    measure: strictWordSimilarity,
    tests: ['<<%', '%>>'],
    distances: ['<<<->', '<->>>'],
  },
];

/** A measure for one call site, which nearly always passes one wanted text for every row. */
function scorer(measure: Measure, isWantedFirst: boolean): (a: string, b: string) => number {
  let last: string | undefined;
  let score: (text: string) => number;
  return (a, b) => {
    const wanted = isWantedFirst ? a : b;
    if (wanted !== last) score = measure((last = wanted));
    return score(isWantedFirst ? b : a);
  };
}

export function trigramOperators(): OperatorDefinition[] {
  return FAMILIES.flatMap(({ name, measure, tests, distances }) => {
    const isSymmetric = tests[0] === tests[1];
    const threshold: Threshold = `pg_trgm.${name}_threshold`;
    return (isSymmetric ? [1] : [0, 1]).flatMap((side): OperatorDefinition[] => {
      const suffix = isSymmetric || side === 0 ? '_op' : '_commutator_op';
      const operands = { left: text, right: text };
      const test: OperatorDefinition = {
        ...operands,
        name: tests[side],
        commutator: tests[1 - side],
        description: `Whether the ${name.replaceAll('_', ' ')} reaches its threshold.`,
        function: name + suffix,
        returns: bool,
        volatility: 'stable',
        bind({ settings }) {
          const score = scorer(measure, side === 0);
          return (a, b) => score(a, b) >= thresholdOf(settings, threshold);
        },
      };
      const distance: OperatorDefinition = {
        ...operands,
        name: distances[side],
        commutator: distances[1 - side],
        description: `One minus the ${name.replaceAll('_', ' ')}.`,
        function: `${name}_dist${isSymmetric ? '' : suffix}`,
        returns: float4,
        bind() {
          const score = scorer(measure, side === 0);
          return (a, b) => distanceFor(score(a, b));
        },
      };
      return [test, distance];
    });
  });
}

export function trigramFunctions(): FunctionDefinition[] {
  const limit: Threshold = 'pg_trgm.similarity_threshold';
  return [
    ...FAMILIES.map(({ name, measure }) => ({
      name,
      parameters: [text, text],
      returns: float4,
      bind: () => scorer(measure, name !== 'similarity'),
    })),
    { name: 'show_trgm', parameters: [text], returns: text.array, call: showTrigrams },
    {
      name: 'show_limit',
      parameters: [],
      returns: float4,
      volatility: 'stable',
      bind: (site) => () => Math.fround(thresholdOf(site.settings, limit)),
    },
    {
      name: 'set_limit',
      parameters: [float4],
      returns: float4,
      volatility: 'volatile',
      bind: (site) => (value: number) => {
        if (!(value >= 0 && value <= 1)) {
          const message = `${float4.format(value)} is outside the range of "${limit}", 0 to 1`;
          throw new CoppiceError(SqlState.invalidParameterValue, message);
        }
        Object.assign(site.settings, { [limit]: Number(float4.format(value)) });
        return value;
      },
    },
  ];
}
