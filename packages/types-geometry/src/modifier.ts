// A column's kind and SRID, as in `geometry(Point, 4326)`: one number, packed as PostGIS packs it.
import type { TypeModifier } from '@coppice/core';
import { checkedSrid, invalid } from './checks';
import { kindNamed } from './forms/wkt';
import type { Geometry } from './geojson-types';
import { KIND_NAMES, MULTI, partOf, POINT, POLYGON, Shape, UNKNOWN_SRID } from './shape';

const HAS_Z = 2;
const KIND_SHIFT = 2;
const SRID_SHIFT = 8;
const ANY_KIND = 0;

/** What a column may be limited to: one kind or any, with a `Z` for altitudes. */
export type GeometryKind = `${Geometry['type'] | 'Geometry'}${'' | 'Z'}`;

/**
 * The modifier of a column that holds one kind of shape in one SRID, as SQL's
 * `geometry(Point, 4326)` does: `column(geometry, { modifier: geometryModifier('Point', 4326) })`.
 */
export function geometryModifier(kind: GeometryKind, srid = 0): readonly number[] {
  const number = kindNamed(kind.replace(/z$/i, ''));
  if (number < 0) {
    const hint = `The kinds are ${KIND_NAMES.join(', ')}. Add Z for altitudes.`;
    throw invalid(`invalid geometry type modifier: ${kind}`, hint);
  }
  return [
    (checkedSrid(srid) << SRID_SHIFT) | (number << KIND_SHIFT) | (/z$/i.test(kind) ? HAS_Z : 0),
  ];
}

function unpack([packed]: readonly number[]): { kind: number; srid: number; hasZ: boolean } {
  const kind = (packed & ((1 << SRID_SHIFT) - 1)) >> KIND_SHIFT;
  return { kind, srid: packed >> SRID_SHIFT, hasZ: (packed & HAS_Z) !== 0 };
}

export const shapeModifier: TypeModifier<Shape> = {
  parse([kind, srid = '0', ...more]) {
    if (more.length > 0) throw invalid('geometry takes a kind and an SRID, and nothing more');
    return geometryModifier(kind as GeometryKind, Number(srid));
  },

  format(modifier) {
    const { kind, srid, hasZ } = unpack(modifier);
    const name = KIND_NAMES[kind] + (hasZ ? 'Z' : '');
    return srid === UNKNOWN_SRID ? [name] : [name, String(srid)];
  },

  validate(modifier) {
    const { kind, srid } = unpack(modifier);
    const isPacked = modifier.length === 1 && modifier[0] % 2 === 0 && srid >= 0;
    if (isPacked && kind < KIND_NAMES.length) return modifier;
    throw invalid(
      `invalid geometry type modifier: ${modifier.join(',')}`,
      "Make one with geometryModifier('Point', 4326).",
    );
  },

  apply(shape, modifier) {
    const { kind, srid, hasZ } = unpack(modifier);
    let { root } = shape;
    if (srid !== UNKNOWN_SRID && shape.srid !== UNKNOWN_SRID && shape.srid !== srid)
      throw invalid(`geometry SRID (${shape.srid}) does not match column SRID (${srid})`);
    if (root.kind <= POLYGON && kind === root.kind + MULTI)
      root = partOf(kind, shape.size > 0 ? [partOf(root.kind, root.paths)] : [], root.extras);
    else if (kind === POINT && root.kind === POINT + MULTI && shape.size === 0)
      root = partOf(kind, []);
    if (kind !== ANY_KIND && kind !== root.kind) {
      const [given, wanted] = [KIND_NAMES[root.kind], KIND_NAMES[kind]];
      throw invalid(`geometry type (${given}) does not match column type (${wanted})`);
    }
    if (hasZ !== (shape.stride === 3)) {
      const [has, lacks] = hasZ ? ['column', 'geometry'] : ['geometry', 'column'];
      throw invalid(`the ${has} has altitudes (Z), but the ${lacks} does not`);
    }
    const kept = shape.srid === UNKNOWN_SRID ? srid : shape.srid;
    return root === shape.root && kept === shape.srid ? shape : new Shape(root, kept, shape.stride);
  },
};
