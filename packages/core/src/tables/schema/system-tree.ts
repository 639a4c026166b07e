import { Anchor } from '../rows/layout';
import { RowTree } from '../rows/row-tree';
import { damaged } from '../../storage/checked-file';
import type { Pages } from '../../storage/pages';

/** The anchor of the tree of schema entries. */
export const SCHEMA_ANCHOR = 2;

/** The anchor of the tree of what changes too often for the schema: statistics, sequence counts. */
export const NOTES_ANCHOR = 4;

/** As in PostgreSQL, lower OIDs belong to what is built in. */
export const FIRST_OID = 16384;

/** One of core's own trees: JSON documents by OID, stored like a table's rows. */
export class SystemTree {
  readonly tree: RowTree;

  constructor(pages: Pages, anchor: number, name: string) {
    this.tree = new RowTree(pages, anchor, name);
  }

  get(oid: number): unknown {
    const { tree } = this;
    return tree.find(oid) ? parseDocument(tree.reader.utf8(tree.length)) : undefined;
  }

  all(): [number, unknown][] {
    const decoder = new TextDecoder();
    return Array.from(this.tree.rows(), ([oid, bytes]) => [
      oid,
      parseDocument(decoder.decode(bytes)),
    ]);
  }

  set(oid: number, document: unknown): void {
    const { tree } = this;
    if (!tree.find(oid)) tree.set(Anchor.rows, tree.get(Anchor.rows) + 1);
    tree.draft(oid).utf8(JSON.stringify(document));
    tree.put(oid);
  }

  delete(oid: number): void {
    const { tree } = this;
    if (tree.remove(oid)) tree.set(Anchor.rows, tree.get(Anchor.rows) - 1);
  }
}

/** Both of core's own trees. */
export class SystemTrees {
  readonly schema: SystemTree;
  readonly notes: SystemTree;

  constructor(pages: Pages) {
    this.schema = new SystemTree(pages, SCHEMA_ANCHOR, 'the schema');
    this.notes = new SystemTree(pages, NOTES_ANCHOR, 'statistics and sequences');
  }

  /** Call when their pages have changed behind their backs. */
  forget(): void {
    this.schema.tree.forget();
    this.notes.tree.forget();
  }
}

function parseDocument(text: string): unknown {
  return fromStored('an entry of the schema', () => JSON.parse(text));
}

/** Runs `read` on stored JSON, which is trusted to be as it was written. If it is not, says so. */
export function fromStored<Result>(what: string, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof SyntaxError || cause instanceof TypeError)) throw cause;
    throw Object.assign(damaged(`${what} is malformed: ${cause.message}`), { cause });
  }
}
