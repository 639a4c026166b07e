import { ByteWriter } from '../base/byte-writer';
import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { damaged, type CheckedFile } from './checked-file';
import { checksum } from './checksum';
import { requireKnownFeatures } from './features';
import { FILE_MAGIC, FORMAT_VERSION, Header, SECTOR_SIZE } from './layout';
import { PAGE_SIZE } from './page';

/** What the first sector of the main file, or of the log, says. */
export interface FileHeader {
  /** How many pages the file had at the last checkpoint. */
  readonly pageCount: number;
  /** A random number for this database, renewed in a copy. */
  readonly database: number;
  /** A random number for the writer whose log completes the file, or 0 after a clean close. */
  readonly writer: number;
  /** How many checkpoints there have been. Only frames of this epoch count. */
  readonly epoch: number;
  /** Whether the log of the epoch before holds every commit that this checkpoint does. */
  readonly isLogged?: boolean;
  /** How much of the log it takes to undo the pages that were overwritten since the checkpoint. */
  readonly neededLog?: number;
  /** What a release must know to read the file. */
  readonly features?: readonly string[];
}

/** A random integer from 1 to 2^52. */
export function randomId(): number {
  // Ids need only differ, and loading the crypto module would slow every start.
  const half = (): number => Math.floor(Math.random() * 2 ** 26);
  return half() * 2 ** 26 + ((half() ^ (Date.now() % 2 ** 26)) >>> 0) + 1;
}

export function encodeHeader(magic: string, header: FileHeader): Uint8Array {
  const bytes = new Uint8Array(SECTOR_SIZE);
  const view = new DataView(bytes.buffer);
  bytes.set(new ByteWriter().utf8(magic).toBytes());
  const { features = [] } = header;
  bytes.set(new ByteWriter().utf8(features.join()).toBytes(), Header.features);
  view.setUint32(Header.version, features.length > 0 ? FORMAT_VERSION : 1, true);
  view.setUint32(Header.pageSize, PAGE_SIZE, true);
  view.setUint32(Header.pageCount, header.pageCount, true);
  view.setFloat64(Header.database, header.database, true);
  view.setFloat64(Header.writer, header.writer, true);
  view.setUint32(Header.epoch, header.epoch, true);
  bytes[Header.isLogged] = Number(header.isLogged === true);
  view.setFloat64(Header.neededLog, header.neededLog ?? 0, true);
  view.setUint32(Header.checksum, checksumOf(bytes), true);
  return bytes;
}

/** Reads a header. A file that is empty, or whose creation was cut short, has none. */
export function readHeader(file: CheckedFile, magic: string): FileHeader | undefined {
  const bytes = new Uint8Array(magic === FILE_MAGIC ? PAGE_SIZE : SECTOR_SIZE);
  const isWhole = file.read(bytes, 0);
  // A power cut may let a log's last unsynced frames land after the truncation that emptied it.
  if (isZero(bytes) && (magic !== FILE_MAGIC || file.size() <= bytes.length)) return undefined;

  if (String.fromCharCode(...bytes.subarray(0, magic.length)) !== magic) {
    const what = magic === FILE_MAGIC ? 'database' : 'log';
    throw new CoppiceError(SqlState.dataCorrupted, `${file.name} is not a Coppice ${what}`, {
      detail: 'It is some other kind of file, or its first bytes are damaged. It was not changed.',
    });
  }
  const view = new DataView(bytes.buffer);
  const version = view.getUint32(Header.version, true);
  const isIntact = isHeaderIntact(bytes);
  // Format 2 is written only with a feature.
  if (version > (bytes[Header.features] === 0 ? 1 : FORMAT_VERSION)) {
    const message = `${file.name} has the newer format ${version}${isIntact ? '' : ', or is damaged'}`;
    throw new CoppiceError(SqlState.featureNotSupported, message, {
      hint: `This release reads formats 1 and ${FORMAT_VERSION}. Upgrade Coppice.`,
    });
  }
  if (!isIntact || !isZero(bytes.subarray(SECTOR_SIZE))) {
    throw damaged(`the header of ${file.name} is ${isWhole ? 'damaged' : 'truncated'}`);
  }
  const header = decodeHeader(bytes);
  requireKnownFeatures(file.name, header.features ?? []);
  return header;
}

/** The fields of a header, whether or not it is intact. */
export function decodeHeader(bytes: Uint8Array): FileHeader {
  const view = new DataView(bytes.buffer);
  const [names] = String.fromCharCode(...bytes.subarray(Header.features, SECTOR_SIZE)).split('\0');
  return {
    features: names === '' ? [] : names.split(','),
    pageCount: view.getUint32(Header.pageCount, true),
    database: view.getFloat64(Header.database, true),
    writer: view.getFloat64(Header.writer, true),
    epoch: view.getUint32(Header.epoch, true),
    isLogged: bytes[Header.isLogged] === 1,
    neededLog: view.getFloat64(Header.neededLog, true),
  };
}

export function isHeaderIntact(bytes: Uint8Array): boolean {
  return new Uint32Array(bytes.buffer)[Header.checksum / 4] === checksumOf(bytes);
}

function checksumOf(bytes: Uint8Array): number {
  const words = new Uint32Array(bytes.buffer);
  return checksum(words, Header.pageSize / 4, SECTOR_SIZE / 4, words[Header.version / 4]);
}

function isZero(bytes: Uint8Array): boolean {
  const words = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
  for (let at = 0; at < words.length; at++) if (words[at] !== 0) return false;
  return true;
}
