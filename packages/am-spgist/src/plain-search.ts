import { ByteReader } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { hookError, type IndexColumn, type PageViews, type ScanShape } from '@coppice/core/am';
import type { ClassForm, FormSearch } from './form';
import type { Frontier } from './frontier';
import { COUNT, field, keysOffset } from './layout';
import type { SpgistClass, SpgistCodec, SpgistConfig, SpgistQuery } from './opclass';
import type { RunMatches } from './run-matches';

/** Runs the hooks of a plain-form class as a batch search: one key at a time, for a whole run. */
export class PlainSearch implements FormSearch {
  readonly needsPath: boolean;
  private readonly codec: SpgistCodec<unknown>;
  private readonly reader = new ByteReader();
  private query!: SpgistQuery;

  constructor(
    private readonly form: ClassForm,
    private readonly opclass: SpgistClass,
    private readonly config: SpgistConfig<unknown, unknown>,
    private readonly column: IndexColumn,
    private readonly shape: ScanShape,
  ) {
    this.needsPath = shape.nearest !== undefined || (shape.returnKeys && !!opclass.restore);
    this.codec = config.key ?? column.type;
  }

  start(operands: readonly unknown[], origin: unknown): boolean {
    const { shape, opclass } = this;
    const conditions = shape.conditions.map(({ column, operator, operandType }, at) => ({
      column,
      operator,
      operandType,
      operand: operands[at],
    }));
    const query = { conditions, nearest: shape.nearest, origin, column: this.column };
    try {
      this.query = opclass.prepare ? opclass.prepare(query) : query;
    } catch (cause) {
      throw hookError(this.form.owner, 'prepare', cause);
    }
    return true;
  }

  visitTuple(page: PageViews, offset: number, frontier: Frontier): void {
    const tuple = this.form.decodeTuple(page, offset);
    try {
      const visits = this.opclass.innerConsistent(tuple, this.query, frontier.value);
      if (!Array.isArray(visits)) throw `it returned ${show(visits)}, not an array`;
      for (const { node, all, distance = 0, traversal } of visits) {
        if (typeof distance !== 'number') throw `the distance ${show(distance)} is not a number`;
        frontier.setValue(frontier.add(node, all === true, distance), traversal);
      }
    } catch (cause) {
      throw hookError(this.form.owner, 'innerConsistent', cause);
    }
  }

  visitRun(page: PageViews, offset: number, frontier: Frontier, matches: RunMatches): void {
    const { opclass, query, codec } = this;
    const { nearest, returnKeys } = this.shape;
    const { all, value: traversal } = frontier;
    const reader = this.reader.seek(page, keysOffset(page, offset));
    const count = field(page, offset, COUNT);
    let hook = 'decode';
    try {
      for (let position = 0; position < count; position++) {
        hook = 'decode';
        const size = reader.varint();
        const end = reader.position + size;
        const key = codec.decode(reader, size);
        reader.position = end;

        hook = 'leafConsistent';
        const verdict = all || opclass.leafConsistent(key, query, traversal);
        if (verdict === false) continue;
        if (verdict === 'maybe') matches.doubt(position);
        else if (verdict !== true) throw `it returned ${show(verdict)}, not a boolean or 'maybe'`;
        matches.positions[matches.count++] = position;

        if (nearest) {
          hook = 'distance';
          const distance = opclass.distance?.(key, query, traversal);
          if (typeof distance !== 'number') throw `it returned ${show(distance)}, not a number`;
          matches.distances[position] = distance;
          if (this.config.lossyDistance) matches.doubt(position);
        }
        if (returnKeys) {
          hook = 'restore';
          matches.values[position] = opclass.restore ? opclass.restore(key, traversal) : key;
          if (matches.values[position] === undefined) throw 'it returned no value';
        }
      }
    } catch (cause) {
      throw hookError(this.form.owner, hook, cause);
    }
  }
}
