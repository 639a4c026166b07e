import type { GinClass, GinCondition, GinQuery } from '@coppice/am-gin';
import { arrayElements, int4, text, type ArrayOf, type ClassOperator } from '@coppice/core';
import { jsonb } from '../jsonb';
import { jsonpath, type ParsedPath } from '../jsonpath';
import type { Jsonb } from '../value/jsonb-value';
import { stringValue } from '../value/writer';
import { entriesOf, keyEntry, TOP, type KeyScheme } from './keys';
import { isMet, leastEntries, PathNeeds, type Need } from './path-needs';

interface Query extends GinQuery<number> {
  /** For a path, which of the keys are needed together. */
  readonly need?: Need;
}

type JsonbClass = GinClass<Jsonb, number, Query>;

function extractQuery(scheme: KeyScheme, { operator, operand }: GinCondition): Query {
  if (operator === '@>') {
    const keys = entriesOf(scheme, operand as Jsonb, true);
    return { keys, atLeast: keys.length };
  }
  if (operator === '@?' || operator === '@@') {
    const { body } = operand as ParsedPath;
    const needs = new PathNeeds(scheme);
    const need = operator === '@?' ? needs.toFind(body) : needs.toHold(body);
    return { keys: needs.keys, atLeast: leastEntries(need), need };
  }
  const names = operator === '?' ? [operand] : arrayElements(operand as ArrayOf<string>);
  const keys = names.flatMap((name) =>
    name === null ? [] : keyEntry(TOP, stringValue(name as string)),
  );
  return { keys, atLeast: operator === '?&' ? keys.length : 1 };
}

function ginClass(stem: string, description: string, scheme: KeyScheme): JsonbClass {
  const ofKeys: ClassOperator[] = [
    { name: '?', operand: text, strategy: 9 },
    { name: '?|', operand: text.array, strategy: 10 },
    { name: '?&', operand: text.array, strategy: 11 },
  ];
  return {
    name: `${stem}_ops`,
    description,
    method: 'gin',
    type: jsonb,
    default: scheme.indexesKeys,
    operators: [
      { name: '@>', operand: jsonb, strategy: 7 },
      ...(scheme.indexesKeys ? ofKeys : []),
      { name: '@?', operand: jsonpath, strategy: 15 },
      { name: '@@', operand: jsonpath, strategy: 16 },
    ],
    supportFunctions: {
      2: `gin_extract_${stem}`,
      3: `gin_extract_${stem.replace('jsonb', 'jsonb_query')}`,
      4: `gin_consistent_${stem}`,
    },
    storage: int4,
    extractValue: (document) => entriesOf(scheme, document, false),
    extractQuery: (condition) => extractQuery(scheme, condition),
    consistent: (present, { need }) => (need === undefined || isMet(need, present)) && 'maybe',
  };
}

/** GIN's `jsonb_ops` and `jsonb_path_ops`. */
export function ginClasses(): JsonbClass[] {
  return [
    ginClass('jsonb', 'Each key, and each scalar with its key.', {
      wholePaths: false,
      indexesKeys: true,
    }),
    ginClass('jsonb_path', 'Each scalar with its whole path.', {
      wholePaths: true,
      indexesKeys: false,
    }),
  ];
}
