import { json, type Type } from '@coppice/core';
import { invalidParameter } from '../errors';
import { jsonb } from '../jsonb';
import type { JsonKind, JsonPart } from '../value/json-part';
import { JsonText } from '../value/json-text';
import type { Jsonb } from '../value/jsonb-value';
import { parseJsonb } from '../value/text-form';

/** `json` or `jsonb`, for the functions that both have. Their names start with that of the type. */
export interface Flavour {
  readonly type: Type;
  /** A value of the type as a part, and a part of one as a value. */
  toPart(value: unknown): JsonPart;
  fromPart(part: JsonPart): unknown;
  /** The value of valid JSON text. */
  fromText(text: string): unknown;
}

export const JSON_FLAVOUR: Flavour = {
  type: json,
  toPart: (value) => new JsonText(value as string),
  fromPart: String,
  fromText: (text) => text,
};

export const JSONB_FLAVOUR: Flavour = {
  type: jsonb,
  toPart: (value) => value as Jsonb,
  fromPart: (part) => part,
  fromText: parseJsonb,
};

/** Passes on a part of one kind. */
export function expectKind<Part extends JsonPart>(part: Part, kind: JsonKind): Part {
  if (part.kind === kind) return part;
  throw invalidParameter(`expected a JSON ${kind}, not a JSON ${part.kind}`);
}
