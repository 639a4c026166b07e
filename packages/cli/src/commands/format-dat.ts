import { readFileSync, realpathSync } from 'node:fs';
import { formatDat } from '@coppice/catalog';
import type { Command } from 'commander';
import { readCatalogFolder, replaceFile } from '../catalog-folder';
import { withExamples } from '../examples';
import { Failure } from '../terminal/errors';
import { note, print } from '../terminal/output';
import { counted, printable } from '../terminal/style';

export function define(command: Command): void {
  withExamples(command, 'coppice format-dat catalog', 'coppice format-dat catalog --check')
    .argument('<dir>', 'the folder that holds schemas.json and the .dat files')
    .option('--full-tuples', 'write every column, and the generated array types')
    .option('--check', 'change nothing; list the files that would change, and fail if any would')
    .action(run);
}

function run(folder: string, { fullTuples, check }: Record<string, boolean | undefined>): void {
  const files = formatDat(readCatalogFolder(folder), { fullTuples });
  const changed = files.filter(
    ({ name, content }) => !readFileSync(name).equals(Buffer.from(content)),
  );
  if (!check) for (const { name, content } of changed) replaceFile(realpathSync(name), content);
  for (const { name } of changed) print(printable(name));

  const share = `${changed.length} of ${counted(files.length, 'file')}`;
  if (!check) note(`Rewrote ${share}.`);
  else if (changed.length > 0) throw new Failure(`${share} would change`, 'Run without --check.');
}
