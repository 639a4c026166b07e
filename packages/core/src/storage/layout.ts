import { PAGE_HEADER_SIZE, PAGE_SIZE } from './page';

// Byte offsets of everything that the storage layer writes. See docs/file-format.md.

/** The newest format. It is format 1 with a list of features in the header. */
export const FORMAT_VERSION = 2;

/** What a disk writes whole or not at all. */
export const SECTOR_SIZE = 512;

export const FILE_MAGIC = 'Coppice\0';
export const LOG_MAGIC = 'CoppWAL\0';

/** Page 0. The first sector of the log has the same layout, under its own magic. */
export const Header = {
  version: 8,
  checksum: 12,
  pageSize: 16,
  pageCount: 20,
  database: 24,
  writer: 32,
  epoch: 40,
  isLogged: 44,
  neededLog: 48,
  size: 56,
  /** In format 2: their names, joined by commas, up to the first zero byte. */
  features: 64,
} as const;

/** The start of every other page. */
export const PageField = {
  checksum: 0,
  number: 4,
  owner: 8,
  /** On an owner's first page, how many pages it has. */
  ownedCount: 12,
} as const;

/** A page of the space map. Only the first one holds the two totals. */
export const MapField = {
  freeHere: PAGE_HEADER_SIZE,
  pageCount: PAGE_HEADER_SIZE + 4,
  freeCount: PAGE_HEADER_SIZE + 8,
  owners: PAGE_HEADER_SIZE + 16,
} as const;

export const PAGES_PER_MAP = (PAGE_SIZE - MapField.owners) / 4;

export const MOST_PAGES = 2 ** 31 - 1;

/** The first page of the space map, and so the owner of all its pages. */
export const FIRST_MAP_PAGE = 1;

/** The owner of a free page. */
export const FREE = 0;

/** A frame of the log. Its payload follows, padded to a multiple of 8. */
export const Frame = {
  headerChecksum: 0,
  payloadChecksum: 4,
  writer: 8,
  epoch: 12,
  kind: 16,
  length: 20,
  synced: 24,
  size: 32,
} as const;

export const FrameKind = { commit: 1, images: 2 } as const;

/** In an images frame, each page follows its number and four bytes of padding. */
export const IMAGE_PREFIX = 8;
export const IMAGE_SIZE = IMAGE_PREFIX + PAGE_SIZE;

/** A log record. Its payload follows. */
export const RecordField = { page: 0, redoer: 4, kind: 5, length: 6, size: 8 } as const;
