import { ByteReader } from '../../base/byte-reader';
import { ByteWriter } from '../../base/byte-writer';
import type { Type } from '../../contracts/types/type';
import type { RowCodec } from './row-codec';
import type { RowTree } from './row-tree';

/** A shorter row is decoded as quickly as it is looked up. */
const SHORTEST_KEPT = 1024;

interface KeptRow {
  /** The values of its reusable columns, by position. */
  readonly values: readonly unknown[];
  /** The row with NULL in their place. */
  readonly rest: ByteReader;
  readonly length: number;
  readonly version: number;
}

/**
 * Reads a table that has columns of a reusable type, and keeps their values in the long rows that it
 * read last. Such a row then costs no overflow page, and what a value has prepared stays with it.
 */
export class KeptRows {
  private readonly rows = new Map<number, KeptRow>();
  private length = 0;

  private constructor(
    private readonly tree: RowTree,
    private readonly codec: RowCodec,
    private readonly positions: readonly number[],
    private readonly capacity: number,
  ) {
    tree.onChange = (id) => {
      for (const changed of id === undefined ? this.rows.keys() : [id]) this.drop(changed);
    };
  }

  /** @param capacity - The most stored bytes whose values it keeps. */
  static of(
    tree: RowTree,
    codec: RowCodec,
    columns: readonly { readonly type: Type }[],
    capacity: number,
  ): KeptRows | undefined {
    const positions = columns.flatMap(({ type }, at) => (type.reusable ? at : []));
    return positions.length > 0 ? new KeptRows(tree, codec, positions, capacity) : undefined;
  }

  /** Like a read through the tree, it leaves the row's version there. */
  read(id: number, wanted: Uint8Array, values: unknown[]): boolean {
    const { tree, codec, positions } = this;
    let kept = this.rows.get(id);
    if (kept === undefined) {
      if (!tree.find(id)) return false;
      if (tree.length < SHORTEST_KEPT || !positions.some((at) => wanted[at])) {
        codec.decode(tree.reader, wanted, values);
        return true;
      }
      kept = this.keep(id, wanted.length);
    }
    tree.version = kept.version;
    kept.rest.position = 0;
    codec.decode(kept.rest, wanted, values);
    for (const at of positions) if (wanted[at]) values[at] = kept.values[at];
    return true;
  }

  /** Keeps the row that the tree has found, in place of the oldest. The last is kept at any size. */
  private keep(id: number, columns: number): KeptRow {
    const { reader, length, version } = this.tree;
    const all: unknown[] = [];
    this.codec.decode(reader, new Uint8Array(columns).fill(1), all);
    const values: unknown[] = [];
    for (const at of this.positions) [values[at], all[at]] = [all[at], null];
    const rest = new ByteWriter();
    this.codec.encode(all, rest);

    for (const oldest of this.rows.keys()) {
      if (this.length + length <= this.capacity) break;
      this.drop(oldest);
    }
    const kept = { values, rest: new ByteReader(rest.bytes), length, version };
    this.rows.set(id, kept);
    this.length += length;
    return kept;
  }

  private drop(id: number): void {
    this.length -= this.rows.get(id)?.length ?? 0;
    this.rows.delete(id);
  }
}
