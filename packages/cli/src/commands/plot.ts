import type { Database, IndexInfo } from '@coppice/core';
import type { Command } from 'commander';
import { usingDatabase, withDatabaseFlags, type DatabaseFlags } from '../database';
import { withExamples } from '../examples';
import { IndexedKeys } from '../plot/indexed-keys';
import { drawMap, isSpatial } from '../plot/map';
import { toSvg } from '../plot/svg';
import { axisTypeOf, drawTimeline } from '../plot/timeline';
import { indexText } from '../results/describe';
import { Failure } from '../terminal/errors';
import { note } from '../terminal/output';
import { requireOtherFile, Sink } from '../terminal/sink';
import { oneLine, sized } from '../terminal/style';

export function define(command: Command): void {
  withExamples(command, 'coppice plot places.db places_location_idx --out index.svg')
    .argument('<db>', 'the database')
    .argument('<index>', 'the index, or a table that has only one')
    .option('-o, --out <file>', 'write to this file, not to standard output');
  withDatabaseFlags(command).action(run);
}

async function run(
  path: string,
  name: string,
  flags: DatabaseFlags & { out?: string },
): Promise<void> {
  requireOtherFile('--out', flags.out, path);
  const svg = await usingDatabase(path, flags, { readOnly: true }, (db) =>
    draw(db, indexNamed(db, name)),
  );
  Sink.using(flags.out, false, (sink) => sink.write(svg));
  if (flags.out !== undefined)
    note(oneLine(`Drew ${name} in ${flags.out} (${sized(svg.length)}).`));
}

function indexNamed(db: Database, name: string): IndexInfo {
  const indexes = db.indexes();
  const ofTable = indexes.filter(({ table }) => table === name);
  const index =
    indexes.find((one) => one.name === name) ?? (ofTable.length === 1 ? ofTable[0] : undefined);
  if (index) return index;
  throw new Failure(
    `${db.name} has no index "${name}"`,
    `Its indexes are: ${indexes.map((one) => one.name).join(', ') || 'none'}.`,
  );
}

function draw(db: Database, index: IndexInfo): string {
  const root = db.index(index.name).inspect();
  if (!root) throw new Failure(`the access method ${index.method} does not show its tree`);
  const keys = new IndexedKeys(db, index);
  const title = `${index.name} on ${index.table}: ${indexText(index, keys.table.info)}`;
  const spatial = keys.types.findIndex(isSpatial);
  if (spatial >= 0) return toSvg(title, drawMap(keys, spatial, root));
  const range = keys.types.findIndex((type) => /range$/.test(type.kind) && axisTypeOf(type));
  const linear = range >= 0 ? range : keys.types.findIndex(axisTypeOf);
  if (linear >= 0) return toSvg(title, drawTimeline(keys, linear, root));
  throw new Failure(
    `an index of ${keys.types.map(({ name }) => name).join(', ')} cannot be drawn`,
    'Places, shapes, ranges, numbers and dates can.',
  );
}
