import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { FunctionDefinition } from '../../contracts/plugin/function';
import { corrected, func, setFunc, withOptional } from '../scalars/declare';
import { invalidParameter } from '../scalars/errors';
import { int4 } from '../scalars/integers';
import { text } from '../scalars/text';
import { bpchar } from './characters';
import { letterCaseAt } from './letter-case';
import { md5 } from './md5';
import {
  TRIMS,
  countCharacters,
  overlay,
  repeat,
  sliceCharacters,
  substring,
  trimCharacters,
} from './strings';

/** The everyday functions of text. */
export function textFunctions(): FunctionDefinition[] {
  const cases = { lower: 'lower', upper: 'upper', initcap: 'capitalize' } as const;
  return [
    ...['length', 'char_length', 'character_length'].map((name) =>
      func(name, [text], int4, countCharacters),
    ),
    ...[text, bpchar].map((type) =>
      func('octet_length', [type], int4, (value) => text.toBinary(value).length),
    ),
    func('bit_length', [text], int4, (value) => text.toBinary(value).length * 8),
    ...Object.entries(cases).map(([name, change]) =>
      corrected(func(name, [text], text, { bind: (site) => letterCaseAt(site)[change] })),
    ),
    ...Object.entries(TRIMS).flatMap(([name, side]) =>
      withOptional(
        1,
        func(name, [text, text], text, (value, set = ' ') => trimCharacters(value, set, side)),
      ),
    ),
    ...['substring', 'substr'].flatMap((name) =>
      withOptional(2, func(name, [text, int4, int4], text, substring)),
    ),
    ...['position', 'strpos'].map((name) => func(name, [text, text], int4, position)),
    ...withOptional(3, func('overlay', [text, text, int4, int4], text, overlay)),
    ...withOptional(
      2,
      func('lpad', [text, int4, text], text, (...call) =>
        padded(...call)
          .reverse()
          .join(''),
      ),
    ),
    ...withOptional(
      2,
      func('rpad', [text, int4, text], text, (...call) => padded(...call).join('')),
    ),
    func('left', [text, int4], text, (value, count) => sliceCharacters(value, 0, count)),
    func('right', [text, int4], text, (value, count) =>
      count === 0 ? '' : sliceCharacters(value, -count),
    ),
    func('repeat', [text, int4], text, repeat),
    func('reverse', [text], text, (value) => Array.from(value).reverse().join('')),
    func('replace', [text, text, text], text, (value, from, to) => split(value, from).join(to)),
    func('translate', [text, text, text], text, translate),
    func('split_part', [text, text, int4], text, splitPart),
    func('ascii', [text], int4, (value) => value.codePointAt(0) ?? 0),
    func('chr', [int4], text, character),
    func('md5', [text], text, (value) => md5(text.toBinary(value))),
    func('quote_literal', [text], text, quoteLiteral),
    ...[
      ...withOptional(2, func('string_to_array', [text, text, text], text.array, splitOrNull)),
      ...withOptional(
        2,
        setFunc(
          'string_to_table',
          [text, text, text],
          text,
          (...call) => splitOrNull(...call) ?? [],
        ),
      ),
      func('quote_nullable', [text], text, (value: string | null) =>
        value === null ? 'NULL' : quoteLiteral(value),
      ),
    ].map((definition) => ({ ...definition, strict: false })),
  ];
}

function position(value: string, part: string): number {
  const at = value.indexOf(part);
  return at < 0 ? 0 : countCharacters(value.slice(0, at)) + 1;
}

/** The value cut to a length, and the filling that brings it up to that length. */
function padded(value: string, length: number, fill = ' '): string[] {
  const missing = Math.max(length - countCharacters(value), 0);
  const filling = repeat(fill, Math.ceil(missing / (countCharacters(fill) || 1)));
  return [sliceCharacters(value, 0, Math.max(length, 0)), sliceCharacters(filling, 0, missing)];
}

function translate(value: string, from: string, to: string): string {
  const [sources, targets] = [Array.from(from), Array.from(to)];
  const replace = (one: string): string =>
    sources.includes(one) ? (targets[sources.indexOf(one)] ?? '') : one;
  return Array.from(value, replace).join('');
}

function split(value: string, separator: string): string[] {
  return separator === '' ? [value] : value.split(separator);
}

function splitPart(value: string, separator: string, field: number): string {
  if (field === 0) throw invalidParameter('field position must not be zero');
  return split(value, separator).at(field > 0 ? field - 1 : field) ?? '';
}

function splitOrNull(
  value: string | null,
  separator: string | null,
  nullText?: string | null,
): (string | null)[] | null {
  if (value === null) return null;
  const pieces = separator === null || value === '' ? Array.from(value) : split(value, separator);
  return pieces.map((piece) => (piece === nullText ? null : piece));
}

function character(code: number): string {
  if (code < 0) throw invalidParameter('character number must be positive');
  if (code > 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff))
    return String.fromCodePoint(code);
  throw new CoppiceError(SqlState.limitExceeded, `text cannot hold the character number ${code}`);
}

function quoteLiteral(value: string): string {
  return `${value.includes('\\') ? 'E' : ''}'${value.replace(/['\\]/g, '$&$&')}'`;
}
