import { MAX_DEPTH, tooDeep } from '../errors';
import type { JsonKind, JsonPart } from './json-part';
import { JsonScanner } from './text-form';

const KINDS: Readonly<Record<string, JsonKind | undefined>> = {
  '{': 'object',
  '[': 'array',
  '"': 'string',
  t: 'boolean',
  f: 'boolean',
  n: 'null',
};

/** A valid `json` value, whose parts keep their spelling, their order and their repeated keys. */
export class JsonText implements JsonPart {
  private readonly source: string;
  readonly kind: JsonKind;

  constructor(source: string) {
    this.source = source.trim();
    this.kind = KINDS[this.source[0]] ?? 'number';
  }

  text(): string {
    return this.kind === 'string' ? new JsonScanner(this.source, 'json').string() : this.source;
  }

  toString(): string {
    return this.source;
  }

  elements(): JsonText[] {
    return this.members().map(([, value]) => value);
  }

  members(): [key: string, value: JsonText][] {
    const scanner = new JsonScanner(this.source, 'json');
    const members: [string, JsonText][] = [];
    scanner.container((key = '') => {
      const start = scanner.at;
      passOver(scanner, 1);
      members.push([key, new JsonText(this.source.slice(start, scanner.at))]);
    });
    return members;
  }
}

function passOver(scanner: JsonScanner, depth: number): void {
  const next = scanner.peek();
  if (depth > MAX_DEPTH) throw tooDeep('a json value');
  if (next === '"') scanner.string();
  else if (next === '[' || next === '{') scanner.container(() => passOver(scanner, depth + 1));
  else if (!['null', 'true', 'false'].some((word) => scanner.takes(word))) scanner.number();
}

/** Compact JSON text without the members that are null, and with `inArrays`, such elements. */
export function stripNulls(part: JsonPart, inArrays: boolean): string {
  if (part.kind === 'object') {
    const kept = part.members().filter(([, value]) => value.kind !== 'null');
    return `{${kept.map(([key, value]) => `${JSON.stringify(key)}:${stripNulls(value, inArrays)}`).join()}}`;
  }
  if (part.kind !== 'array')
    return part.kind === 'string' ? JSON.stringify(part.text()) : part.text();
  const kept = part.elements().filter(({ kind }) => !inArrays || kind !== 'null');
  return `[${kept.map((element) => stripNulls(element, inArrays)).join()}]`;
}
