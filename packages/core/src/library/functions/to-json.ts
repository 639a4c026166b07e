import { arrayDimensions } from '../../contracts/types/array/array-shape';
import type { Settings } from '../../contracts/types/settings';
import { actualTypeOf, type Type } from '../../contracts/types/type';

const NUMBER_TYPES = /^(int[248]|float[48]|numeric)$/;

/** A value of any type, or NULL, as the JSON text that PostgreSQL's `to_json` gives. */
export function toJsonText(given: Type, value: unknown, settings: Settings): string {
  if (value === null) return 'null';
  const type = actualTypeOf(given);
  const { element, fields, name } = type;
  if (type.formatJson) return type.formatJson(value, settings);
  if (element) {
    const nest = (level: unknown, depth: number): string =>
      depth === 0
        ? toJsonText(element, level, settings)
        : `[${(level as unknown[]).map((item) => nest(item, depth - 1)).join(',')}]`;
    return nest(value, arrayDimensions(value as unknown[]).length || 1);
  }
  const members = fields?.map(
    (field, at) =>
      `${JSON.stringify(field.name)}:${toJsonText(field.type, (value as unknown[])[at] ?? null, settings)}`,
  );
  if (members) return `{${members.join(',')}}`;
  if (name === 'bool') return String(value);

  const form = type.format(value, settings);
  if (name === 'json' || (NUMBER_TYPES.test(name) && /\d/.test(form))) return form;
  const isMoment = name === 'timestamp' || name === 'timestamptz';
  return JSON.stringify(
    isMoment ? form.replace(' ', 'T').replace(/(T[^+-]*[+-]\d\d)(?!:)/, '$1:00') : form,
  );
}
