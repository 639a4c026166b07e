import { type Type } from '@coppice/core';
import { baseOf } from '@coppice/core/authoring';
import type { IndexNode } from '@coppice/core/am';
import type { Multirange, Range, RangeType } from '@coppice/types-range';
import { walkTree } from '../index-tree';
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

const MOST_BARS = 700;
const MOST_GROUPS = 70;
const MOST_LABELLED = 50;
const [RIGHT, TALLEST] = [WIDTH - 30, 840];

/** The type whose values lie along the line: a range's subtype, or an ordered type itself. */
export function axisTypeOf(type: Type): Type | undefined {
  const base = baseOf(type);
  const axis = /range$/.test(base.kind) ? (base as RangeType).rules.subtype : base;
  return axis.ordinal && axis.category !== 'S' ? axis : undefined;
}

interface Bar {
  readonly spans: readonly (readonly [number, number])[];
  readonly name: string;
}

/** The keys below one node: the span of them all, and a sample. */
interface Group {
  low: number;
  high: number;
  readonly bars: Bar[];
}

/** A bar for each key in column `at`, in the order of the index, boxed by the node it is below. */
export function drawTimeline(keys: IndexedKeys, at: number, root: IndexNode): Drawing {
  const { groups, values, count } = collect(keys, at, root);
  const bars = groups.flatMap((group) => group.bars);
  const isLabelled = bars.length <= MOST_LABELLED;
  const left = isLabelled && keys.types.length > 1 ? 170 : 30;
  const pitch = Math.min(18, TALLEST / (bars.length + groups.length));
  const bottom = TOP + Math.max(40, pitch * (bars.length + groups.length));

  const ordinals = [...values.keys()].sort((a, b) => a - b);
  const finite = [...ordinals, ...groups.flatMap(({ low, high }) => [low, high])].filter(
    Number.isFinite,
  );
  const [first, last] = [Math.min(...finite), Math.max(...finite)];
  const margin = (last - first) / 40 || 1;
  const x = scale(first - margin, last + margin, left, RIGHT);

  const elements = ticks(ordinals, x, (ordinal) => values.get(ordinal) as string, bottom);
  let y = TOP;
  groups.forEach(({ low, high, bars: own }, number) => {
    const colour = LEVEL_COLOURS[number % 3];
    const box = outline(x(low) - 2, y + pitch / 4, x(high) + 2, y + pitch * (own.length + 0.75));
    elements.push(element('path', { d: box, fill: colour, 'fill-opacity': 0.1, stroke: colour }));
    let d = '';
    for (const { spans, name } of own) {
      y += pitch;
      for (const [from, to] of spans)
        d += `M${rounded(x(from))} ${rounded(y)}h${rounded(Math.max(2, x(to) - x(from)))}`;
      if (isLabelled && name) elements.push(label(name, left - 8, y + 4, 'end', 22));
    }
    elements.push(element('path', { d, stroke: INK, 'stroke-width': Math.max(1.2, pitch * 0.55) }));
    y += pitch;
  });
  const shown =
    bars.length < count ? `${bars.length} of ${counted(count, 'key')}` : counted(count, 'key');
  const caption = `${shown} in the order of the index. A box spans the keys below one node.`;
  return { height: bottom + 36, caption, elements };
}

function collect(
  keys: IndexedKeys,
  at: number,
  root: IndexNode,
): { groups: Group[]; values: Map<number, string>; count: number } {
  const axis = axisTypeOf(keys.types[at]) as Type;
  const { kind } = baseOf(keys.types[at]);
  const stride = Math.ceil(keys.table.size().rows / MOST_BARS);
  /** The text of each bound that is drawn, by its place on the line. */
  const values = new Map<number, string>();
  let count = 0;

  function add(group: Group, key: readonly unknown[]): void {
    const value = key[at];
    const ranges =
      kind === 'multirange'
        ? (value as Multirange<unknown>).ranges
        : kind === 'range'
          ? [value as Range<unknown>]
          : [{ lower: value, upper: value, isEmpty: false }];
    const filled = ranges.filter(({ isEmpty }) => !isEmpty);
    if (filled.length === 0) return;
    const isDrawn = count++ % stride === 0 || group.bars.length === 0;
    const place = (bound: unknown, open: number): number => {
      const ordinal =
        bound === null || bound === undefined ? open : (axis.ordinal?.of(bound) as number);
      if (isDrawn && Number.isFinite(ordinal))
        values.set(ordinal, axis.format(bound, keys.db.settings));
      return ordinal;
    };
    const spans = filled.map(
      ({ lower, upper }) => [place(lower, -Infinity), place(upper, Infinity)] as const,
    );
    group.low = Math.min(group.low, spans[0][0]);
    group.high = Math.max(group.high, spans[spans.length - 1][1]);
    if (!isDrawn) return;
    const name = key.flatMap((_, other) => (other === at ? [] : keys.text(key, other))).join(', ');
    group.bars.push({ spans: spans.slice(0, 50), name });
  }

  const groups = upperNodes(root).map((top) => {
    const group: Group = { low: Infinity, high: -Infinity, bars: [] };
    for (const [node] of walkTree(top)) {
      for (const version of node.versions()) {
        const key = keys.of(version);
        if (key && key[at] !== null) add(group, key);
      }
    }
    return group;
  });
  return { groups: groups.filter(({ bars }) => bars.length > 0), values, count };
}

/** The deepest cut across the tree that has few enough nodes. */
function upperNodes(root: IndexNode): readonly IndexNode[] {
  for (let nodes: readonly IndexNode[] = [root]; ;) {
    const below = nodes.map((node) => node.children());
    const next = below.flatMap((children, at) => (children.length > 0 ? children : [nodes[at]]));
    const most = nodes.length === 1 ? MOST_BARS / 2 : MOST_GROUPS;
    if (below.every(({ length }) => length === 0) || next.length > most) return nodes;
    nodes = next;
  }
}

/** Ticks stand at bounds that occur, so that any type can name them. */
function ticks(
  ordinals: readonly number[],
  x: (ordinal: number) => number,
  textOf: (ordinal: number) => string,
  bottom: number,
): string[] {
  let free = 0;
  return ordinals.flatMap((ordinal) => {
    const [text, at] = [textOf(ordinal), x(ordinal)];
    const half = Math.min(30, text.length) * 3.6;
    const centre = Math.min(WIDTH - half - 4, Math.max(half + 4, at));
    if (centre - half < free) return [];
    free = centre + half + 50;
    return [
      element('path', { d: `M${rounded(at)} ${TOP}V${rounded(bottom + 4)}`, stroke: FAINT }),
      label(text, centre, bottom + 20, 'middle', 30),
    ];
  });
}
