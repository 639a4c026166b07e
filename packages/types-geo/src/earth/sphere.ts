// Great-circle distances by the haversine formula, on bare degrees. Operators and indexes both use
// these, and so agree bit for bit.

/** The mean radius of the Earth, in metres. */
export const EARTH_RADIUS = 6_371_008.8;

/** The distance from any place to the one opposite. */
export const HALF_WAY_ROUND = 20_015_114.442035925;

/** The radians in a degree. */
export const DEGREE = 0.017453292519943295;

/** What a bound takes off, which is more than rounding can have added. */
const SLACK = 1e-12;

/** The sine of up to 90 degrees, by its series: it is inlined, where `Math.sin` is a slow call. */
function sine(degrees: number): number {
  const x = degrees * DEGREE;
  const s = x * x;
  let tail = 1 / 362_880;
  if (s > 0.005) {
    const far = 1 / 355_687_428_096e3 - s * (1 / 121_645_100_408_832e3 - s / 5.109094217170944e19);
    tail -= s * (1 / 39_916_800 - s * (1 / 6_227_020_800 - s * (1 / 1_307_674_368e3 - s * far)));
  }
  return x - x * s * (1 / 6 - s * (1 / 120 - s * (1 / 5040 - s * tail)));
}

/** The cosine of a latitude. It is exactly 0 at the poles. */
export function cosine(lat: number): number {
  return sine(90 - Math.abs(lat));
}

function haversine(degrees: number): number {
  const half = sine(degrees * 0.5);
  return half * half;
}

/** At most the sine of 0 to 90 degrees, and within 0.02% of it. */
function leastSine(degrees: number): number {
  const x = degrees * DEGREE;
  const s = x * x;
  return x - x * s * (1 / 6 - s * (1 / 120 - s * (1 / 5040)));
}

function leastHaversine(degrees: number): number {
  const half = leastSine(degrees * 0.5);
  return half * half;
}

/** The length of the arc with this haversine, if that is small; for any other, less. */
function shortArc(h: number): number {
  const series = 1 + h * (1 / 6 + h * (3 / 40 + h * (5 / 112 + h * (35 / 1152))));
  return 2 * EARTH_RADIUS * Math.sqrt(h) * series;
}

/** The length of the arc with this haversine. */
function arcLength(h: number): number {
  return h > 1e-3 ? 2 * EARTH_RADIUS * Math.asin(Math.sqrt(h)) : shortArc(h);
}

/** The degrees between two meridians, the short way round. */
function turn(a: number, b: number): number {
  const degrees = Math.abs(a - b);
  return degrees > 180 ? 360 - degrees : degrees;
}

/** A place to measure from. */
export class Origin {
  private readonly cosLat: number;

  /** Prepares a place. */
  constructor(
    private readonly lng: number,
    private readonly lat: number,
  ) {
    this.cosLat = cosine(lat);
  }

  /** The place on the other side of the Earth. */
  antipode(): Origin {
    return new Origin(this.lng > 0 ? this.lng - 180 : this.lng + 180, -this.lat);
  }

  /** The distance to a place, in metres. */
  distanceTo(lng: number, lat: number): number {
    const across = turn(lng, this.lng);
    const narrowing = this.cosLat * cosine(lat);
    const h = haversine(lat - this.lat) + narrowing * haversine(across);
    return h <= 0.5 ? arcLength(h) : distanceByAntipode(lat + this.lat, across, narrowing);
  }

  /** At most the distance to any place in a rectangle that does not cross the antimeridian. */
  leastDistanceTo(west: number, south: number, east: number, north: number): number {
    // Were the bound of one place to fall short, a scan would visit all the rows that share it.
    if (west === east && south === north) return this.distanceTo(west, south);
    const { lng, lat, cosLat } = this;
    const along = leastHaversine(positive(south - lat) + positive(lat - north));
    const aside = positive(west - lng) + positive(lng - east);
    const across = leastHaversine(Math.min(aside, positive(360 - aside - (east - west) - SLACK)));
    const narrowest = along + cosLat * leastSine(90 - Math.max(-south, north)) * across;
    // Where the rectangle nears a pole, the distance to its nearer meridian says more.
    const toMeridian = cosLat * cosLat * (across < 0.5 ? across * (1 - across) : 0.25);
    const h = positive(Math.max(narrowest, toMeridian) * (1 - SLACK) - 1e-290);
    return h < 0.3 ? shortArc(h) : arcLength(h);
  }
}

/** `Math.max(value, 0)` with no branch. */
function positive(value: number): number {
  return 0.5 * (value + Math.abs(value));
}

/** The formula loses digits near the antipode, so long distances are measured back from there. */
function distanceByAntipode(latSum: number, across: number, narrowing: number): number {
  return HALF_WAY_ROUND - arcLength(haversine(latSum) + narrowing * haversine(180 - across));
}
