import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gist } from '@coppice/am-gist';
import { open, text } from '@coppice/core';
import { geo, point } from '@coppice/types-geo';
import type { BrowserContext, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { app as node } from './app.js';
import { launch } from './chromium';
import { serve, type Site } from './site';

const folder = mkdtempSync(join(tmpdir(), 'coppice-browser-'));
const profile = join(folder, 'profile');
/** Long enough for the worker of a page that has just gone to end. */
const patiently = { wait: 20_000 };
let site: Site;
let browser: BrowserContext;

beforeAll(async () => {
  [site, browser] = await Promise.all([serve(), launch(profile)]);
});
afterEach(async () => {
  for (const page of browser.pages().slice(1)) await page.close();
});
afterAll(async () => {
  await browser?.close();
  site?.close();
  rmSync(folder, { recursive: true, force: true });
});

type Call = (step: keyof typeof node, ...args: unknown[]) => Promise<unknown>;

/** Opens a tab. `call` runs a step of the app in its worker, or on its main thread. */
async function newTab(thread: 'worker' | 'page' = 'worker'): Promise<{ page: Page; call: Call }> {
  const page = await browser.newPage();
  await page.goto(site.origin);
  const call: Call = async (step, ...args) => {
    const { value, error } = await page.evaluate(
      ({ thread, step, args }) => Reflect.get(globalThis, 'threads')[thread](step, args),
      { thread, step, args },
    );
    if (error) throw Object.assign(new Error(error.message), error);
    return value;
  };
  return { page, call };
}

/** Opens a tab with a new database of this many rows of points. */
async function tabWith(name: string, rows: number): Promise<{ page: Page; call: Call }> {
  const tab = await newTab();
  await tab.call('openOpfs', name);
  await tab.call('grow', rows);
  return tab;
}

function gridOf(rows: number): unknown {
  return { count: rows * 100, top: { x: 7, y: rows - 1 }, problems: [] };
}

/** The bytes of a file that Node wrote to its disk. */
function fileFromNode(name: string, rows: number): Uint8Array {
  node.open(join(folder, name));
  node.grow(rows);
  node.close();
  return new Uint8Array(readFileSync(join(folder, name)));
}

function surveyInNode(name: string, bytes: unknown): unknown {
  writeFileSync(join(folder, name), bytes as Uint8Array);
  node.open(join(folder, name));
  const survey = node.survey();
  node.close();
  return survey;
}

test('runs in memory on the main thread', async () => {
  const { call } = await newTab('page');
  await call('open', ':memory:');
  await call('grow', 100);
  expect(await call('survey')).toEqual(gridOf(100));
});

test('the package coppice bundles for a browser, with its plugins loaded', async () => {
  const { page } = await newTab();
  expect(await page.evaluate("import('/whole.js').then(({ nearest }) => nearest)")).toEqual({
    x: 3,
    y: 4,
  });
  expect(await page.evaluate("import('/whole.js').then(({ townIds }) => townIds)")).toEqual([
    [2],
    [1],
  ]);
  expect(await page.evaluate("import('/whole.js').then(({ held }) => held)")).toEqual([1, 0]);
  expect(await page.evaluate("import('/whole.js').then(({ visit }) => visit)")).toEqual([
    { from: '10.0.0.2', doc: { page: 2 } },
  ]);
});

test("opens the bytes of Node's file, and exports bytes that Node opens", async () => {
  const { call } = await newTab('page');
  await call('open', fileFromNode('sent.db', 30));
  expect(await call('survey')).toEqual(gridOf(30));
  await call('grow', 5);
  expect(surveyInNode('returned.db', await call('export'))).toEqual(gridOf(35));
});

test("keeps Node's file in OPFS, and leaves a file there that Node opens", async () => {
  const { page, call } = await newTab();
  await call('install', 'shipped.db', fileFromNode('shipped.db', 30));
  await call('grow', 5);
  await call('close');
  const bytes = await page.evaluate(async () => {
    const handle = await (await navigator.storage.getDirectory()).getFileHandle('shipped.db');
    return new Uint8Array(await (await handle.getFile()).arrayBuffer());
  });
  expect(surveyInNode('fetched.db', bytes)).toEqual(gridOf(35));
});

test('a reload keeps every commit, and drops the transaction under way', async () => {
  const { page, call } = await tabWith('maps/reloaded.db', 50);
  await call('grow', 1);
  await call('begin');
  await call('grow', 1);
  await page.reload();
  expect(await call('openOpfs', 'maps/reloaded.db', patiently)).toBeGreaterThan(0);
  expect(await call('survey')).toEqual(gridOf(51));
});

test('data larger than the cache survives a restart of the browser', async () => {
  const before = await newTab();
  await before.call('openOpfs', 'large.db', {}, { cacheSize: 1 << 20 });
  await before.call('grow', 1000);
  await browser.close();
  browser = await launch(profile);
  const { call } = await newTab();
  await call('openOpfs', 'large.db');
  expect(await call('survey')).toEqual(gridOf(1000));
});

test('a second tab is refused until the first closes the database', async () => {
  const first = await tabWith('shared.db', 2);
  const second = await newTab();
  for (const options of [{}, { readOnly: true }, { wait: 100 }]) {
    await expect(second.call('openOpfs', 'shared.db', options)).rejects.toMatchObject({
      code: '55006',
      message: '"shared.db" is open in another tab or worker',
    });
  }
  await first.call('grow', 1);
  await first.call('close');
  expect(await second.call('openOpfs', 'shared.db')).toBe(0);
  expect(await second.call('survey')).toEqual(gridOf(3));
});

test('a waiting tab takes over when the first is closed', async () => {
  const first = await tabWith('handed.db', 2);
  const second = await newTab();
  await Promise.all([second.call('openOpfs', 'handed.db', patiently), first.page.close()]);
  expect(await second.call('survey')).toEqual(gridOf(2));
});

test('readers share a database and its unrecovered log, and keep a writer out', async () => {
  const writer = await tabWith('read.db', 2);
  await writer.page.reload();
  const readers = [await newTab(), await newTab()];
  for (const { call } of readers) {
    await call('openOpfs', 'read.db', { readOnly: true, ...patiently });
    expect(await call('survey')).toEqual(gridOf(2));
    await expect(call('grow', 1)).rejects.toMatchObject({ code: '25006' });
  }
  await expect(writer.call('openOpfs', 'read.db')).rejects.toMatchObject({ code: '55006' });
  for (const { call } of readers) await call('close');
  await writer.call('openOpfs', 'read.db');
  expect(await writer.call('survey')).toEqual(gridOf(2));
});

test('one storage opens only once, and a second try does no harm', async () => {
  const { call } = await tabWith('once.db', 2);
  await expect(call('openStorageAgain')).rejects.toMatchObject({ code: '55006' });
  await call('grow', 1);
  expect(await call('survey')).toEqual(gridOf(3));
  await call('close');
  await expect(call('openStorageAgain')).rejects.toMatchObject({ code: '55006' });
});

test('a full quota is error 53100, and loses no commit', async () => {
  const { page, call } = await tabWith('full.db', 2);
  const { origin } = site;
  const devtools = await browser.newCDPSession(page);
  await devtools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 1 });
  await expect(call('grow', 3000)).rejects.toMatchObject({ code: '53100' });
  await devtools.send('Storage.overrideQuotaForOrigin', { origin });
  await page.reload();
  await call('openOpfs', 'full.db', patiently);
  expect(await call('survey')).toEqual(gridOf(2));
});

test("the guide's samples download a database once, and search it in a worker", async () => {
  const oslo = { name: 'Oslo', at: { x: 10.75, y: 59.91 } };
  const built = open(':memory:', { plugins: [gist, geo] });
  built.createTable('places', { name: text, at: point }).insert(oslo);
  site.files.set('/places.db', built.export());

  const { page } = await newTab();
  const download = () =>
    page.evaluate(
      () =>
        new Promise((resolve, reject) => {
          const worker = new Worker('/guide/download.ts', { type: 'module' });
          worker.onmessage = ({ data }) => resolve(data);
          worker.onerror = ({ message }) => reject(new Error(message));
        }),
    );
  expect(await download()).toBe(1);
  site.files.delete('/places.db');
  expect(await download()).toBe(1);

  const logged = page.waitForEvent('console');
  await page.addScriptTag({ url: '/guide/page.ts', type: 'module' });
  expect(await (await logged).args()[0].jsonValue()).toEqual([oslo]);
});

test.each([
  ['a path', 'worker', 'open', ['app.db'], '0A000'],
  ['OPFS on the main thread', 'page', 'openOpfs', ['app.db'], '0A000'],
  ['a missing database', 'worker', 'openOpfs', ['missing.db', { create: false }], '58P01'],
  ['a name that leaves its folder', 'worker', 'openOpfs', ['../app.db'], '22023'],
  ['an unknown option', 'worker', 'openOpfs', ['app.db', { readonly: true }], '22023'],
] as const)('refuses %s', async (_, thread, step, args, code) => {
  const { call } = await newTab(thread);
  await expect(call(step, ...args)).rejects.toMatchObject({ code });
});
