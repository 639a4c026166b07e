import type { Box, Point } from '@coppice/types-geo';
import type { Search } from './indexed-points';
import type { Viewport } from './viewport';

/** What the pointer and the keys act on. */
export interface Stage {
  readonly view: Viewport;
  readonly search: Search;
  change(search: Search): void;
}

/** A press that strays fewer pixels than this is a tap. */
const TAP = 5;
const KEY_STEP = 10;
const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** Lets a mouse, a finger or the arrow keys move the search, and a drag outside a window draw one. */
export function followGestures(canvas: HTMLCanvasElement, stage: Stage): void {
  let press: { start: Point; search: Search; isTap: boolean } | undefined;
  const placeOf = (event: PointerEvent): Point => stage.view.toData(event.offsetX, event.offsetY);

  canvas.onpointerdown = (event) => {
    if (!event.isPrimary || event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    press = { start: placeOf(event), search: stage.search, isTap: true };
  };
  canvas.onpointermove = (event) => {
    if (!event.isPrimary) return;
    const place = placeOf(event);
    if (!press) {
      const { search } = stage;
      canvas.style.cursor = search.kind === 'window' && holds(search.window, place) ? 'move' : '';
      return;
    }
    const { start, search } = press;
    press.isTap &&= Math.hypot(place.x - start.x, place.y - start.y) * stage.view.scale < TAP;
    if (!press.isTap) stage.change(dragged(search, start, place));
  };
  canvas.onpointerup = (event) => {
    if (event.isPrimary && press?.isTap) stage.change(centeredOn(press.search, press.start));
  };
  canvas.onlostpointercapture = (event) => {
    if (event.isPrimary) press = undefined;
  };
  canvas.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const { view, search } = stage;
    const [x, y] = view.toPixels(centerOf(search));
    stage.change(centeredOn(search, view.toData(x + arrow.x * KEY_STEP, y + arrow.y * KEY_STEP)));
  };
}

function dragged(search: Search, from: Point, to: Point): Search {
  if (search.kind === 'nearest') return centeredOn(search, to);
  if (holds(search.window, from)) {
    const { x, y } = centerOf(search);
    return centeredOn(search, { x: x + to.x - from.x, y: y + to.y - from.y });
  }
  const [minX, maxX] = [Math.min(from.x, to.x), Math.max(from.x, to.x)];
  const [minY, maxY] = [Math.min(from.y, to.y), Math.max(from.y, to.y)];
  return { kind: 'window', window: { minX, minY, maxX, maxY } };
}

function holds({ minX, minY, maxX, maxY }: Box, { x, y }: Point): boolean {
  return x >= minX && x <= maxX && y >= minY && y <= maxY;
}

/** The probe, or the middle of the window. */
export function centerOf(search: Search): Point {
  if (search.kind === 'nearest') return search.probe;
  const { minX, minY, maxX, maxY } = search.window;
  return { x: (minX + maxX) / 2, y: (minY + maxY) / 2 };
}

function centeredOn(search: Search, center: Point): Search {
  if (search.kind === 'nearest') return { ...search, probe: center };
  const { minX, minY, maxX, maxY } = search.window;
  return { kind: 'window', window: boxAround(center, maxX - minX, maxY - minY) };
}

export function boxAround({ x, y }: Point, width: number, height: number): Box {
  return { minX: x - width / 2, minY: y - height / 2, maxX: x + width / 2, maxY: y + height / 2 };
}
