import { ByteWriter } from '../base/byte-writer';
import type { CoppiceError } from '../base/error';
import type { CachedPage } from './cached-page';
import { damaged, isDamage } from './checked-file';
import { PageField } from './layout';
import type { Page, PageViews } from './page';
import type { PageCache } from './page-cache';
import type { PageShortcuts } from './page-shortcuts';
import type { PageStore, Redoer } from './page-store';
import type { Pages } from './pages';

const LONGEST_RECORD = 0xffff;

/** The pages of one table or index, and no others. */
export class OwnedPages implements PageStore {
  private readonly cache: PageCache;
  private readonly shortcuts: PageShortcuts;
  private payload: ByteWriter | undefined = undefined;
  private redoerId = -1;
  private pendingPage = 0;
  private pendingKind = 0;

  /**
   * @param owner - The number of the owner's first page.
   * @param blame - Rewords an error about a damaged page, to say whose page it is.
   */
  constructor(
    private readonly pages: Pages,
    readonly owner: number,
    private readonly redoer: Redoer,
    private readonly blame: (damage: CoppiceError) => CoppiceError,
  ) {
    this.cache = pages.cache;
    this.shortcuts = pages.cache.shortcuts;
  }

  read(number: number): CachedPage {
    const { cache } = this;
    const page = cache.pages[number];
    if (page === undefined || page.owner !== this.owner) return this.load(number);
    page.used = true;
    cache.touched++;
    return page;
  }

  buffer(number: number): PageViews {
    const { shortcuts } = this;
    if (shortcuts.owners[number] === this.owner) this.cache.touched++;
    else shortcuts.add(this.read(number));
    return shortcuts.buffers[number] as PageViews;
  }

  offset(number: number): number {
    return this.shortcuts.offsets[number];
  }

  allocate(): Page {
    return this.pages.editor().space.allocate(this.owner);
  }

  free(number: number): void {
    this.pages.editor().space.free(number, this.owner);
  }

  record(number: number, kind: number): ByteWriter {
    const payload = (this.payload ??= new ByteWriter());
    this.pendingPage = number;
    this.pendingKind = kind;
    payload.length = 0;
    return payload;
  }

  apply(): Page {
    const { payload, pendingPage, pendingKind } = this;
    if (pendingPage === 0 || payload === undefined) throw new Error('no record was started');
    if (payload.length > LONGEST_RECORD || (pendingKind & 0xff) !== pendingKind) {
      throw new RangeError(`a record of kind ${pendingKind} and ${payload.length} bytes`);
    }
    this.pendingPage = 0;
    return this.applyPayload(pendingPage, pendingKind, payload);
  }

  /** As `record` and `apply`, for a payload that is already written. */
  applyPayload(number: number, kind: number, payload: ByteWriter): Page {
    const editor = this.pages.editor();
    this.read(number);
    if (this.redoerId < 0) this.redoerId = editor.redoerId(this.redoer);
    return editor.apply(number, this.redoerId, kind, payload);
  }

  rewrite(number: number, edit: (page: Page) => void): Page {
    const editor = this.pages.editor();
    this.read(number);
    return editor.rewrite(number, edit);
  }

  count(): number {
    return this.read(this.owner).u32[PageField.ownedCount / 4];
  }

  /** What to throw for a failure in reading a page, whose offsets may lead outside it. */
  malformed(number: number, cause?: unknown): unknown {
    if (cause !== undefined && !(cause instanceof RangeError)) return cause;
    return this.blame(damaged(`page ${number} has a right checksum, but is malformed`));
  }

  private load(number: number): CachedPage {
    try {
      const page = this.cache.get(number);
      if (page.owner === this.owner) return page;
      throw damaged(`page ${number} belongs to another table or index`);
    } catch (error) {
      throw isDamage(error) ? this.blame(error) : error;
    }
  }
}
