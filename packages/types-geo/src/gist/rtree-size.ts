/** How much a rectangle's perimeter counts beside its area. */
const PERIMETER_WEIGHT = 0.1;

/** A coordinate whose square is still a float. */
const FAR = 1e150;

/** What a rectangle costs searches: its area, and more if it is thin. Only a point costs nothing. */
export function sizeOf(width: number, height: number): number {
  return width * height + (width + height) * (width + height) * PERIMETER_WEIGHT;
}

/** A stand-in for any coordinate that is safe to compute sizes with. NaN lies beyond infinity. */
export function tame(coordinate: number): number {
  if (coordinate > -FAR) return coordinate < FAR ? coordinate : FAR;
  return coordinate <= -FAR ? -FAR : 2 * FAR;
}

/** `Math.max(difference, 0)` with no branch. It is not finite if the difference is not. */
export function excess(difference: number): number {
  return (difference + Math.abs(difference)) * 0.5;
}
