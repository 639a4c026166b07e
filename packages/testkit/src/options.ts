import { show } from '@coppice/core/authoring';

const isType = (value: unknown): boolean => typeof Object(value).input === 'function';
const isName = (value: unknown): boolean => typeof value === 'string';
const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) > 0;
const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;
const isInputs = (value: unknown): boolean =>
  Array.isArray(value) || typeof Object(value).generate === 'function';

const OPTIONS: Readonly<Record<string, [expected: string, isValid: (value: unknown) => boolean]>> =
  {
    type: ['a type', isType],
    types: ['a list of types', (value) => Array.isArray(value) && value.every(isType)],
    values: ['a list or a fast-check arbitrary', isInputs],
    inputs: [
      'lists or fast-check arbitraries, by the name of their type',
      (value) => isObject(value) && Object.values(value as object).every(isInputs),
    ],
    ascending: ['a list', Array.isArray],
    arrivals: ['a list of lists', (value) => Array.isArray(value) && value.every(Array.isArray)],
    plugins: ['a list of plugins', Array.isArray],
    method: ['the name of an access method', isName],
    opclass: ['the name of a class', isName],
    collation: ['the name of a collation', isName],
    with: ['an object', isObject],
    seed: ['a whole number', Number.isInteger],
    runs: ['a whole number from 1', isCount],
    shrinkSeconds: ['a number from 0', (value) => typeof value === 'number' && value >= 0],
    rows: ['a whole number from 1', isCount],
  };

/**
 * Refuses a mistaken option, with which a check might pass by trying nothing, or another class.
 * Each check lets through the options of the others, so that they can share one object.
 */
export function validateOptions(options: object, required: readonly string[]): void {
  const given: Record<string, unknown> = { ...options };
  for (const name of new Set([...required, ...Object.keys(given)])) {
    if (!Object.hasOwn(OPTIONS, name)) {
      throw new TypeError(`There is no option "${name}". Use ${Object.keys(OPTIONS).join(', ')}.`);
    }
    const [expected, isValid] = OPTIONS[name];
    const value = given[name];
    if (value === undefined ? required.includes(name) : !isValid(value)) {
      throw new TypeError(`The option "${name}" must be ${expected}, not ${show(value)}.`);
    }
  }
}
