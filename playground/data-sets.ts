import type { Point } from '@coppice/types-geo';

/** Longitudes and latitudes, which the bundler fills in. */
declare const CITIES: Record<'europe' | 'world', [number, number][]>;

const GENERATED = 10_000;
const WIDTH = 150;
const HEIGHT = 100;

/** The points of each data set, by its value in the page's menu. */
export const dataSets: Record<string, () => Point[]> = {
  europe: () => CITIES.europe.map(([x, y]) => ({ x, y })),
  world: () => CITIES.world.map(([x, y]) => ({ x, y })),
  uniform: () => Array.from({ length: GENERATED }, anywhere),
  clusters() {
    const centers = Array.from({ length: 12 }, anywhere);
    return Array.from({ length: GENERATED }, (_, n) =>
      scatter(centers[n % 12], 1.5 + (n % 12) / 2),
    );
  },
  spiral: () =>
    Array.from({ length: GENERATED }, (_, n) => {
      const angle = 20 * Math.sqrt(n / GENERATED);
      const radius = (angle / 20) * HEIGHT;
      return scatter({ x: radius * Math.cos(angle), y: radius * Math.sin(angle) }, 2);
    }),
};

function anywhere(): Point {
  return { x: Math.random() * WIDTH, y: Math.random() * HEIGHT };
}

/** A point from the normal distribution around a centre. */
function scatter({ x, y }: Point, deviation: number): Point {
  const radius = deviation * Math.sqrt(-2 * Math.log(1 - Math.random()));
  const angle = 2 * Math.PI * Math.random();
  return { x: x + radius * Math.cos(angle), y: y + radius * Math.sin(angle) };
}
