import { baseOf } from '@coppice/core/authoring';
import { geometry, toWkt } from '@coppice/types-geometry';
import { isNumeric, isShape, type ResultColumn } from './result-set';

export interface JsonOptions {
  /** Writes every value exactly, even one that a spreadsheet would run as a formula. */
  readonly raw?: boolean;
}

/** JSON in which no character can steer a terminal. */
export function safeJson(value: unknown): string {
  return escapeControls(JSON.stringify(value));
}

function escapeControls(json: string): string {
  return json.replace(
    /[\x7f-\x9f\u2028\u2029]/g,
    (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Numbers and booleans are JSON's own, unless a reader's floats would change them. */
export function jsonWriter({ type }: ResultColumn, { raw }: JsonOptions): (text: string) => string {
  const { name } = baseOf(type);
  if (isShape({ type })) {
    // GeoJSON cannot say that an SRID is unknown.
    return (text) => {
      const shape = geometry.parse(text);
      return safeJson(raw && shape.srid === 0 ? toWkt(text) : geometry.present?.(shape));
    };
  }
  if (name === 'bool') return (text) => String(text === 't');
  if (name.startsWith('float')) return (text) => (/\d$/.test(text) ? text : safeJson(text));
  if (isNumeric(type))
    return (text) =>
      String(Number(text)) === text && Math.abs(Number(text)) < 2 ** 53 ? text : safeJson(text);
  if (!/^jsonb?$/.test(name)) return safeJson;
  return (text) => {
    if (!raw) return escapeControls(text.replace(/[\r\n\t]+/g, ' '));
    return /^[{[]/.test(text) && safeJson(JSON.parse(text)) === text ? text : safeJson(text);
  };
}
