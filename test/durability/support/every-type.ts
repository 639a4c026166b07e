import { catalog } from '@coppice/catalog';
import { open, standardFunctions, type Type } from '@coppice/core';
import { coreInputs } from '@coppice/testkit';
import { lines } from '@coppice/types-geo';
import fc from 'fast-check';
import { inputs, size } from '../../support/class-inputs';
import { plugins as indexing } from '../../support/every-class';

export const plugins = [...indexing, lines, standardFunctions, catalog];

/** For the types that have no generator: each takes those of these that it can read. */
const LITERALS = [
  '7',
  '1 2 3',
  'a',
  '{"a":[1,2.5e3,null,"\\u00e9"]}',
  '{1,2,3}',
  '[(0,0),(1,2)]',
  '((0,0),(1,2),(4,1))',
];

/** Every first-party type that a column can have, and an array of each of a few. */
export function everyType(): Type[] {
  const { registry } = open(':memory:', { plugins });
  const arrays = ['int4', 'text', 'box', 'numrange'].map((name) => registry.type(name).array);
  return [
    ...registry.types.filter(({ kind, category }) => kind !== 'array' && !'PX'.includes(category)),
    size,
    ...arrays,
  ] as Type[];
}

/** Text forms of a type's values. */
export function textsOf(type: Type, seed: number, count: number): string[] {
  if (type.kind === 'array') {
    const elements = textsOf(type.element!, seed, count).map((text) => type.element!.parse(text));
    return elements.map((_, at) => type.format([...elements.slice(at, at + 2), null]));
  }
  const given = inputs[type.name] ?? coreInputs(type) ?? LITERALS;
  const sample = Array.isArray(given)
    ? given
    : fc.sample(given as fc.Arbitrary<unknown>, { seed, numRuns: count });
  return sample.flatMap((input) => {
    try {
      return type.format(type.input(input));
    } catch {
      return [];
    }
  });
}
