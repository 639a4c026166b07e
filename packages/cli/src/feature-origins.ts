// Where in a GeoJSON feature the values of a column were. An import notes it in the column's comment,
// unless they were a property of the column's name, and an export puts them back there.

const PREFIX = 'GeoJSON ';
const PROPERTIES = '/properties/';

/** Any other origin is a property, or with one slash, another member of the feature. */
export const Origin = {
  id: '/id',
  idAndProperty: '/id and /properties/id',
  geometry: '/geometry',
  altitude: '/geometry/coordinates/2',
} as const;

export function propertyOrigin(name: string): string {
  return PROPERTIES + name;
}

/** The comment for a column of this name and origin, if it needs one. */
export function commentFor(name: string, origin: string | undefined): string | undefined {
  return origin === undefined || origin === propertyOrigin(name) ? undefined : PREFIX + origin;
}

export function originOf({ name, comment }: { name: string; comment?: string }): string {
  return comment?.startsWith(`${PREFIX}/`) ? comment.slice(PREFIX.length) : propertyOrigin(name);
}

/** The name of the property at an origin, if it is one. */
export function propertyAt(origin: string): string | undefined {
  if (origin === Origin.idAndProperty) return 'id';
  return origin.startsWith(PROPERTIES) ? origin.slice(PROPERTIES.length) : undefined;
}
