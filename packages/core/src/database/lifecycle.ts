// Opening and closing sessions, and with the first of them the store.
import { isCoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { drop } from '../engine/ddl/drop';
import { freeTable, rewriteTable } from '../engine/maintenance/rebuild';
import { markStaleIndexes } from '../engine/maintenance/upgrade';
import type { Session } from '../engine/session';
import { Writer } from '../engine/write/writer';
import type { Entry } from '../tables/schema/entries';
import { isTemporary } from '../tables/schema/temporary';

/** Readies a session. One that fails to start is closed. */
export function startSession(session: Session, readOnly: boolean): void {
  session.transactions.afterStatement = (written) => {
    const oids = [...written];
    written.clear();
    for (const oid of oids) Writer.of(session, oid)?.upkeep.run();
  };
  session.readOnly = readOnly;
  try {
    session.read(() => session.enter());
  } catch (error) {
    session.close();
    throw error;
  }
}

/** Readies a store whose files are open. Until all that they need is found, nothing is written. */
export function startStore(session: Session, readOnly: boolean): void {
  const { store, pager } = session;
  const { sharing } = store.storage;
  try {
    store.load(session);
    startSession(session, false);
    // A reader tidies up too, in memory, unless there is a writer to do it.
    if (pager.file.crashed) tidyAfterCrash(session);
    if (!readOnly || !sharing?.hadWriter) dropLeftovers(session);
    // The first writer after a crash came in with the turn.
    sharing?.endTurn();
  } catch (error) {
    store.release();
    throw error;
  }
  session.readOnly = readOnly;
}

function tidyAfterCrash(session: Session): void {
  const unlogged = (): Entry[] =>
    session.state.tables.filter(({ persistence }) => persistence === 'unlogged');
  if (unlogged().length === 0) return markStaleIndexes(session);
  session.inTurn(() => {
    markStaleIndexes(session);
    session.transactions.write(() => {
      for (const { oid } of unlogged()) rewriteTable(session, session.table(oid), {}, () => 0);
    });
  });
}

/** Closes a session. What it cannot drop for want of the turn is dropped by a later one. */
export function stopSession(session: Session): void {
  try {
    rollBack(session);
    if (canWrite(session)) dropLeftovers(session, session.id);
  } finally {
    session.close();
  }
}

/** Closes every session, and the files. If the last checkpoint fails, the next open recovers. */
export function stopStore(first: Session): void {
  const { store, pager, transactions, counters } = first;
  let isClean = false;
  try {
    for (const session of store.sessions as Set<Session>) {
      rollBack(session);
      if (session !== first) session.close();
    }
    // Of the writers who share a file, one that has the turn will close it later.
    if (canWrite(first) && unlessBusy(() => store.turn.take(first, 0))) {
      dropLeftovers(first, first.id);
      if (counters.hasUnsaved) transactions.transaction(() => {}, false);
      if (pager.file.isInUse) pager.checkpoint(true);
      pager.file.settleHeader();
      isClean = true;
    }
  } finally {
    // The log is removed before the turn passes on.
    store.close(isClean, () => first.close());
  }
}

function rollBack({ transactions, pager }: Session): void {
  while (transactions.depth > 0 && pager.unfinished === 0) transactions.rollback();
}

function canWrite({ pager, readOnly }: Session): boolean {
  return !readOnly && !pager.file.failure && !pager.wreck && pager.unfinished === 0;
}

/** Drops the temporary things of the sessions that have gone, and of the one that is `leaving`. */
function dropLeftovers(session: Session, leaving?: string): void {
  const { store } = session;
  const isLeft = ({ session: owner = leaving }: Entry): boolean =>
    owner === undefined || owner === leaving || !store.isPresent(owner);
  const find = (): [visible: Entry[], hidden: Entry[]] => {
    const { state, hidden } = session.snapshot.schema;
    const temporary = [...state.tables, ...state.objects].filter((entry) =>
      isTemporary(entry, state),
    );
    return [temporary.filter(isLeft), hidden.filter(isLeft)];
  };
  if (session.read(find).flat().length === 0) return;
  unlessBusy(() =>
    session.transactions.write(() => {
      const [visible, hidden] = find();
      // Nothing else can refer to what is hidden.
      session.changeSchema(
        [],
        hidden.map(({ oid }) => oid),
      );
      for (const entry of hidden) if (entry.entry === 'table') freeTable(session, entry);
      if (visible.length > 0) drop(session, visible, true);
    }),
  );
}

/** Runs `work`, and returns false if another session or process has what it needs. */
function unlessBusy(work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    const busy: unknown[] = [SqlState.lockNotAvailable, SqlState.objectInUse];
    if (isCoppiceError(error) && busy.includes(error.code)) return false;
    throw error;
  }
}
