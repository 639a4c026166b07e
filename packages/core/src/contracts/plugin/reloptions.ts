import { invalidArgument } from '../../base/arguments';
import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';

/** The value of an option. */
export type OptionValue = boolean | number | string;

/** Option values by name. */
export type OptionValues = Readonly<Record<string, OptionValue>>;

/** Options as given: an object, or name and value pairs. Any value may be given as text. */
export type OptionInput = OptionValues | readonly (readonly [string, OptionValue])[];

/** An option of a table, an access method or an operator class. */
export type OptionDefinition = {
  /** What it does. */
  readonly description: string;
} & (
  | { readonly type: 'boolean'; readonly default: boolean }
  | {
      readonly type: 'integer' | 'real';
      readonly default: number;
      readonly min: number;
      readonly max: number;
    }
  | { readonly type: 'enum'; readonly default: string; readonly values: readonly string[] }
  | {
      readonly type: 'string';
      readonly default: string;
      /** Says what is wrong with a value, or gives `undefined` for a good one. */
      validate?(value: string): string | undefined;
    }
);

/** Option definitions by name. */
export type OptionDefinitions = Readonly<Record<string, OptionDefinition>>;

/** Checks given options against their definitions, and returns them in their own types. */
export function parseOptions(definitions: OptionDefinitions, input: OptionInput): OptionValues {
  const isObject = typeof input === 'object' && input !== null && !(input instanceof Map);
  if (Array.isArray(input) ? !input.every(Array.isArray) : !isObject)
    throw invalidArgument('options', 'an object, or pairs of a name and a value', input);
  const parsed = new Map<string, OptionValue>();
  const pairs = (Array.isArray(input) ? input : Object.entries(input)) as [string, OptionValue][];
  for (const [name, value] of pairs) {
    if (value === undefined) continue;
    const definition = optionNamed(definitions, name);
    if (parsed.has(name)) {
      throw invalid(`option "${name}" specified more than once`, listOptions(definitions));
    }
    parsed.set(name, parseOption(name, definition, value));
  }
  return Object.fromEntries(parsed);
}

/** The definition of an option. An unknown name is error 22023. */
export function optionNamed(definitions: OptionDefinitions, name: string): OptionDefinition {
  if (Object.hasOwn(definitions, name)) return definitions[name];
  throw invalid(`unrecognized option "${name}"`, listOptions(definitions));
}

/** Every option's value: the one given, or its default. */
export function withDefaults(definitions: OptionDefinitions, given: OptionValues): OptionValues {
  const defaults = Object.entries(definitions).map(([name, option]) => [name, option.default]);
  return { ...Object.fromEntries(defaults), ...given };
}

/** Checks one value against its definition, and returns it in the option's own type. */
export function parseOption(name: string, option: OptionDefinition, value: unknown): OptionValue {
  const refuse = (detail: string): CoppiceError =>
    invalid(`invalid value for ${option.type} option "${name}": ${show(value)}`, detail);

  switch (option.type) {
    case 'boolean': {
      const truth = readBoolean(value);
      if (truth === undefined) throw refuse('Valid values are true and false.');
      return truth;
    }
    case 'integer':
    case 'real': {
      const bounds = `Valid values are between ${option.min} and ${option.max}.`;
      let number = typeof value === 'number' ? value : NaN;
      if (typeof value === 'string' && value.trim() !== '') {
        // PostgreSQL rounds the text of an integer option.
        number = option.type === 'integer' ? Math.round(Number(value)) : Number(value);
      }
      if (option.type === 'integer' ? !Number.isInteger(number) : Number.isNaN(number)) {
        throw refuse(bounds);
      }
      if (number < option.min || number > option.max) {
        throw invalid(`value ${number} out of bounds for option "${name}"`, bounds);
      }
      return number;
    }
    case 'enum': {
      const truth = readBoolean(value);
      const spellings = [
        String(value).toLowerCase(),
        truth === true ? 'on' : truth === false && 'off',
      ];
      const found = option.values.find((valid) => spellings.includes(valid.toLowerCase()));
      if (found === undefined) throw refuse(`Valid values are ${quoted(option.values)}.`);
      return found;
    }
    case 'string': {
      const problem = typeof value === 'string' ? option.validate?.(value) : 'It must be text.';
      if (problem !== undefined) throw refuse(problem);
      return value as string;
    }
  }
}

function readBoolean(value: unknown): boolean | undefined {
  const text = String(value).toLowerCase();
  if (/^(t|tr|tru|true|y|ye|yes|on|1)$/.test(text)) return true;
  if (/^(f|fa|fal|fals|false|n|no|of|off|0)$/.test(text)) return false;
  return undefined;
}

function listOptions(definitions: OptionDefinitions): string {
  const names = Object.keys(definitions);
  return names.length > 0 ? `Valid options are ${quoted(names)}.` : 'There are no options here.';
}

function quoted(names: readonly string[]): string {
  return names.map((name) => `"${name}"`).join(', ');
}

function invalid(message: string, detail: string): CoppiceError {
  return new CoppiceError(SqlState.invalidParameterValue, message, { detail });
}
