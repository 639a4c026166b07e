import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { CastDefinition } from '../../contracts/plugin/function';
import { defineType } from '../../contracts/types/define-type';
import type { Comparisons, Type, TypeDefinition, TypeModifier } from '../../contracts/types/type';
import { bool } from '../scalars/bool';
import { cast } from '../scalars/declare';
import { invalidParameter } from '../scalars/errors';
import { compareText, hashText, text, type TextOperands } from '../scalars/text';
import { countCharacters, sliceCharacters, trimCharacters } from './strings';

const MAX_LENGTH = 10_485_760;

/**
 * Text with an optional limit on its length. It shares the operators and index classes of `text`,
 * and needs the plugin `standardFunctions`.
 */
export const varchar: Type<string, string, TextOperands> = /* @__PURE__ */ defineLikeText({
  name: 'varchar',
  description: 'A string of limited length.',
  aliases: ['character varying'],
  oid: 1043,
  arrayOid: 1015,
  base: text,
  modifier: /* @__PURE__ */ lengthModifier('character varying', false),
});

/**
 * SQL's `char(n)`: text padded with spaces, which comparisons ignore. It needs the plugin
 * `standardFunctions`.
 */
export const bpchar: Type<string, string, Comparisons<string>> = /* @__PURE__ */ defineLikeText({
  name: 'bpchar',
  description: 'A string padded with spaces.',
  aliases: ['character'],
  oid: 1042,
  arrayOid: 1014,
  modifier: /* @__PURE__ */ lengthModifier('character', true),
  compare: (a, b) => compareText(unpad(a), unpad(b)),
  collate: (collation) => (a, b) => collation.compare(unpad(a), unpad(b)),
  hash: (value) => hashText(unpad(value)),
  ordinal: undefined,
  bytewise: false,
});

/** The casts among the three types of text, and from `bool`. */
export function characterCasts(): CastDefinition[] {
  const same = (value: string): string => value;
  return [
    cast(text, varchar, 'implicit', same),
    cast(varchar, text, 'implicit', same),
    ...[text, varchar].flatMap((type) => [
      cast(type, bpchar, 'implicit', same),
      cast(bpchar, type, 'implicit', unpad),
    ]),
    ...[text, varchar, bpchar].map((type) => cast(bool, type, 'assignment', String)),
  ];
}

function defineLikeText<Operands>(
  own: Partial<TypeDefinition<string>>,
): Type<string, string, Operands> {
  return defineType<string, string, Operands>({ ...text, preferred: false, ...own });
}

function unpad(value: string): string {
  return trimCharacters(value, ' ', 'end');
}

function lengthModifier(typeName: string, pads: boolean): TypeModifier<string> {
  return {
    validate(numbers) {
      const [length] = numbers;
      if (numbers.length === 1 && Number.isInteger(length) && length >= 1 && length <= MAX_LENGTH) {
        return numbers;
      }
      throw invalidParameter(
        `length for type ${typeName} must be one number from 1 to ${MAX_LENGTH}`,
      );
    },
    apply(value, [limit], explicit) {
      const length = countCharacters(value);
      if (length <= limit) return pads ? value + ' '.repeat(limit - length) : value;
      // Only a cast may cut anything but spaces.
      if (explicit || countCharacters(unpad(value)) <= limit)
        return sliceCharacters(value, 0, limit);
      throw new CoppiceError(
        SqlState.stringTooLong,
        `value too long for type ${typeName}(${limit})`,
      );
    },
  };
}
