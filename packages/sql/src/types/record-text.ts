import { show, trimSpace } from '@coppice/core/authoring';
import { sqlError } from '../errors';

const NEEDS_QUOTES = /^$|["\\(), \t-\r]/;

/** Writes the text form of a row from those of its fields. */
export function joinFields(fields: readonly (string | null)[]): string {
  const quoted = fields.map((field) =>
    field !== null && NEEDS_QUOTES.test(field) ? `"${field.replace(/["\\]/g, '$&$&')}"` : field,
  );
  return `(${quoted.join(',')})`;
}

/** Reads the text form of a row of `count` fields. Nothing at all is a NULL field. */
export function splitFields(input: string, count: number): (string | null)[] {
  const malformed = (detail: string): Error =>
    sqlError('invalidText', `malformed record literal: ${show(input)}`, undefined, { detail });
  const text = trimSpace(input);
  if (text[0] !== '(') throw malformed('It must start with "(".');

  const fields: (string | null)[] = [];
  let at = 1;
  while (fields.length < count) {
    if (fields.length > 0 && text[at++] !== ',') throw malformed(`It needs ${count} fields.`);
    const start = at;
    let field = '';
    for (let isQuoted = false; isQuoted || (text[at] !== ',' && text[at] !== ')'); at++) {
      if (at >= text.length) throw malformed('It ends too early.');
      if (text[at] === '\\' || (isQuoted && text.startsWith('""', at))) field += text[++at];
      else if (text[at] === '"') isQuoted = !isQuoted;
      else field += text[at];
    }
    fields.push(at === start ? null : field);
  }
  if (text[at] !== ')') throw malformed(`It needs only ${count} fields.`);
  if (at + 1 < text.length) throw malformed('Nothing may follow the ")".');
  return fields;
}
