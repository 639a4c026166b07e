import {
  bool,
  float4,
  float8,
  int2,
  int4,
  int8,
  json,
  type CastDefinition,
  type Type,
} from '@coppice/core';
import { declareCast } from '@coppice/core/authoring';
import { numeric } from '@coppice/core/decimal';
import { castBetween } from '../borrowed';
import { jsonb } from '../jsonb';
import type { JsonKind } from '../value/json-part';
import { parseJsonb } from '../value/text-form';
import { expectKind } from './flavours';

/** The cast of one kind of scalar. A JSON null becomes NULL. */
function fromScalar(to: Type, kind: JsonKind, read: (text: string) => unknown): CastDefinition {
  return declareCast(jsonb, to, 'explicit', (value) =>
    value.kind === 'null' ? null : read(expectKind(value, kind).text()),
  );
}

export function casts(): CastDefinition[] {
  return [
    declareCast(json, jsonb, 'assignment', parseJsonb),
    declareCast(jsonb, json, 'assignment', String),
    fromScalar(bool, 'boolean', (text) => text === 'true'),
    fromScalar(numeric, 'number', (digits) => numeric.parse(digits)),
    ...([int2, int4, int8, float4, float8] as Type[]).map((type) => {
      const convert = castBetween(numeric, type);
      return fromScalar(type, 'number', (digits) => convert(numeric.parse(digits)));
    }),
  ];
}
