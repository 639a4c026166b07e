import { SqlState } from '@coppice/core';
import { loadSource, type CatalogSource } from '../dat/catalog-source';
import { refuseProblems } from '../source/problem';
import type { OutputFile } from '../source/source-file';
import { deriveRows } from './derived-rows';
import { assignOids } from './oids';
import { resolveReferences } from './resolve-references';
import { writeBki } from './write-bki';
import { writeModules } from './write-modules';

/** What {@link genbki} makes. */
export interface GeneratedCatalog {
  /** The BKI script that creates and fills the catalogs. */
  readonly script: string;
  /** TypeScript modules with row types, OID symbols, column numbers and column counts. */
  readonly modules: readonly OutputFile[];
}

/** Compiles catalog data. Everything wrong with it is reported in one {@link SourceError}. */
export function genbki(source: CatalogSource): GeneratedCatalog {
  const loaded = loadSource(source);
  assignOids(loaded);
  deriveRows(loaded);
  resolveReferences(loaded);
  const modules = writeModules(loaded);
  refuseProblems(SqlState.invalidObjectDefinition, loaded.problems);
  return { script: writeBki(loaded), modules };
}
