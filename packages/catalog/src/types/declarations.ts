import {
  bool,
  buildArray,
  CoppiceError,
  int2,
  int4,
  int8,
  SqlState,
  text,
  type CastDefinition,
  type Declarations,
  type Implementation,
  type Type,
} from '@coppice/core';
import { declareComparisons } from '@coppice/core/authoring';
import { byteOf, char, charOf, name } from './name';
import { oid, regclass, regproc, regtype, toOid, xid } from './oid';
import { int2vector, oidvector } from './vectors';

/** The types that catalogs are made of, with their comparisons and casts. */
export function declareCatalogTypes(): Declarations {
  const types = [name, char, oid, xid, regproc, regclass, regtype, oidvector, int2vector];
  return {
    types,
    operators: types.flatMap((type) => declareComparisons(type, type.name, bool)),
    casts: [...oidCasts(), ...textCasts()],
  };
}

function cast(
  from: Type,
  to: Type,
  context: CastDefinition['context'],
  call: Implementation = (value) => value,
): CastDefinition {
  return { from, to, context, call };
}

/** As an array, a vector starts at 0. */
function countedFromZero(items: readonly number[]): number[] {
  return buildArray(items, [{ lower: 0, length: items.length }]);
}

function oidCasts(): CastDefinition[] {
  const aliases = [regproc, regclass, regtype];
  return [
    ...[oid, ...aliases].flatMap((type) => [
      cast(int2, type, 'implicit', (value: number) => toOid(value)),
      cast(int4, type, 'implicit', (value: number) => toOid(value)),
      cast(int8, type, 'implicit', (value: bigint) => toOid(value, 0)),
      cast(type, int4, 'assignment', (value: number) => value | 0),
      cast(type, int8, 'assignment', (value: number) => BigInt(value)),
    ]),
    ...aliases.flatMap((type) => [cast(oid, type, 'implicit'), cast(type, oid, 'implicit')]),
    cast(oidvector, oid.array, 'implicit', countedFromZero),
    cast(int2vector, int2.array, 'implicit', countedFromZero),
  ];
}

function textCasts(): CastDefinition[] {
  return [
    cast(name, text, 'implicit'),
    cast(text, name, 'implicit', (value: string) => name.parse(value)),
    cast(char, text, 'implicit'),
    cast(text, char, 'assignment', (value: string) => char.parse(value)),
    cast(char, int4, 'explicit', (value: string) => (byteOf(value) << 24) >> 24),
    cast(int4, char, 'explicit', (value: number) => {
      if (value >= -128 && value <= 127) return charOf(value & 0xff);
      throw new CoppiceError(SqlState.numericOutOfRange, `${value} is out of range for "char"`);
    }),
  ];
}
