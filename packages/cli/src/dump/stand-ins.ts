import type { Database, Type } from '@coppice/core';
import { quoteIdentifier, quoteLiteral, typeToSql } from '@coppice/sql';
import type { RangeType } from '@coppice/types-range';
import { isForeign } from './extensions';

/** What takes the place, in PostgreSQL, of a type that a plugin brings. */
export interface StandIn {
  /** The statements that make it, each without its first word, CREATE. */
  readonly statements: readonly string[];
  /** How it differs from the real type, if it does. */
  readonly difference?: string;
}

const LNGLAT_STAND_IN = [
  'DOMAIN lnglat AS point',
  `FUNCTION lnglat(float8, float8) RETURNS lnglat LANGUAGE sql IMMUTABLE STRICT RETURN point($1, $2)`,
  `FUNCTION longitude(lnglat) RETURNS float8 LANGUAGE sql IMMUTABLE STRICT RETURN $1[0]`,
  `FUNCTION latitude(lnglat) RETURNS float8 LANGUAGE sql IMMUTABLE STRICT RETURN $1[1]`,
  `FUNCTION lnglat_distance(lnglat, lnglat) RETURNS float8 LANGUAGE sql IMMUTABLE STRICT
    RETURN 2 * 6371008.8 * asin(least(1, sqrt(
        sind(($1[1] - $2[1]) / 2) ^ 2 + cosd($1[1]) * cosd($2[1]) * sind(($1[0] - $2[0]) / 2) ^ 2)))`,
  'OPERATOR <-> (FUNCTION = lnglat_distance, LEFTARG = lnglat, RIGHTARG = lnglat)',
];

/** `undefined` for a type that PostgreSQL has, or that another statement of the dump makes. */
export function standInFor(db: Database, type: Type): StandIn | undefined {
  if (type.kind === 'array' || type.kind === 'multirange') return undefined;
  if (type.name === 'lnglat') {
    const difference =
      'there it is a point whose <-> gives metres, with no index for that and no lnglatbox or lnglatcircle';
    return { statements: LNGLAT_STAND_IN, difference };
  }
  const isStored = db.schema.objects.some(({ name }) => name === type.name);
  if (isStored || !(isForeign(db, type) || type.name.startsWith('lnglat'))) return undefined;

  const name = quoteIdentifier(type.name);
  const { labels } = type as { labels?: readonly string[] };
  if (labels)
    return { statements: [`TYPE ${name} AS ENUM (${labels.map(quoteLiteral).join(', ')})`] };
  if (type.kind !== 'range')
    return { statements: [`DOMAIN ${name} AS text`], difference: 'there its values are text' };
  const { rules, multirange } = type as RangeType;
  const options = `subtype = ${typeToSql(rules.subtype)}, multirange_type_name = ${quoteIdentifier(multirange.name)}`;
  return {
    statements: [`TYPE ${name} AS RANGE (${options})`],
    difference: "there it is a plain range, without the plugin's canonical form or order",
  };
}
