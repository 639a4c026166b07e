import { CoppiceError } from '../../base/error';
import type { FunctionDefinition, OperatorDefinition } from '../../contracts/plugin/function';
import type { ArrayOf } from '../../contracts/types/type';
import { corrected, func, named, operator, setFunc } from '../scalars/declare';
import { invalidParameter, invalidSyntax } from '../scalars/errors';
import { int4 } from '../scalars/integers';
import { json } from '../scalars/json';
import { text } from '../scalars/text';

// These work on the text of a valid document, so that a part comes out exactly as it was written.

const KINDS: Readonly<Record<string, string | undefined>> = {
  '{': 'object',
  '[': 'array',
  '"': 'string',
  t: 'boolean',
  f: 'boolean',
  n: 'null',
};

/** What PostgreSQL calls the second argument, by its type. */
const PLACES: Readonly<Record<string, string>> = {
  text: 'field_name',
  int4: 'element_index',
  'text[]': 'path_elems',
};

/** `->`, `->>`, `#>` and `#>>`. */
export function jsonOperators(): OperatorDefinition[] {
  return [
    operator('->', 'json_object_field', [json, text], json, (...call) => decodable(field(...call))),
    operator('->', 'json_array_element', [json, int4], json, (...call) =>
      decodable(element(...call)),
    ),
    corrected(operator('#>', 'json_extract_path', [json, text.array], json, follow)),
    operator('->>', 'json_object_field_text', [json, text], text, (...call) =>
      asText(field(...call)),
    ),
    operator('->>', 'json_array_element_text', [json, int4], text, (...call) =>
      asText(element(...call)),
    ),
    corrected(
      operator('#>>', 'json_extract_path_text', [json, text.array], text, (...call) =>
        asText(follow(...call)),
      ),
    ),
  ].map((each) => ({ ...each, parameterNames: ['from_json', PLACES[each.right.name]] }));
}

/** The functions that take a document apart. */
export function jsonFunctions(): FunctionDefinition[] {
  return [
    func('json_typeof', [json], text, kindOf),
    ...[
      corrected(
        func('json_extract_path', [json, text], json, (value, ...path) => follow(value, path)),
      ),
      corrected(
        func('json_extract_path_text', [json, text], text, (value, ...path) =>
          asText(follow(value, path)),
        ),
      ),
    ].map((definition) => ({ ...named('from_json path_elems', definition), variadic: true })),
    func('json_array_length', [json], int4, (value) => partsOfKind(value, 'array').length),
    ...[
      setFunc('json_array_elements', [json], json, (value) => partsOfKind(value, 'array')),
      setFunc('json_array_elements_text', [json], text, (value) =>
        partsOfKind(value, 'array').map(asText),
      ),
    ].map((one) => ({
      ...named('from_json', one),
      outputs: [{ name: 'value', type: one.returns }],
    })),
    setFunc('json_object_keys', [json], text, (value) =>
      partsOfKind(value, 'object')
        .filter((_, at) => at % 2 === 0)
        .map(asText),
    ),
  ];
}

function kindOf(document: string): string {
  return KINDS[document.trimStart()[0]] ?? 'number';
}

/** The elements of an array, or the keys and values of an object in turn. */
function partsOf(document: string): string[] {
  const parts: string[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at < document.length; at++) {
    const mark = document[at];
    if (mark === '"') {
      for (at++; document[at] !== '"'; at++) if (document[at] === '\\') at++;
    } else if (mark === '{' || mark === '[') {
      if (++depth === 1) start = at + 1;
    } else if (mark === '}' || mark === ']' ? depth-- === 1 : depth === 1 && ',:'.includes(mark)) {
      parts.push(document.slice(start, at).trim());
      start = at + 1;
    }
  }
  return parts[0] === '' ? [] : parts;
}

function partsOfKind(document: string, kind: string): string[] {
  if (kindOf(document) === kind) return partsOf(document);
  throw invalidParameter(`expected a JSON ${kind}, not a JSON ${kindOf(document)}`);
}

/** The values of the fields with this name. Of several, the last counts. */
function fieldsNamed(document: string, key: string): string[] {
  const parts = kindOf(document) === 'object' ? partsOf(document) : [];
  return parts.filter((_, at) => at % 2 === 1 && JSON.parse(parts[at - 1]) === key);
}

function field(document: string, key: string): string | null {
  return fieldsNamed(document, key).at(-1) ?? null;
}

function element(document: string, index: number): string | null {
  return kindOf(document) === 'array' ? (partsOf(document).at(index) ?? null) : null;
}

function follow(document: string, path: ArrayOf<string>): string | null {
  // As in PostgreSQL, a lone scalar keeps the space before it.
  if (path.length === 0 && !/^\s*[[{]/.test(document)) return document.trimEnd();
  let parts = [document.trim()];
  for (const step of path.flat()) {
    if (step === null) return null;
    parts = parts.flatMap((part) => {
      const isIndex = kindOf(part) === 'array' && /^\s*[+-]?\d+$/.test(step);
      return isIndex ? (element(part, Number(step)) ?? []) : fieldsNamed(part, step);
    });
  }
  return parts.at(-1) ?? null;
}

function asText(part: string | null): string | null {
  if (part === null || part.trimStart() === 'null') return null;
  return part.trimStart()[0] === '"' ? (JSON.parse(decodable(part)) as string) : part;
}

/** Passes on a part whose escapes all stand for characters that `text` can hold. */
function decodable<Part extends string | null>(part: Part): Part {
  const escapes = /\\(?:ud[89ab]..\\ud[c-f]..|(u0000)|(ud[89a-f])|.)/gi;
  for (const [, zero, half] of part?.includes('\\u') ? part.matchAll(escapes) : []) {
    if (zero) throw new CoppiceError('22P05', '\\u0000 cannot be converted to text');
    if (half) throw invalidSyntax('json', part as string, 'It holds half of a surrogate pair.');
  }
  return part;
}
