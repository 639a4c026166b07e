import { CoppiceError, SqlState } from '@coppice/core';
import { hookError, type IndexColumn, type IndexContext } from '@coppice/core/am';
import { BatchColumn } from './batch-column';
import type { Column } from './column';
import { Geometry } from './geometry';
import { MOST_COLUMNS } from './layout';
import type { Node } from './node';
import type { GistBatchHooks, GistClass, GistPlainHooks } from './opclass';
import { PlainColumn } from './plain-column';
import { isBatch, validateHooks } from './validate';

/** The columns of an index, and how their keys share a node. */
export class KeySchema {
  readonly columns: Column[] = [];
  readonly plainColumns: PlainColumn[] = [];
  readonly leaf: Geometry;
  readonly inner: Geometry;

  constructor({ name, columns }: IndexContext<GistClass>) {
    if (columns.length > MOST_COLUMNS) {
      const message = `index "${name}" has ${columns.length} columns, more than ${MOST_COLUMNS}`;
      throw new CoppiceError(SqlState.tooManyColumns, message, { index: name });
    }
    let leafLane = 1;
    let innerLane = 1;
    for (const [position, definition] of columns.entries()) {
      const owner = `operator class "${definition.opclass.name}"`;
      const hooks = hooksOf(definition, owner);
      const slot = this.plainColumns.length;
      const isLast = position === columns.length - 1;
      const placement = { position, leafLane, innerLane, slot, isLast };
      const column = isBatch(hooks)
        ? new BatchColumn(hooks, owner, placement)
        : new PlainColumn(hooks, owner, placement, definition.type);
      if (column instanceof PlainColumn) this.plainColumns.push(column);
      this.columns.push(column);
      leafLane += column.leafLanes;
      innerLane += column.innerLanes;
    }
    this.leaf = new Geometry('leaf', leafLane, this.plainColumns.length, name);
    this.inner = new Geometry('inner', innerLane, this.plainColumns.length, name);
  }

  /** The measures of the nodes on a level. */
  geometry(level: number): Geometry {
    return level === 0 ? this.leaf : this.inner;
  }

  /** An empty node in memory, with room for `capacity` entries. */
  createNode(level: number, capacity: number): Node {
    return this.geometry(level).createNode(level, capacity);
  }
}

function hooksOf(column: IndexColumn<GistClass>, owner: string): GistPlainHooks | GistBatchHooks {
  const { opclass } = column;
  if (!('bind' in opclass)) return opclass;
  try {
    const hooks = opclass.bind(column);
    const problems = validateHooks(hooks, opclass);
    if (problems.length > 0) throw new TypeError(`its result ${problems.join(', and ')}`);
    return hooks;
  } catch (cause) {
    throw hookError(owner, 'bind', cause);
  }
}
