import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { CatalogSource, SourceFile } from '@coppice/catalog';

export function readSourceFile(path: string): SourceFile & { content: Buffer } {
  return { name: path, content: readFileSync(path) };
}

/** A folder's `schemas.json` and `.dat` files. Hidden ones are what editors and macOS leave. */
export function readCatalogFolder(folder: string): CatalogSource {
  const names = readdirSync(folder).filter((name) => /^[^.].*\.dat$/i.test(name));
  return {
    schemas: readSourceFile(join(folder, 'schemas.json')),
    data: names.sort().map((name) => readSourceFile(join(folder, name))),
  };
}

/** Writes a file whole or not at all, so that Ctrl-C or a full disk cannot cut one short. */
export function replaceFile(path: string, content: string): void {
  mkdirSync(dirname(path), { recursive: true });
  const unfinished = `${path}.${process.pid}.tmp`;
  writeFileSync(unfinished, content);
  renameSync(unfinished, path);
}
