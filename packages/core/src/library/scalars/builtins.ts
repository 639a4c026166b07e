import { declareComparisons } from '../../contracts/plugin/comparisons';
import type { OperatorDefinition } from '../../contracts/plugin/function';
import type { Plugin } from '../../contracts/plugin/plugin';
import { anyarray, anyelement } from '../../contracts/types/type-pattern';
import { arrayOperators } from './array-operators';
import { bool } from './bool';
import { bytea } from './bytea';
import { float4, float8 } from './floats';
import { int2, int4, int8 } from './integers';
import { json } from './json';
import { compareText, text } from './text';
import { uuid } from './uuid';

/** The types and operators that every database has. */
export const builtins: Plugin = /* @__PURE__ */ declareBuiltins();

function declareBuiltins(): Plugin {
  return {
    name: 'core',
    types: [bool, int2, int4, int8, float4, float8, text, bytea, uuid, json],
    patterns: [anyelement, anyarray],
    operators: [
      ...[bool, int2, int4, int8, float4, float8, bytea].flatMap((type) =>
        declareComparisons(type, type.name, bool),
      ),
      ...declareComparisons(uuid, 'uuid_', bool),
      ...declareComparisons(text, 'text', bool).slice(0, 2),
      ...declareComparisons(text, 'text_', bool).slice(2),
      ...textOperators(),
      ...arrayOperators(),
    ],
  };
}

/** The prefix test, and the inequalities that go by bytes under any collation. */
function textOperators(): OperatorDefinition[] {
  const signature = { left: text, right: text, returns: bool };
  const byBytes = (
    [name, commutator, negator]: string[],
    suffix: string,
    call: (a: string, b: string) => boolean,
  ): OperatorDefinition => {
    return { ...signature, name, function: `text_pattern_${suffix}`, commutator, negator, call };
  };
  return [
    {
      ...signature,
      name: '^@',
      function: 'starts_with',
      call: (value: string, prefix: string) => value.startsWith(prefix),
    },
    byBytes(['~<~', '~>~', '~>=~'], 'lt', (a, b) => compareText(a, b) < 0),
    byBytes(['~<=~', '~>=~', '~>~'], 'le', (a, b) => compareText(a, b) <= 0),
    byBytes(['~>=~', '~<=~', '~<~'], 'ge', (a, b) => compareText(a, b) >= 0),
    byBytes(['~>~', '~<~', '~<=~'], 'gt', (a, b) => compareText(a, b) > 0),
  ];
}
