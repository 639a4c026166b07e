import { defineType, type Type } from '@coppice/core';
import { parsePath } from './path/parser';
import { formatPath } from './path/printer';
import type { Path, Term } from './path/syntax';
import { versionedText } from './versioned-text';

/** A `jsonpath` value as hooks and operators see it. */
export interface JsonPath {
  /** Its text form. */
  toString(): string;
}

/** What a {@link JsonPath} is made of. */
export class ParsedPath implements JsonPath, Path {
  constructor(
    readonly isStrict: boolean,
    readonly body: Term,
  ) {}

  toString(): string {
    return formatPath(this);
  }
}

function parse(text: string): ParsedPath {
  const { isStrict, body } = parsePath(text);
  return new ParsedPath(isStrict, body);
}

/** A path of SQL/JSON, such as `$.tags[*] ? (@ starts with "a")`. It goes in and comes out as text. */
export const jsonpath: Type<
  JsonPath,
  string,
  Record<never, never>,
  string
> = /* @__PURE__ */ declareJsonpath();

function declareJsonpath(): typeof jsonpath {
  return defineType<JsonPath, string, Record<never, never>, string>({
    name: 'jsonpath',
    description: 'A path such as $.a[*] ? (@ > 1), as text.',
    oid: 4072,
    arrayOid: 4073,
    parse,
    format: String,
    accepts: () => false,
    from: parse,
    present: String,
    encode: (value, out) => out.utf8(String(value)),
    decode: (from, length) => parse(from.utf8(length)),
    ...versionedText(parse),
  });
}
