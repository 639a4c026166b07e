import { basename } from 'node:path';

/** The column that a latitude and a longitude, or a GeoJSON point, become. */
export const PLACE_COLUMN = 'location';

/** The column that GeoJSON's geometries become, unless they are all points. */
export const SHAPE_COLUMN = 'geometry';

/** Stands before the name of a feature's member, such as its `id`, if a property has that name. */
export const MEMBER_PREFIX = 'feature_';

const LONGEST_BYTES = 56;

/** A name that needs no quotes: ` Post Code` and `POST-CODE` are both `post_code`. */
export function plainName(name: string): string {
  const words = name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\p{Cf}/gu, '');
  const joined = words
    .replace(/[^\p{L}\p{M}\p{N}_]+/gu, ' ')
    .trim()
    .replaceAll(' ', '_');
  return joined.slice(0, new TextEncoder().encodeInto(joined, new Uint8Array(LONGEST_BYTES)).read);
}

export function tableNameOf(path: string): string {
  return plainName(basename(path).replace(/(\.[a-z]\w*)?(\.gz)?$/i, '')) || 'data';
}

/** The name itself if it is free, and otherwise the first free one of `name_2`, `name_3`… */
export function freeName(name: string, isTaken: (name: string) => boolean): string {
  let candidate = name;
  for (let number = 2; isTaken(candidate); number++) candidate = `${name}_${number}`;
  return candidate;
}

const AXES = [
  {
    axis: 'lat',
    names: /(?<=^|_)(?:decimal|geo|gps)?(?:latitude|lat|breitengrad|latitud)(?=_|\d*$)/,
  },
  {
    axis: 'lng',
    names: /(?<=^|_)(?:decimal|geo|gps)?(?:longitude|long|lon|lng|längengrad|longitud)(?=_|\d*$)/,
  },
  // `startLat` and `LatDeg` have lost their capitals by now.
  { axis: 'lat', names: /^lat(?:itude)?(?=deg)|lat(?:itude)?$/ },
  { axis: 'lng', names: /^(?:longitude|long|lon|lng)(?=deg)|(?:longitude|long|lon|lng)$/ },
] as const;

/** The axis that a column's name speaks of, and the rest of the name: `pickup` in `pickup_lat`. */
export function axisOf(name: string): { axis: 'lat' | 'lng'; rest: string } | undefined {
  const plain = plainName(name);
  const found = AXES.find(({ names }) => names.test(plain));
  if (!found) return undefined;
  const words = plain.replace(found.names, '').split('_');
  const rest = words.filter((word) => !/^(deg|degrees|dd|decimal|wgs|84|wgs84|n|e|)$/.test(word));
  return { axis: found.axis, rest: rest.join('_') };
}
