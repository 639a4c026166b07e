// Windows on Earth as rectangles on the map.
import { EarthWindow, type Box, type LngLatBox } from '@coppice/types-geo';
import { boxOf } from '../plane/primitives';
import { COLLECTION, partOf, rectangle, Shape, WGS84 } from '../shape';

/**
 * Every position of the map that names a place in a window. That takes two rectangles across the
 * antimeridian, and one of no area for the other name of that meridian, or for all of a pole's.
 */
export function boxesOf(given: LngLatBox): Box[] {
  const { west, south, east, north } = new EarthWindow(given);
  const boxes =
    west <= east
      ? [boxOf(west, south, east, north)]
      : [boxOf(west, south, 180, north), boxOf(-180, south, east, north)];
  if (south === -90) boxes.push(boxOf(-180, -90, 180, -90));
  if (north === 90) boxes.push(boxOf(-180, 90, 180, 90));
  return boxes;
}

function shapeOfBoxes(boxes: readonly Box[]): Shape {
  return new Shape(partOf(COLLECTION, boxes.map(rectangle)), WGS84, 2);
}

/** A window under all the names of its places. */
export function wholeWindow(window: LngLatBox): Shape {
  return shapeOfBoxes(boxesOf(window));
}

/** What a shape must cover to cover a window: each of its places under one name. */
export function leastWindow(window: LngLatBox): Shape {
  const sides = boxesOf(window).slice(0, isAcross(window) ? 2 : 1);
  const wide = sides.filter(({ minX, maxX }) => minX < maxX);
  if (wide.length > 0) return shapeOfBoxes(wide);
  return shapeOfBoxes([sides.find(({ minX }) => minX === window.west) ?? sides[0]]);
}

function isAcross(given: LngLatBox): boolean {
  const { west, east } = new EarthWindow(given);
  return west > east;
}
