import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { damaged, type CheckedFile } from './checked-file';
import type { FileHeader } from './header';
import type { Log } from './log';
import { PAGE_SIZE } from './page';

/** Throws unless the main file is whole, and the log is the one that it needs, if any. */
export function requireMatchingFiles(
  main: CheckedFile,
  header: FileHeader | undefined,
  log: Log,
  logHeader: FileHeader | undefined,
): void {
  if (!header) {
    if (!logHeader || main.size() === 0 || !log.hasFrames(logHeader, 0)) return;
    throw damaged(`the header of ${main.name} is damaged: it is blank, but there is a log`);
  }
  const crashed = header.writer !== 0;
  const [size, expected] = [main.size(), header.pageCount * PAGE_SIZE];
  if (size < expected) {
    throw damaged(`${main.name} is truncated: it has ${size} of its ${expected} bytes`);
  }
  const isForeign = crashed
    ? logHeader?.writer !== header.writer
    : logHeader?.database !== header.database;
  if (logHeader && isForeign) {
    const message = `${log.file.name} belongs to another database, or another copy of it`;
    throw new CoppiceError(SqlState.dataCorrupted, message, {
      hint: crashed
        ? 'The database was not closed. Put its own log back.'
        : 'The database is complete without it. Move the log away.',
    });
  }
  if (logHeader && !crashed && log.hasFrames(logHeader, header.epoch)) {
    const message = `${log.file.name} is newer than the database file, or belongs to another copy of it`;
    throw new CoppiceError(SqlState.dataCorrupted, message, {
      hint: 'If the file was put back from a backup, move the log away.',
    });
  }
  if (!logHeader && crashed) {
    const message = `${main.name} was not closed, and its log is missing`;
    throw new CoppiceError(SqlState.dataCorrupted, message, {
      hint: 'If it is open under another name, use that one. Otherwise put the "-wal" file back beside it, or save its rows with "coppice salvage". To copy an open database, use backup().',
    });
  }
}
