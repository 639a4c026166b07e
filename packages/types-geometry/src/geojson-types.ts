/** Longitude, latitude and perhaps an altitude; or x, y and z in another system. */
export type Position = number[];

/** What any GeoJSON geometry may have beside its type and coordinates. */
export interface GeometryMembers {
  /** Its bounding box. It is kept as given, and never used. */
  bbox?: [number, number, number, number] | [number, number, number, number, number, number];
  /** Its coordinate system, if that is not WGS 84: a name such as `EPSG:3857`. */
  crs?: { type: string; properties: { name: string } };
}

/** A GeoJSON geometry of one kind, with these coordinates. */
export interface GeometryOf<Kind, Coordinates> extends GeometryMembers {
  /** Its kind. */
  type: Kind;
  /** Its positions. An empty shape has none. */
  coordinates: Coordinates;
}

/** A GeoJSON `GeometryCollection`. */
export interface GeometryCollection extends GeometryMembers {
  /** Its kind. */
  type: 'GeometryCollection';
  /** Its members. */
  geometries: Geometry[];
}

/** A GeoJSON geometry (RFC 7946), as a `geometry` column gives it. */
export type Geometry =
  | GeometryOf<'Point', Position>
  | GeometryOf<'MultiPoint', Position[]>
  | GeometryOf<'LineString', Position[]>
  | GeometryOf<'MultiLineString', Position[][]>
  | GeometryOf<'Polygon', Position[][]>
  | GeometryOf<'MultiPolygon', Position[][][]>
  | GeometryCollection;
