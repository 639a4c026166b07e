import { isCoppiceError } from '@coppice/core';
import type { CatalogSchema, CatalogSchemas } from '../schema/catalog-schema';
import { readSchemas, type LocatedSchemas } from '../schema/read-schemas';
import type { Problem, SourceError } from '../source/problem';
import type { SourceFile } from '../source/source-file';
import { completeRows } from './complete-rows';
import { parseEntries, rowsOf, type DatEntry, type DatRow } from './parse-dat';

/** What a catalog's source folder holds. */
export interface CatalogSource {
  /** The catalogs' declarations, or the `schemas.json` that holds them. */
  readonly schemas: CatalogSchemas | SourceFile;
  /** The `.dat` files. A catalog needs none. */
  readonly data: readonly SourceFile[];
}

/** One catalog with its data. */
export interface LoadedCatalog {
  readonly schema: CatalogSchema;
  file?: SourceFile;
  /** The file as it was written, but with complete rows. */
  entries: readonly DatEntry[];
  /** The written rows, then the generated ones. */
  rows: DatRow[];
  /** Whether rows were lost to a syntax error, so that a failed reference proves nothing. */
  unreadable: boolean;
}

export interface LoadedSource {
  readonly schemas: LocatedSchemas;
  readonly catalogs: ReadonlyMap<string, LoadedCatalog>;
  /** What is wrong so far. Later steps add to it. */
  readonly problems: Problem[];
}

/** Parses every file and completes its rows. References stay symbolic. */
export function loadSource(source: CatalogSource): LoadedSource {
  const schemas = readSchemas(source.schemas);
  const catalogs = new Map<string, LoadedCatalog>(
    schemas.catalogs.map((schema) => [
      schema.name,
      { schema, entries: [], rows: [], unreadable: false },
    ]),
  );
  const problems: Problem[] = [];
  for (const file of source.data) {
    const name = (file.name.split(/[\\/]/).at(-1) ?? '').replace(/\.dat$/i, '');
    const catalog = catalogs.get(name);
    if (catalog && !catalog.file) {
      loadFile(catalog, file, problems);
    } else {
      const message = catalog ? `a second file for ${name}` : `no catalog "${name}" is declared`;
      problems.push({ file: file.name, line: 1, message });
    }
  }
  return { schemas, catalogs, problems };
}

function loadFile(catalog: LoadedCatalog, file: SourceFile, problems: Problem[]): void {
  const known = problems.length;
  catalog.file = file;
  try {
    catalog.entries = parseEntries(file, problems);
  } catch (error) {
    if (!isCoppiceError(error)) throw error;
    problems.push(...(error as SourceError).problems);
  }
  catalog.unreadable = problems.length > known;
  const written = rowsOf(catalog.entries);
  catalog.rows = written.concat(completeRows(catalog.schema, written, problems));
}
