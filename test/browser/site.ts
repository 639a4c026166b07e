import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type BuildOptions, type OutputFile } from 'esbuild';
import { blocksOf } from '../../scripts/samples/extract.js';

const PAGE = '<!doctype html><title>Coppice</title><script type="module" src="page.js"></script>';

const FOLDER = fileURLToPath(new URL('.', import.meta.url));

export interface Site {
  readonly origin: string;
  /** What it serves, by path. Any other path gets the page. */
  readonly files: Map<string, string | Uint8Array>;
  close(): void;
}

async function bundle(input: BuildOptions): Promise<OutputFile[]> {
  const options = { bundle: true, minify: true, format: 'esm', tsconfigRaw: {} } as const;
  const where = { absWorkingDir: FOLDER, outdir: 'site', logLevel: 'error' } as const;
  return (await build({ ...input, ...options, ...where, write: false })).outputFiles;
}

/**
 * Serves the test page, bundled from the built packages, under a policy that forbids `eval`. The
 * browser guide's samples are in `/guide/`, under the names that their first lines give.
 */
export async function serve(): Promise<Site> {
  const files: Site['files'] = new Map();
  for (const { path, text } of await bundle({
    entryPoints: ['page.js', 'worker.js', 'whole.js'],
  })) {
    files.set(`/${basename(path)}`, text);
  }
  for (const { code, isFragment } of blocksOf('docs/browser.md', 'ts')) {
    if (!isFragment) continue;
    const [{ text }] = await bundle({
      stdin: { contents: code, loader: 'ts', resolveDir: FOLDER },
    });
    files.set(`/guide/${/\w+\.ts/.exec(code)![0]}`, text);
  }

  const server = createServer(({ url }, response) => {
    const file = files.get(url!);
    response.setHeader('Content-Security-Policy', "default-src 'self'");
    response.setHeader('Content-Type', file ? 'text/javascript' : 'text/html');
    response.end(file ?? PAGE);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return { origin: `http://127.0.0.1:${port}`, files, close: () => void server.close() };
}
