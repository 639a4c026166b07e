import type { Box } from '../shapes';
import type { LngLat, LngLatBox, LngLatCircle } from './places';
import { cosine, DEGREE, EARTH_RADIUS } from './sphere';

/**
 * An {@link LngLatBox} that is ready to test places.
 *
 * The longitudes 180 and -180 are one meridian, and a pole lies on every meridian.
 */
export class Window implements LngLatBox {
  /** Its western edge, from -180 to 180. */
  readonly west: number;
  /** Its southern edge. */
  readonly south: number;
  /** Its eastern edge, from -180 to 180. */
  readonly east: number;
  /** Its northern edge. */
  readonly north: number;
  /** How many of `lng >= west` and `lng <= east` must hold: one, if it crosses the antimeridian. */
  private readonly needed: number;

  /** Prepares a window. */
  constructor({ west, south, east, north }: LngLatBox) {
    const from = wrap(west);
    const to = wrap(east);
    const isWhole = east - west >= 360 || to - from === 360;
    // An edge on the antimeridian takes the name that makes the window cross it.
    this.west = isWhole ? -180 : from === -180 ? 180 : from;
    this.east = isWhole ? 180 : to === 180 ? -180 : to;
    this.south = south;
    this.north = north;
    this.needed = this.west > this.east ? 1 : 2;
  }

  /** 1 if it holds a place, and 0 if not. It does not branch. */
  holds(lng: number, lat: number): number {
    const sides = +(lng >= this.west) + +(lng <= this.east);
    const isPole = +(Math.abs(lat) === 90);
    return +(lat >= this.south) & +(lat <= this.north) & (+(sides >= this.needed) | isPole);
  }

  /** Whether it may hold a place of a rectangle that does not cross the antimeridian. */
  meets(west: number, south: number, east: number, north: number): boolean {
    if (south > this.north || north < this.south) return false;
    if (+(east >= this.west) + +(west <= this.east) >= this.needed) return true;
    return north + this.north === 180 || south + this.south === -180;
  }

  /** Whether it holds all of such a rectangle. */
  covers(west: number, south: number, east: number, north: number): boolean {
    const sides = +(west >= this.west) + +(east <= this.east);
    return south >= this.south && north <= this.north && sides >= this.needed;
  }
}

function wrap(lng: number): number {
  if (Math.abs(lng) <= 180) return lng;
  const rest = lng % 360;
  return Math.abs(rest) <= 180 ? rest : rest - Math.sign(rest) * 360;
}

/** The window that holds just one place. */
export function windowAt({ lng, lat }: LngLat): Window {
  return new Window({ west: lng, south: lat, east: lng, north: lat });
}

/** A window that holds the part of a box that is on the map. */
export function windowOver({ minX, minY, maxX, maxY }: Box): Window {
  const onMap = (lng: number): number => Math.max(-180, Math.min(180, lng));
  return new Window({ west: onMap(minX), south: minY, east: onMap(maxX), north: maxY });
}

/** A window that holds a circle, with a little to spare for rounding. */
export function windowAround({ center: { lng, lat }, radius }: LngLatCircle): Window {
  const reach = (radius / EARTH_RADIUS / DEGREE) * (1 + 1e-9) + 1e-9;
  const holdsPole = Math.abs(lat) + reach >= 90;
  const spread = holdsPole
    ? 360
    : Math.asin(Math.min(Math.sin(reach * DEGREE) / cosine(lat), 1)) / DEGREE;
  return new Window({
    west: lng - spread,
    south: Math.max(lat - reach, -90),
    east: lng + spread,
    north: Math.min(lat + reach, 90),
  });
}
