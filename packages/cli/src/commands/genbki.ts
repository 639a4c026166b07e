import { join } from 'node:path';
import { genbki } from '@coppice/catalog';
import type { Command } from 'commander';
import { readCatalogFolder, replaceFile } from '../catalog-folder';
import { withExamples } from '../examples';
import { note } from '../terminal/output';
import { counted } from '../terminal/style';

export function define(command: Command): void {
  withExamples(command, 'coppice genbki catalog --out build')
    .argument('<dir>', 'the folder that holds schemas.json and the .dat files')
    .requiredOption('-o, --out <dir>', 'the folder to write to')
    .option('--name <file>', 'the name of the BKI script', 'postgres.bki')
    .action((folder: string, { out, name }: { out: string; name: string }) => {
      const { script, modules } = genbki(readCatalogFolder(folder));
      replaceFile(join(out, name), script);
      for (const module of modules) replaceFile(join(out, module.name), module.content);
      note(`Wrote ${join(out, name)} and ${counted(modules.length, 'TypeScript module')}.`);
    });
}
