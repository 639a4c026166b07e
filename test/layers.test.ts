import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

const packages = new URL('../packages/', import.meta.url);
const VALUE_IMPORT = /^(?:import|export) (?!type )(?:\{[^}]*\}|\*[^']*?) from '(\.[^']*)';/gm;
const ANY_IMPORT = / from '(\.[^']*)';/g;

/** For each module of a package, the modules that it imports in this way. */
function importsOf(name: string, pattern = VALUE_IMPORT): Map<string, string[]> {
  const folder = new URL(`${name}/src/`, packages);
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => file.replaceAll('\\', '/'));
  return new Map(
    files.map((file) => {
      const matches = readFileSync(new URL(file, folder), 'utf8').matchAll(pattern);
      return [file, Array.from(matches, ([, path]) => posix.join(file, '..', `${path}.ts`))];
    }),
  );
}

function cyclesIn(imports: Map<string, string[]>): string[] {
  const cycles: string[] = [];
  const seen = new Set<string>();
  const visit = (file: string, path: string[]): void => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    if (seen.has(file)) return;
    seen.add(file);
    for (const next of imports.get(file) ?? []) visit(next, [...path, file]);
  };
  for (const file of imports.keys()) visit(file, []);
  return cycles;
}

test.each(readdirSync(packages))('%s has no import cycle', (name) => {
  const imports = importsOf(name);
  expect([...imports.values()].flat()).not.toEqual([]);
  expect(cyclesIn(imports)).toEqual([]);
});

test("core's folders import code and types only from the layers that the architecture puts before them", () => {
  const page = readFileSync(new URL('../docs/architecture.md', import.meta.url), 'utf8');
  const section = page.split('## The layers of core')[1].split('\n## ')[0];
  const layers = Array.from(section.matchAll(/^\| (`[^|]*)\|/gm), ([, cell]) => cell).flatMap(
    (cell) => Array.from(cell.matchAll(/`([^`]*)`/g), ([, name]) => name),
  );
  const layerOf = (file: string) => layers.indexOf(file.split('/')[0]);
  const faults = [...importsOf('core', ANY_IMPORT)].flatMap(([file, imported]) => {
    // The entry points gather all layers.
    if (layerOf(file) < 0) return /^(?!entries\/).*\//.test(file) ? `${file} is in no layer` : [];
    return imported
      .filter((other) => layerOf(other) < 0 || layerOf(other) > layerOf(file))
      .map((other) => `${file} imports ${other}`);
  });
  expect(faults).toEqual([]);
});

test("core's only cycle of types is that of a database, its registry and its plugins", () => {
  const imports = importsOf('core', ANY_IMPORT);
  const files = new Set(cyclesIn(imports).flatMap((cycle) => cycle.split(' > ')));
  expect([...files].sort()).toEqual([
    'contracts/api/database.ts',
    'contracts/plugin/plugin.ts',
    'contracts/plugin/registry.ts',
  ]);
});
