import { type Type } from '@coppice/core';
import { baseOf } from '@coppice/core/authoring';
import type { IndexNode } from '@coppice/core/am';
import type { Box, Circle, LngLat, Point, Polygon } from '@coppice/types-geo';
import { geometry, type Geometry, type GeometryValue } from '@coppice/types-geometry';
import { isShape } from '../results/result-set';
import { counted } from '../terminal/style';
import type { IndexedKeys } from './indexed-keys';
import {
  element,
  FAINT,
  INK,
  label,
  LEVEL_COLOURS,
  outline,
  rounded,
  scale,
  TOP,
  WIDTH,
  type Drawing,
} from './svg';

/** `[minX, maxX, minY, maxY]`, as {@link IndexNode.extent} has it. */
type Extent = readonly number[];

const [LEFT, RIGHT, TALLEST] = [70, WIDTH - 30, 860];
/** Up to this many keys are drawn one by one, and more as a density. */
const MOST_SHAPES = 6000;
const MOST_NODES = 1500;
/** A node narrower than this many pixels is not opened. */
const SMALLEST_OPENED = 12;
const DENSITY_CELL = 2.5;
const SHADES = [0.25, 0.45, 0.7, 0.95];

const EXTENTS: Readonly<Record<string, (key: never) => Extent>> = {
  point: ({ x, y }: Point) => [x, x, y, y],
  lnglat: ({ lng, lat }: LngLat) => [lng, lng, lat, lat],
  box: extentOfBox,
  geometry: extentOfBox,
  circle: ({ center: { x, y }, radius }: Circle) => [
    x - radius,
    x + radius,
    y - radius,
    y + radius,
  ],
  polygon: ({ points }: Polygon) =>
    points.reduce((all, { x, y }) => union(all, [x, x, y, y]), NOTHING),
};
const NOTHING: Extent = [Infinity, -Infinity, Infinity, -Infinity];

function extentOfBox({ minX, maxX, minY, maxY }: Box): Extent {
  return [minX, maxX, minY, maxY];
}

export function isSpatial(type: Type): boolean {
  const { name } = baseOf(type);
  return name === geometry.name ? isShape({ type }) : Object.hasOwn(EXTENTS, name);
}

/** Where the plane lies in the picture. */
interface View {
  readonly extent: Extent;
  readonly bottom: number;
  x(value: number): number;
  y(value: number): number;
}

/** The keys in column `at`, under the regions of the tree's upper levels. */
export function drawMap(keys: IndexedKeys, at: number, root: IndexNode): Drawing {
  const extentOf = EXTENTS[baseOf(keys.types[at]).name];
  const forEach = (take: (extent: Extent) => void): void =>
    keys.forEach((key) => {
      const extent = key[at] === null ? NOTHING : extentOf(key[at] as never);
      if (extent.every(Number.isFinite)) take(extent);
    });
  let [count, all] = [0, NOTHING];
  forEach((extent) => {
    all = union(all, extent);
    count++;
  });
  const view = viewOf(count > 0 ? all : [0, 1, 0, 1]);
  // A node's extent has the axes of each column in turn.
  const firstAxis = keys.types
    .slice(0, at)
    .reduce((sum, type) => sum + (isSpatial(type) ? 4 : 2), 0);
  const levels = regionsByLevel(root, view, firstAxis);
  const regions = levels.reduce((sum, { length }) => sum + length, 0);
  const colourOf = (level: number): string =>
    LEVEL_COLOURS[Math.min(level, LEVEL_COLOURS.length - 1)];
  const legend = levels.slice(0, LEVEL_COLOURS.length).flatMap((_, level) => [
    element('path', {
      d: `M${LEFT + level * 110} ${view.bottom + 40}h22`,
      stroke: colourOf(level),
      'stroke-width': 3,
    }),
    label(
      `level ${level + 1}${level === LEVEL_COLOURS.length - 1 && levels.length > level + 1 ? '+' : ''}`,
      LEFT + level * 110 + 28,
      view.bottom + 44,
    ),
  ]);
  const outlines = levels.map((paths, level) =>
    element('path', {
      d: paths.join(''),
      fill: 'none',
      stroke: colourOf(level),
      'stroke-width': Math.max(0.5, 2.2 - 0.5 * level),
      'stroke-opacity': 0.8,
    }),
  );
  const isDense = count > MOST_SHAPES;
  return {
    height: view.bottom + 60,
    caption: `${counted(count, 'key')}${isDense ? ', darker where denser' : ''}, under ${counted(regions, 'region')} from the top ${counted(levels.length, 'level')} of the tree.`,
    elements: [
      ...axes(view),
      ...(isShape({ type: keys.types[at] }) && !isDense
        ? outlinesOfShapes(view, keys, at)
        : (isDense ? density : shapes)(view, forEach)),
      ...outlines.reverse(),
      ...legend,
    ],
  };
}

function union(a: Extent, b: Extent): Extent {
  return [Math.min(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.max(a[3], b[3])];
}

/** Both axes get one scale, and the keys a margin. */
function viewOf([minX, maxX, minY, maxY]: Extent): View {
  const [halfX, halfY] = [maxX / 2 - minX / 2, maxY / 2 - minY / 2];
  const [centreX, centreY] = [minX + halfX, minY + halfY];
  const perPixel = 1.04 * Math.max(halfX / (RIGHT - LEFT), halfY / TALLEST) || 1 / WIDTH;
  const height = Math.max(240, (1.04 * halfY) / perPixel);
  const [reachX, reachY] = [perPixel * (RIGHT - LEFT), perPixel * height];
  const extent = [centreX - reachX, centreX + reachX, centreY - reachY, centreY + reachY];
  const bottom = TOP + height;
  return {
    extent,
    bottom,
    x: scale(extent[0], extent[1], LEFT, RIGHT),
    y: scale(extent[2], extent[3], bottom, TOP),
  };
}

function axes({ extent, bottom, x, y }: View): string[] {
  const rough = (extent[1] - extent[0]) / 12;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const ticks = (low: number, high: number): number[] =>
    Array.from({ length: 13 }, (_, at) =>
      Number(((Math.ceil(low / step) + at) * step).toPrecision(12)),
    ).filter((tick) => tick <= high);
  return [
    element('path', { d: outline(LEFT, TOP, RIGHT, bottom), fill: 'none', stroke: FAINT }),
    ...ticks(extent[0], extent[1]).map((tick) =>
      label(String(tick), x(tick), bottom + 18, 'middle'),
    ),
    ...ticks(extent[2], extent[3]).map((tick) =>
      label(String(tick), LEFT - 6, y(tick) + 4, 'end', 10),
    ),
  ];
}

type EachKey = (take: (extent: Extent) => void) => void;

function shapes({ x, y }: View, forEach: EachKey): string[] {
  const [dots, boxes]: string[][] = [[], []];
  forEach(([minX, maxX, minY, maxY]) => {
    if (x(maxX) - x(minX) + y(minY) - y(maxY) < 3)
      dots.push(`M${rounded(x(minX))} ${rounded(y(minY))}h.01`);
    else boxes.push(outline(x(minX), y(maxY), x(maxX), y(minY)));
  });
  return [
    element('path', {
      d: boxes.join(''),
      fill: 'none',
      stroke: INK,
      'stroke-width': 0.6,
      'stroke-opacity': 0.6,
    }),
    element('path', {
      d: dots.join(''),
      stroke: INK,
      'stroke-width': dots.length + boxes.length > 500 ? 2.5 : 6,
      'stroke-linecap': 'round',
    }),
  ];
}

/** The lines and rings of shapes, with no two vertices within a pixel. A smaller one is a dot. */
function outlinesOfShapes({ x, y }: View, keys: IndexedKeys, at: number): string[] {
  const [lines, dots] = [new Set<string>(), new Set<string>()];
  keys.forEach((key) => {
    const shape = key[at] === null ? undefined : geometry.present?.(key[at] as GeometryValue);
    for (const path of shape ? pathsOf(shape) : []) {
      const kept: number[][] = [];
      for (const position of path) {
        const [left, top] = [x(position[0]), y(position[1])];
        const [lastLeft, lastTop] = kept.at(-1) ?? [NaN, NaN];
        if (!(Math.hypot(left - lastLeft, top - lastTop) < 1)) kept.push([left, top]);
      }
      const d = `M${kept.map((pixel) => pixel.map(rounded).join(' ')).join('L')}`;
      if (kept.length > 1) lines.add(d);
      else if (kept.length === 1) dots.add(`${d}h.01`);
    }
  });
  const pen = { fill: 'none', stroke: INK, 'stroke-linecap': 'round' };
  return [
    element('path', { d: [...lines].join(''), ...pen, 'stroke-width': 0.6 }),
    element('path', {
      d: [...dots].join(''),
      ...pen,
      'stroke-width': lines.size + dots.size > 500 ? 1.5 : 6,
    }),
  ];
}

function pathsOf(shape: Geometry): number[][][] {
  switch (shape.type) {
    case 'GeometryCollection':
      return shape.geometries.flatMap(pathsOf);
    case 'Point':
    case 'MultiPoint': {
      const positions = shape.type === 'Point' ? [shape.coordinates] : shape.coordinates;
      return positions.filter(({ length }) => length > 0).map((position) => [position]);
    }
    case 'LineString':
      return [shape.coordinates];
    case 'MultiPolygon':
      return shape.coordinates.flat();
    default:
      return shape.coordinates;
  }
}

/** Counts keys in small cells, and draws the runs of each shade, so that size is bounded. */
function density({ x, y, bottom }: View, forEach: EachKey): string[] {
  const [columns, rows] = [RIGHT - LEFT, bottom - TOP].map(
    (size) => Math.floor(size / DENSITY_CELL) + 1,
  );
  const counts = new Uint32Array(columns * rows);
  forEach(([minX, maxX, minY, maxY]) => {
    const column = Math.floor((x(minX / 2 + maxX / 2) - LEFT) / DENSITY_CELL);
    counts[Math.floor((y(minY / 2 + maxY / 2) - TOP) / DENSITY_CELL) * columns + column]++;
  });
  const used = counts.filter((count) => count > 0).sort();
  const unit = Math.max(1, used[used.length >> 1]);
  const shades = Int8Array.from(counts, (count) =>
    count === 0
      ? -1
      : Math.max(0, Math.min(SHADES.length - 1, Math.floor(Math.log2(count / unit)))),
  );
  const transform = `translate(${LEFT} ${TOP + DENSITY_CELL / 2}) scale(${DENSITY_CELL})`;
  return SHADES.map((opacity, shade) => {
    let d = '';
    for (let row = 0; row < rows; row++) {
      for (let start = 0, pen = -1; start < columns; start++) {
        let end = start;
        while (end < columns && shades[row * columns + end] === shade) end++;
        if (end === start) continue;
        d += `${pen < 0 ? `M${start} ${row}` : `m${start - pen} 0`}h${end - start}`;
        pen = start = end;
      }
    }
    return element('path', {
      d,
      transform,
      stroke: INK,
      'stroke-opacity': String(opacity),
      'shape-rendering': 'crispEdges',
    });
  });
}

/** The outlines of each level's nodes, for as many levels as stay readable. */
function regionsByLevel(root: IndexNode, { x, y }: View, firstAxis: number): string[][] {
  const levels: string[][] = [];
  for (
    let nodes: readonly IndexNode[] = [root], total = 0;
    nodes.length > 0 && (total += nodes.length) <= MOST_NODES;
  ) {
    const paths = new Set<string>();
    const opened = nodes.filter(({ extent }) => {
      if (!extent || extent.length < firstAxis + 4) return true;
      const [minX, maxX, minY, maxY] = extent.slice(firstAxis);
      paths.add(outline(x(minX), y(maxY), x(maxX), y(minY)));
      return Math.max(x(maxX) - x(minX), y(minY) - y(maxY)) >= SMALLEST_OPENED;
    });
    if (paths.size > 0) levels.push([...paths]);
    nodes = opened.flatMap((node) => node.children());
  }
  return levels;
}
