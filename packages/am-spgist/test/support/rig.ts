// An index on its own, over pages in a map: for tests that need a tiny working memory, the log
// records, or a page to damage.
import { ByteReader, ByteWriter, type Type } from '@coppice/core';
import {
  Hits,
  type IndexContext,
  type IndexNode,
  type Page,
  type PageStore,
  type ScanCondition,
  type ScanShape,
} from '@coppice/core/am';
import { Draft } from '../../src/item';
import { method } from '../../src/method';
import type { AnyClass, Tree } from '../../src/tree';

function blankPage(number: number): Page {
  return Object.assign(new Draft(), { number });
}

/** Pages that change only as the contract allows, and remember how. */
export class MapPages implements PageStore {
  readonly pages = new Map<number, Page>();
  /** Each record's description, if it is set to an array. */
  descriptions: string[] | undefined;
  reads = 0;
  bytesLogged = 0;
  private readonly freed: number[] = [];
  private readonly writer = new ByteWriter();
  private readonly reader = new ByteReader();
  private started = { number: 0, kind: 0 };

  read(number: number): Page {
    this.reads++;
    const page = this.pages.get(number);
    if (!page) throw new Error(`page ${number} is not in use`);
    return page;
  }

  buffer = (number: number) => this.read(number);
  offset = () => 0;

  allocate(): Page {
    const page = blankPage(this.freed.pop() ?? this.pages.size + 1);
    this.pages.set(page.number, page);
    return page;
  }

  free(number: number): void {
    this.pages.delete(this.read(number).number);
    this.freed.push(number);
  }

  record(number: number, kind: number): ByteWriter {
    this.started = { number, kind };
    this.writer.length = 0;
    return this.writer;
  }

  apply(): Page {
    const { writer, reader } = this;
    const { number, kind } = this.started;
    const page = this.read(number);
    this.bytesLogged += writer.length;
    this.descriptions?.push(method.describe(kind, reader.seek(writer, 0), writer.length));
    method.redo(page, kind, reader.seek(writer, 0), writer.length);
    return page;
  }

  rewrite(number: number, edit: (page: Page) => void): Page {
    edit(this.read(number));
    return this.read(number);
  }

  count(): number {
    return this.pages.size;
  }
}

export interface RigOptions {
  readonly workMemory?: number;
  readonly fillfactor?: number;
  readonly bookmark?: IndexContext['bookmark'];
}

/** A condition with its operand, whose type is the column's unless one is given. */
export type Where = readonly [operator: string, operand: unknown, operandType?: Type];

/** An index, and the plain map of its entries. */
export class Rig {
  readonly pages = new MapPages();
  readonly entries = new Map<number, unknown>();
  readonly tree: Tree;
  bytesSpilled = 0;
  /** How many items searches have visited. */
  visits = 0;
  private readonly type: Type;
  private lastVersion = 0;

  constructor(opclass: object, values: readonly unknown[] = [], options: RigOptions = {}) {
    const { workMemory = 2 ** 26, fillfactor = 90 } = options;
    const spilled: Uint8Array[] = [];
    const type = (this.type = (opclass as AnyClass).type as Type);
    const column = { type, opclass, options: {}, descending: false, nullsFirst: false };
    this.tree = method.open({
      name: 'rig',
      columns: [column as IndexContext<AnyClass>['columns'][0]],
      options: { fillfactor },
      pages: this.pages,
      firstPage: this.pages.allocate().number,
      cacheSize: 2 ** 26,
      workMemory,
      bookmark: options.bookmark,
      spill: {
        append: (bytes) => {
          this.bytesSpilled += bytes.length;
          return spilled.push(bytes.slice()) - 1;
        },
        read: (target, position) => target.set(spilled[position]),
      },
    });
    const stream = {
      expected: values.length,
      nextRun: () => {
        const run = values.slice(this.lastVersion, this.lastVersion + 100);
        const versions = Float64Array.from(run, () => ++this.lastVersion);
        run.forEach((value, at) => this.entries.set(versions[at], value));
        return run.length > 0 ? { count: run.length, versions, columns: [run] } : undefined;
      },
    };
    method.build(this.tree, stream);
  }

  /** Adds entries, with versions that have this fraction. */
  insert(values: readonly unknown[], fraction = 0): this {
    for (const value of values) {
      const version = ++this.lastVersion + fraction;
      method.insert(this.tree, [value], version);
      this.entries.set(version, value);
    }
    return this;
  }

  /** Removes the entries that pass a test. */
  vacuum(isDead: (value: never, version: number) => boolean): ReturnType<typeof method.vacuum> {
    for (const [version, value] of this.entries) {
      if (isDead(value as never, version)) this.entries.delete(version);
    }
    return method.vacuum(this.tree, (version) => !this.entries.has(version));
  }

  /** The hits of a search. */
  scan(where: readonly Where[], origin?: unknown, wanted = Infinity): Hits {
    const condition = ([operator, , operandType = this.type]: Where): ScanCondition => ({
      column: 0,
      operator,
      operandType,
    });
    const shape: ScanShape = {
      conditions: where.map(condition),
      nullTests: [],
      nearest: origin === undefined ? undefined : condition(['<->', origin]),
      returnKeys: false,
      visit: () => this.visits++,
    };
    const scanner = method.scan(this.tree, shape);
    const hits = new Hits();
    scanner.start(
      where.map(([, operand]) => operand),
      origin,
    );
    scanner.next(hits, wanted);
    return hits;
  }

  /** The versions that a search finds, in order. */
  find(...where: Where[]): number[] {
    const { versions, count } = this.scan(where);
    return [...versions.slice(0, count).sort()];
  }

  /** The versions of the entries that pass a test, in order. */
  expected(matches: (value: never) => boolean): number[] {
    const found = [...this.entries].filter(([, key]) => key !== null && matches(key as never));
    return found.map(([version]) => version).sort((a, b) => a - b);
  }

  /** What `check` reports, and where its pages and entries differ from the true ones. */
  problems(): string[] {
    const problems: string[] = [];
    const pages = new Set(this.pages.pages.keys());
    const entries = new Map(this.entries);
    const show = (key: unknown): string => (key === null ? 'NULL' : this.type.format(key));
    method.check(this.tree, {
      problem: (message) => problems.push(message),
      page: (number) => pages.delete(number),
      entry: (version, key) => {
        const value = entries.get(version);
        if (!entries.delete(version)) problems.push(`stray entry ${version}`);
        else if (key && show(key[0]) !== show(value)) problems.push(`wrong key for ${version}`);
      },
    });
    if (pages.size > 0) problems.push(`${pages.size} pages are lost`);
    if (entries.size > 0) problems.push(`${entries.size} entries are lost`);
    return problems;
  }

  /** Every node of the tree, with how far below the root it is. */
  nodes(): { node: IndexNode; depth: number }[] {
    const nodes = [{ node: method.inspect!(this.tree), depth: 0 }];
    for (const { node, depth } of nodes) {
      for (const child of node.children()) nodes.push({ node: child, depth: depth + 1 });
    }
    return nodes;
  }

  /** The length of the longest way down. */
  height(): number {
    return this.nodes().at(-1)!.depth;
  }
}
