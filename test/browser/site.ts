import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const PAGE = '<!doctype html><title>Coppice</title><script type="module" src="page.js"></script>';

/** Serves the test page, bundled from the built packages, under a policy that forbids `eval`. */
export async function serve(): Promise<{ origin: string; close(): void }> {
  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(new URL('.', import.meta.url)),
    entryPoints: ['page.js', 'worker.js', 'whole.js'],
    outdir: 'site',
    bundle: true,
    minify: true,
    format: 'esm',
    tsconfigRaw: {},
    write: false,
  });
  const scripts = new Map(outputFiles.map(({ path, text }) => [`/${basename(path)}`, text]));

  const server = createServer(({ url }, response) => {
    const script = scripts.get(url!);
    response.setHeader('Content-Security-Policy', "default-src 'self'");
    response.setHeader('Content-Type', script ? 'text/javascript' : 'text/html');
    response.end(script ?? PAGE);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return { origin: `http://127.0.0.1:${port}`, close: () => void server.close() };
}
