import type { IndexNode } from '../contracts/am/index-node';
import type { IndexInfo } from '../contracts/api/schema';
import type { Index } from '../contracts/api/table';
import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { changeIndexOptions, renameIndex } from '../engine/ddl/indexes';
import { reindex } from '../engine/maintenance/rebuild';
import type { OptionInput } from '../contracts/plugin/reloptions';
import { describeIndex } from '../tables/schema/describe';
import { PAGE_SIZE } from '../storage/page';
import type { OpenIndex } from '../tables/open-index';
import type { TableLink } from './table-link';

/** See {@link Index}. */
export class IndexHandle implements Index {
  constructor(
    private readonly link: TableLink,
    private readonly oid: number,
  ) {}

  get name(): string {
    return this.current().name;
  }

  get info(): IndexInfo {
    return describeIndex(this.current().entry, this.link.stored().entry);
  }

  get isStale(): boolean {
    return this.current().isStale;
  }

  rename(name: string): void {
    this.change(() => renameIndex(this.link.session, this.link.stored(), this.oid, name));
  }

  setOptions(options: OptionInput): void {
    this.change(() =>
      changeIndexOptions(this.link.session, this.link.stored(), this.oid, options, []),
    );
  }

  resetOptions(names: readonly string[]): void {
    this.change(() =>
      changeIndexOptions(this.link.session, this.link.stored(), this.oid, {}, names),
    );
  }

  reindex(): void {
    this.change(() => reindex(this.link.session, this.link.stored().oid, this.current().entry));
  }

  inspect(): IndexNode | undefined {
    return this.link.read(() => {
      const index = this.current();
      return index.call('inspect', (state) => index.method.inspect?.(state));
    });
  }

  size(): { pages: number; bytes: number } {
    const pages = this.current().pages.count();
    return { pages, bytes: pages * PAGE_SIZE };
  }

  private change(work: () => void): void {
    this.current();
    this.link.session.transactions.write(work);
  }

  private current(): OpenIndex {
    const index = this.link.latest().indexes.find(({ entry }) => entry.oid === this.oid);
    if (index) return index;
    throw new CoppiceError(
      SqlState.undefinedObject,
      `this index of table "${this.link.name}" no longer exists`,
    );
  }
}
