import type { IndexContext } from '@coppice/core/am';
import { Directory } from './directory';
import { Inserter } from './insert';
import { NodeStore } from './node-store';
import type { GistClass } from './opclass';
import { KeySchema } from './schema';

/** One open index. It remembers what its pages hold, so core opens it anew after a rollback. */
export class GistIndex {
  readonly schema: KeySchema;
  readonly store: NodeStore;
  readonly directory: Directory;
  readonly inserter: Inserter;

  constructor(readonly context: IndexContext<GistClass>) {
    this.schema = new KeySchema(context);
    this.store = new NodeStore(context, this.schema);
    this.directory = new Directory(context.pages, context.firstPage, this.schema);
    this.inserter = new Inserter(this.schema, this.store, this.directory, 1, context.bookmark);
  }
}
