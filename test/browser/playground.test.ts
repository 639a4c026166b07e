import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BrowserContext, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { buildPlayground, citySamples } from '../../scripts/docs/playground.js';
import { launch } from './chromium';

type Spot = { x: number; y: number };

const folder = mkdtempSync(join(tmpdir(), 'coppice-playground-'));
const cities: Record<string, number[][]> = citySamples();
let browser: BrowserContext;

beforeAll(async () => {
  await buildPlayground(join(folder, 'site'));
  browser = await launch(join(folder, 'profile'), { hasTouch: true });
});
afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true, force: true });
});

/** Opens the page as a file. An error in it fails the test. */
async function openPlayground(width = 1200, height = 720): Promise<Page> {
  const page = await browser.newPage();
  const errors: Error[] = [];
  page.on('pageerror', (error) => errors.push(error));
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.setViewportSize({ width, height });
  await page.goto(pathToFileURL(join(folder, 'site/index.html')).href);
  await page.waitForSelector('#found:not(:empty)');
  return page;
}

/** The counts on the page, and the fields of the search in its code. */
async function shown(page: Page): Promise<Record<string, number>> {
  const fields = [...(await page.innerText('#code')).matchAll(/(\w+): (-?[\d.]+)/g)];
  const numbers = Object.fromEntries(fields.map(([, name, value]) => [name, Number(value)]));
  for (const id of ['found', 'visited', 'nodes', 'reached', 'points']) {
    numbers[id] = Number((await page.innerText(`#${id}`)).replaceAll(',', ''));
  }
  return numbers;
}

/** The place on the screen that lies these shares across and down the map. */
async function spot(page: Page, across: number, down: number): Promise<Spot> {
  const { x, y, width, height } = (await page.locator('#map').boundingBox())!;
  return { x: x + width * across, y: y + height * down };
}

async function dragMouse({ mouse }: Page, from: Spot, to: Spot): Promise<void> {
  await mouse.move(from.x, from.y);
  await mouse.down();
  await mouse.move(to.x, to.y, { steps: 3 });
  await mouse.up();
}

async function dragFinger(page: Page, from: Spot, to: Spot): Promise<void> {
  const devtools = await browser.newCDPSession(page);
  const halfway = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
  await devtools.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [from] });
  for (const at of [halfway, to]) {
    await devtools.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [at] });
  }
  await devtools.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
}

/** The share of a canvas that is painted, in the square of 40 pixels around a spot. */
function paintedNear(page: Page, id: string, at: Spot): Promise<number> {
  return page.locator(id).evaluate((canvas: HTMLCanvasElement, { x, y }) => {
    const { left, top } = canvas.getBoundingClientRect();
    const { data } = canvas.getContext('2d')!.getImageData(x - left - 20, y - top - 20, 40, 40);
    return data.filter((alpha, at) => at % 4 === 3 && alpha > 0).length / 1600;
  }, at);
}

function fullScan(data: string, { minX, minY, maxX, maxY }: Record<string, number>): number {
  return cities[data].filter(([x, y]) => x >= minX && x <= maxX && y >= minY && y <= maxY).length;
}

describe.each(['quad', 'kd', 'rtree'])('the %s index', (tree) => {
  test('finds what a full scan finds in a drawn window, and lights up just that part', async () => {
    const page = await openPlayground();
    await page.check(`[value=${tree}]`);
    const [iberia, poland] = [await spot(page, 0.18, 0.78), await spot(page, 0.75, 0.4)];
    await dragMouse(page, await spot(page, 0.1, 0.7), await spot(page, 0.26, 0.86));

    const now = await shown(page);
    expect(now.maxX).toBeLessThan(1);
    expect(now.found).toBeGreaterThan(500);
    expect(now.found).toBe(fullScan('europe', now));
    expect(now.reached).toBeGreaterThanOrEqual(now.found);
    expect(now.visited).toBeLessThan(now.nodes / 4);
    expect(await paintedNear(page, '#map', iberia)).toBeGreaterThan(0.8);
    expect(await paintedNear(page, '#map', poland)).toBeLessThan(0.2);
    expect(await paintedNear(page, '#partitions', poland)).toBeGreaterThan(0.02);
  });

  test('follows a probe, and visits more nodes to find more neighbours', async () => {
    const page = await openPlayground();
    await page.check(`[value=${tree}]`);
    await page.check('[value=nearest]');
    await page.fill('[name=limit]', '5');
    const before = await shown(page);
    await dragMouse(page, await spot(page, 0.5, 0.5), await spot(page, 0.3, 0.6));
    const few = await shown(page);
    await page.fill('[name=limit]', '900');
    const many = await shown(page);

    expect(few.x).toBeLessThan(before.x);
    expect(few.y).toBeLessThan(before.y);
    expect([few.found, many.found]).toEqual([5, 900]);
    expect(many.visited).toBeGreaterThan(few.visited);
    expect(many.reached).toBeGreaterThanOrEqual(900);
  });
});

test('every data set is indexed whole by every tree', async () => {
  const page = await openPlayground();
  for (const data of ['world', 'uniform', 'clusters', 'spiral']) {
    await page.selectOption('[name=data]', data);
    await dragMouse(page, await spot(page, 0.002, 0.002), await spot(page, 1.01, 1.01));
    for (const tree of ['quad', 'kd', 'rtree']) {
      await page.check(`[value=${tree}]`);
      const { found, visited, nodes, reached } = await shown(page);
      const points = cities[data]?.length ?? 10_000;
      expect([found, reached, visited]).toEqual([points, points, nodes]);
    }
  }
});

test('the arrow keys move the window', async () => {
  const page = await openPlayground();
  const before = await shown(page);
  await page.press('#map', 'ArrowUp');
  const after = await shown(page);
  expect(after.minY).toBeGreaterThan(before.minY);
  expect(after.found).toBe(fullScan('europe', after));
});

test('on a phone it fits the width, and a finger moves the window without scrolling', async () => {
  const page = await openPlayground(360, 640);
  const before = await shown(page);
  await dragFinger(page, await spot(page, 0.5, 0.5), await spot(page, 0.3, 0.3));
  await expect.poll(async () => (await shown(page)).maxX).toBeLessThan(before.minX);

  const after = await shown(page);
  expect(after.minY).toBeGreaterThan(before.maxY);
  expect(after.maxX - after.minX).toBeCloseTo(before.maxX - before.minX, 1);
  expect(after.found).toBe(fullScan('europe', after));
  expect(await page.evaluate(() => [document.documentElement.scrollWidth, scrollY])).toEqual([
    360, 0,
  ]);

  const east = await spot(page, 0.8, 0.5);
  await page.touchscreen.tap(east.x, east.y);
  await expect.poll(async () => (await shown(page)).minX).toBeGreaterThan(before.maxX);
});
