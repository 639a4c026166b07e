// The operators and functions that run a `jsonpath`.
import {
  bool,
  constant,
  type FunctionDefinition,
  type OperatorDefinition,
  type Type,
} from '@coppice/core';
import { declareOperator } from '@coppice/core/authoring';
import { jsonb } from '../jsonb';
import { jsonpath, type ParsedPath } from '../jsonpath';
import { pathExists, pathMatch, pathQuery, type PathOptions } from '../path/queries';
import type { Path } from '../path/syntax';
import type { Jsonb } from '../value/jsonb-value';
import { arrayValue, objectValue } from '../value/writer';

type Question = (target: Jsonb, path: Path, options: PathOptions) => unknown;

const SILENT: PathOptions = { isSilent: true };

export function pathOperators(): OperatorDefinition[] {
  return [
    declareOperator('@?', 'jsonb_path_exists_opr', [jsonb, jsonpath], bool, (target, path) =>
      pathExists(target, path as ParsedPath, SILENT),
    ),
    declareOperator('@@', 'jsonb_path_match_opr', [jsonb, jsonpath], bool, (target, path) =>
      pathMatch(target, path as ParsedPath, SILENT),
    ),
  ];
}

export function pathFunctions(): FunctionDefinition[] {
  const questions: [name: string, returns: Type, ask: Question][] = [
    ['exists', bool, pathExists],
    ['match', bool, pathMatch],
    ['query', jsonb, pathQuery],
    ['query_array', jsonb, (...call) => arrayValue(pathQuery(...call))],
    ['query_first', jsonb, (...call) => pathQuery(...call)[0] ?? null],
  ];
  return questions.flatMap(([name, returns, ask]) =>
    ['', '_tz'].map((suffix): FunctionDefinition => ({
      name: `jsonb_path_${name}${suffix}`,
      parameters: [jsonb, jsonpath, jsonb, bool],
      parameterNames: ['target', 'path', 'vars', 'silent'],
      defaults: [constant(jsonb, objectValue([])), constant(bool, false)],
      returns,
      returnsSet: ask === pathQuery,
      volatility: suffix ? 'stable' : 'immutable',
      bind:
        ({ settings }) =>
        (target: Jsonb, path: Path, variables: Jsonb, isSilent: boolean) =>
          ask(target, path, { variables, isSilent, zone: suffix ? settings : undefined }),
    })),
  );
}
