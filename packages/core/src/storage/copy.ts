import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { CheckedFile } from './checked-file';
import { encodeHeader, randomId } from './header';
import { FILE_MAGIC, FREE, PageField } from './layout';
import { PAGE_SIZE } from './page';
import type { Pages } from './pages';

const PAGES_AT_ONCE = 64;

/** Writes the pages to an empty file, as a closed database with a new id. */
export function copyPages(
  { space, cache }: Pages,
  features: readonly string[],
  target: CheckedFile,
): void {
  if (target.size() > 0) {
    throw new CoppiceError(SqlState.duplicateFile, `${target.name} is not empty`);
  }
  const pageCount = space.pageCount();
  const database = randomId();
  target.truncate(pageCount * PAGE_SIZE);

  const buffer = new Uint8Array(PAGES_AT_ONCE * PAGE_SIZE);
  const view = new DataView(buffer.buffer);
  for (let first = 1; first < pageCount; first += PAGES_AT_ONCE) {
    const count = Math.min(PAGES_AT_ONCE, pageCount - first);
    buffer.fill(0);
    for (let at = 0; at < count; at++) {
      if (space.ownerOf(first + at) === FREE) continue;
      const page = cache.get(first + at);
      buffer.set(page.bytes, at * PAGE_SIZE);
      view.setUint32(at * PAGE_SIZE + PageField.checksum, page.checksum(database), true);
    }
    target.write(buffer.subarray(0, count * PAGE_SIZE), first * PAGE_SIZE);
  }

  // The header comes last, so that a copy which was cut short is never taken for a database.
  target.sync();
  target.write(encodeHeader(FILE_MAGIC, { pageCount, database, features, writer: 0, epoch: 0 }), 0);
  target.sync();
}
