import type { IndexNode, Page } from '@coppice/core/am';
import type { HashTable } from './hash-table';
import { COUNT, entriesOf, Meta } from './layout';

/** The index as a tree of one level: each page of each bucket. */
export function inspect(table: HashTable): IndexNode {
  const buckets = table.get(Meta.buckets);
  const nodesOf = (name: string, head: number): IndexNode[] =>
    Array.from(table.chain(head), (page: Page) => ({
      id: page.number,
      label: `${name}: ${page.u32[COUNT]} entries`,
      children: () => [],
      versions: () => entriesOf(page).map(({ version }) => version),
    }));
  return {
    id: table.context.firstPage,
    label: `${buckets} buckets`,
    children: () =>
      Array.from({ length: buckets }, (_, at) => nodesOf(`bucket ${at}`, table.headOf(at)))
        .flat()
        .concat(nodesOf('being split', table.get(Meta.unsplit))),
    versions: () => [],
  };
}
