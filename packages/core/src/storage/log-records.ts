import { ByteReader } from '../base/byte-reader';
import { ByteWriter } from '../base/byte-writer';
import { CoppiceError, messageOf } from '../base/error';
import { SqlState } from '../base/sql-state';
import { canRead } from '../base/versioned';
import { damaged } from './checked-file';
import { RecordField } from './layout';
import { PAGE_HEADER_SIZE } from './page';
import type { Redoer } from './page-store';

/** The records that any owner's pages take. */
export const PageRecord = { create: 1, image: 2, setWord: 3 } as const;

/** Applies {@link PageRecord}s. The pager itself makes the empty page of `create`. */
export const pageRedoer: Redoer = {
  name: 'page',
  version: 1,
  redo(page, kind, record, length) {
    if (kind === PageRecord.image) {
      const { bytes, position } = record;
      page.bytes.set(bytes.subarray(position, position + length), PAGE_HEADER_SIZE);
    } else if (kind === PageRecord.setWord) {
      page.u32[record.u16() / 4] = record.u32();
    }
  },
  describe(kind, record) {
    if (kind === PageRecord.create) return `new page of owner ${record.u32()}`;
    if (kind === PageRecord.image) return 'whole page';
    return `set the word at ${record.u16()} to ${record.u32()}`;
  },
};

/** Takes one record. Its payload is the next `length` bytes of `record`. */
export type RecordVisitor = (
  page: number,
  redoer: Redoer,
  kind: number,
  record: ByteReader,
  length: number,
) => void;

/** Calls `visit` for each record in `bytes` from `start` on. */
export function forEachRecord(
  bytes: Uint8Array,
  start: number,
  redoers: readonly Redoer[],
  visit: RecordVisitor,
): void {
  const reader = new ByteReader(bytes);
  const { view } = reader;
  for (let at = start; at < bytes.length;) {
    if (at + RecordField.size > bytes.length) throw malformedCommit();
    const length = view.getUint16(at + RecordField.length, true);
    reader.position = at + RecordField.size;
    const isWhole = reader.position + length <= bytes.length;
    if (!isWhole || bytes[at + RecordField.redoer] >= redoers.length) throw malformedCommit();
    const page = view.getUint32(at + RecordField.page, true);
    visit(
      page,
      redoers[bytes[at + RecordField.redoer]],
      bytes[at + RecordField.kind],
      reader,
      length,
    );
    at += RecordField.size + length;
  }
}

/** Added to the logged version of a method that yields, which no namesake then takes for its own. */
const YIELDING = 1 << 24;

const ANY_VERSION = 0;

/** Stand-ins for these methods, which pass over their records of any version. */
export function passingOver(methods: readonly Redoer[]): Redoer[] {
  const describe = (): string => 'a record of another version';
  return methods.map(({ name, yields }) => ({
    name,
    yields,
    version: ANY_VERSION,
    redo() {},
    describe,
  }));
}

/** The start of a commit frame, which names the redoers that its records refer to by position. */
export function encodeRedoers(redoers: readonly Redoer[]): Uint8Array {
  const out = new ByteWriter().u8(redoers.length);
  for (const { name, version, yields } of redoers) {
    const start = out.varint(yields ? version + YIELDING : version).beginSized();
    out.utf8(name).endSized(start);
  }
  return out.toBytes();
}

/** Finds the redoers that a commit frame names, and where its records start. */
export function decodeRedoers(
  frame: Uint8Array,
  loaded: readonly Redoer[],
): { redoers: Redoer[]; start: number } {
  const reader = new ByteReader(frame);
  const redoers = namedRedoers(reader).map(({ name, version: logged }): Redoer => {
    const version = logged % YIELDING;
    const redoer = loaded.find(
      (one) =>
        one.name === name &&
        !one.yields === logged < YIELDING &&
        (one.version === ANY_VERSION || canRead(one, version)),
    );
    if (redoer) return redoer;
    const message = `recovery needs version ${version} of access method "${name}"`;
    throw new CoppiceError(SqlState.undefinedObject, message, {
      hint: `Pass the plugin that brings "${name}" to open(). The database was not changed.`,
    });
  });
  return { redoers, start: reader.position };
}

function namedRedoers(reader: ByteReader): Pick<Redoer, 'name' | 'version'>[] {
  try {
    return Array.from({ length: reader.u8() }, () => ({
      version: reader.varint(),
      name: reader.utf8(reader.varint()),
    }));
  } catch {
    throw malformedCommit();
  }
}

/** The error for a commit frame whose checksum is right, but that no writer can have made. */
export function malformedCommit(): CoppiceError {
  return damaged('a commit in the log is malformed');
}

/** The error for a record that recovery could not apply. */
export function failedRedo({ name }: Redoer, page: number, cause: unknown): CoppiceError {
  const message = `hook "redo" of "${name}" failed in recovery, on page ${page}: ${messageOf(cause)}`;
  const hint = 'The log is kept. Mend the plugin, or save the rows with "coppice salvage".';
  return new CoppiceError(SqlState.dataCorrupted, message, { hook: 'redo', hint, cause });
}
