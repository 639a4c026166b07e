import { describePlace, listOids } from '@coppice/catalog';
import type { Command } from 'commander';
import { readCatalogFolder } from '../catalog-folder';
import { withExamples } from '../examples';
import { Failure } from '../terminal/errors';
import { print } from '../terminal/output';
import { counted, printable } from '../terminal/style';

export function define(command: Command): void {
  withExamples(command, 'coppice oids catalog')
    .argument('<dir>', 'the folder that holds schemas.json and the .dat files')
    .action((folder: string) => {
      const { unused, duplicates } = listOids(readCatalogFolder(folder));
      for (const { first, last } of unused) {
        print(first === last ? `unused ${first}` : `unused ${first} - ${last}`);
      }
      for (const { oid, places } of duplicates) {
        print(`duplicate ${oid} at ${printable(places.map(describePlace).join(', '))}`);
      }
      if (duplicates.length > 0) throw new Failure(counted(duplicates.length, 'duplicate OID'));
    });
}
