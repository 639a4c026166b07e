import { show } from '@coppice/core/authoring';
import { feature } from 'topojson-client';
import { Failure } from '../../terminal/errors';
import { note } from '../../terminal/output';
import { oneLine } from '../../terminal/style';
import { formatJson, isObject, type JsonObject } from './json-values';

/** The features of one of a TopoJSON document's objects: the one named, or else the first. */
export function featuresOfTopology(document: unknown, wanted: string | undefined): JsonObject[] {
  const { objects, arcs = [], transform } = document as JsonObject;
  const names = isObject(objects) ? Object.keys(objects) : [];
  const name = wanted?.replace(/^objects\.(.*?)(\.geometries)?$/, '$1') ?? names[0];
  if (!names.includes(name)) {
    const problem = wanted ? `has no object ${show(wanted)}` : 'has no objects';
    throw new Failure(`the topology ${problem}`, `Its objects are: ${names.join(', ') || 'none'}.`);
  }
  if (!wanted && names.length > 1) {
    const others = names.slice(1).join(', ');
    note(
      oneLine(
        `The rows are those of the object ${show(name)}. --rows NAME takes another: ${others}.`,
      ),
    );
  }

  // Coordinates are floats, while ids and properties keep every digit.
  const inFloats = (value: unknown): never => JSON.parse(formatJson(value)) as never;
  const topology = inFloats({ arcs, transform: transform ?? null });
  const object = Object((objects as JsonObject)[name]) as JsonObject;
  const members = object.type === 'GeometryCollection' ? object.geometries : [object];
  if (!Array.isArray(members)) throw new Failure(`the object ${show(name)} lists no geometries`);
  return members.map((member: JsonObject, at) => {
    try {
      const { id, properties = null, ...shape } = member;
      if (!hasKnownTypes(shape)) throw new TypeError();
      const geometry = geometryOf(topology, inFloats(shape));
      return { type: 'Feature', ...(id === undefined ? {} : { id }), properties, geometry };
    } catch {
      const hint = 'It needs one of GeoJSON\'s types, and arcs that are in the list "arcs".';
      throw new Failure(
        `geometry ${at + 1} of the object ${show(name)} is not valid TopoJSON`,
        hint,
      );
    }
  });
}

/** As a member of a collection, even a collection becomes one feature. */
function geometryOf(topology: never, shape: never): unknown {
  return feature(topology, { type: 'GeometryCollection', geometries: [shape] }).features[0]
    .geometry;
}

/** The library would take an unknown type for no geometry at all. */
function hasKnownTypes({ type = null, arcs, coordinates, geometries }: JsonObject): boolean {
  if (type === null) return (arcs ?? coordinates ?? geometries) === undefined;
  if (type === 'GeometryCollection') return (geometries as JsonObject[]).every(hasKnownTypes);
  return typeof type === 'string' && /^(Multi)?(Point|LineString|Polygon)$/.test(type);
}
