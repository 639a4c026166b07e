// Functions that write values of any type as text.
import {
  anyelement,
  bool,
  int4,
  text,
  type CallSite,
  type FunctionDefinition,
  type OperatorDefinition,
} from '@coppice/core';
import { sqlError } from '../errors';
import { quoteIdentifier, quoteLiteral } from '../parse/identifiers';
import { any, anynonarray } from '../types/patterns';
import type { SqlFunction } from '../types/signature';

/** Gives the text forms of a call's arguments. Those of a VARIADIC array share its last type. */
function textsOf({
  argumentTypes,
  settings,
}: CallSite): (values: readonly unknown[]) => (string | null)[] {
  const last = argumentTypes.length - 1;
  return (values) =>
    values.map((value, at) =>
      value === null ? null : argumentTypes[Math.min(at, last)].format(value, settings),
    );
}

function overTexts(
  name: string,
  parameters: FunctionDefinition['parameters'],
  compute: (...texts: (string | null)[]) => string | null,
): FunctionDefinition {
  return {
    name,
    parameters,
    returns: text,
    variadic: parameters.at(-1) === any,
    strict: false,
    volatility: 'stable',
    bind(site) {
      const texts = textsOf(site);
      return (...values: unknown[]) => compute(...texts(values));
    },
  };
}

/** `format`: `%[position$][-][width]` and then `s`, `I` or `L`. */
function format(template: string | null, ...values: (string | null)[]): string | null {
  let next = 0;
  const take = (position: string | undefined): string | null => {
    next = position === undefined ? next + 1 : parseInt(position);
    if (next >= 1 && next <= values.length) return values[next - 1];
    throw sqlError('invalidParameterValue', 'too few arguments for format()');
  };
  const specifier = /%(?:%|(\d+\$)?(-*)(\d+|\*(?:\d+\$)?)?(.?))/gs;
  const fill = (
    whole: string,
    ...[position, flags, size, kind]: (string | undefined)[]
  ): string => {
    if (whole === '%%') return '%';
    if (!/^[sIL]$/.test(kind ?? ''))
      throw sqlError('invalidParameterValue', `unrecognized format() specifier "${whole}"`);
    const width = int4.parse((size?.[0] === '*' ? take(size.slice(1) || undefined) : size) ?? '0');
    const value = take(position);
    if (value === null && kind === 'I')
      throw sqlError('nullNotAllowed', 'null values cannot be formatted as an SQL identifier');
    const shown =
      kind === 'L' ? literalOf(value) : kind === 'I' ? quoteIdentifier(value ?? '') : (value ?? '');
    const padding = ' '.repeat(Math.max(0, Math.abs(width) - Array.from(shown).length));
    return flags || width < 0 ? shown + padding : padding + shown;
  };
  return template?.replace(specifier, fill) ?? null;
}

function literalOf(value: string | null): string {
  if (value === null) return 'NULL';
  return value.includes('\\')
    ? `E${quoteLiteral(value.replaceAll('\\', '\\\\'))}`
    : quoteLiteral(value);
}

/** `concat`, `format` and their like. */
export function anyTextFunctions(): SqlFunction[] {
  const counting = (name: string, wanted: boolean): FunctionDefinition => ({
    name,
    parameters: [any],
    variadic: true,
    returns: int4,
    strict: false,
    call: (...values: unknown[]) => values.filter((value) => (value === null) === wanted).length,
  });
  return [
    overTexts('concat', [any], (...parts) => parts.join('')),
    overTexts('concat_ws', [text, any], (separator, ...parts) =>
      separator === null ? null : parts.filter((part) => part !== null).join(separator),
    ),
    overTexts('format', [text], format),
    { ...overTexts('format', [text, any], format), spreadsNull: true },
    {
      ...overTexts('quote_literal', [anyelement], (value) =>
        value === null ? null : literalOf(value),
      ),
      yields: true,
    },
    { ...overTexts('quote_nullable', [anyelement], literalOf), yields: true },
    { name: 'quote_ident', parameters: [text], returns: text, call: quoteIdentifier },
    counting('num_nulls', true),
    counting('num_nonnulls', false),
  ];
}

/** `||` between text and anything that is not an array, which is cast to text. */
export function anyTextOperators(): OperatorDefinition[] {
  const bind: OperatorDefinition['bind'] = ({ argumentTypes, settings }) => {
    const [left, right] = argumentTypes.map((type) =>
      type.name === bool.name ? String : (value: unknown) => type.format(value, settings),
    );
    return (a: unknown, b: unknown) => left(a) + right(b);
  };
  const shared = { name: '||', returns: text, bind };
  return [
    { ...shared, left: text, right: anynonarray, function: 'textanycat' },
    { ...shared, left: anynonarray, right: text, function: 'anytextcat' },
  ];
}
