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
  readonly tenancy: Tenancy;
}

/** What the room knows of a row. It does not keep a closed table's rows alive. */
interface Tenancy {
  readonly rows: WeakRef<KeptRows>;
  readonly id: number;
  readonly length: number;
}

/** The room for kept rows, which all the tables, sessions and snapshots of a store share. */
export class KeptRoom {
  /** From the oldest to the newest. */
  private readonly tenancies = new Set<Tenancy>();
  private length = 0;

  /** @param capacity - The most stored bytes whose values are kept. */
  constructor(private readonly capacity: number) {}

  /** Makes room by dropping the oldest rows. The newest is kept at any size. */
  take(tenancy: Tenancy): void {
    for (const oldest of this.tenancies) {
      if (this.length + tenancy.length <= this.capacity) break;
      this.give(oldest);
      oldest.rows.deref()?.drop(oldest.id);
    }
    this.tenancies.add(tenancy);
    this.length += tenancy.length;
  }

  give(tenancy: Tenancy): void {
    if (this.tenancies.delete(tenancy)) this.length -= tenancy.length;
  }
}

/**
 * Reads a table that has columns of a reusable type, and keeps their values in the long rows that it
 * read last. Such a row then costs no overflow page, and what a value has prepared stays with it.
 */
export class KeptRows {
  private readonly rows = new Map<number, KeptRow>();
  private readonly self = new WeakRef(this);

  private constructor(
    private readonly tree: RowTree,
    private readonly codec: RowCodec,
    private readonly positions: readonly number[],
    private readonly room: KeptRoom,
  ) {
    tree.onChange = (id) => {
      for (const changed of id === undefined ? this.rows.keys() : [id]) this.drop(changed);
    };
  }

  static of(
    tree: RowTree,
    codec: RowCodec,
    columns: readonly { readonly type: Type }[],
    room: KeptRoom,
  ): KeptRows | undefined {
    const positions = columns.flatMap(({ type }, at) => (type.reusable ? at : []));
    return positions.length > 0 ? new KeptRows(tree, codec, positions, room) : undefined;
  }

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
    kept.rest.position = 0;
    codec.decode(kept.rest, wanted, values);
    for (const at of positions) if (wanted[at]) values[at] = kept.values[at];
    return true;
  }

  /** Keeps the row that the tree has found. */
  private keep(id: number, columns: number): KeptRow {
    const { reader, length } = this.tree;
    const all: unknown[] = [];
    this.codec.decode(reader, new Uint8Array(columns).fill(1), all);
    const values: unknown[] = [];
    for (const at of this.positions) [values[at], all[at]] = [all[at], null];
    const rest = new ByteWriter();
    this.codec.encode(all, rest);

    const kept = {
      values,
      rest: new ByteReader(rest.bytes),
      tenancy: { rows: this.self, id, length },
    };
    this.room.take(kept.tenancy);
    this.rows.set(id, kept);
    return kept;
  }

  drop(id: number): void {
    const kept = this.rows.get(id);
    if (kept) this.room.give(kept.tenancy);
    this.rows.delete(id);
  }
}
