import { drop } from '../engine/ddl/drop';
import type { Engine } from '../engine/engine';
import { rewriteTable } from '../engine/maintenance/rebuild';
import { markStaleIndexes } from '../engine/maintenance/upgrade';
import { TEMPORARY_NAMESPACE } from '../tables/schema/entries';
import { Writer } from '../engine/write/writer';

/** Readies a database whose files are open. Until all that they need is found, nothing is written. */
export function start(engine: Engine, readOnly: boolean): void {
  const { transactions, pager } = engine;
  engine.load();
  transactions.afterStatement = (written) => {
    const oids = [...written];
    written.clear();
    for (const oid of oids) Writer.of(engine, oid)?.upkeep.run();
  };

  // A reader does this too, in memory.
  dropTemporary(engine);
  if (pager.file.crashed) markStaleIndexes(engine);
  const unlogged = engine.state.tables.filter(({ persistence }) => persistence === 'unlogged');
  if (pager.file.crashed && unlogged.length > 0) {
    transactions.write(() => {
      for (const { oid } of unlogged) rewriteTable(engine, engine.table(oid), {}, () => 0);
    });
  }

  engine.readOnly = readOnly;
}

/** Closes a database. If its last checkpoint fails, the log stays, and the next open recovers. */
export function stop(engine: Engine): void {
  const { transactions, pager, storage } = engine;
  let isClean = false;
  try {
    while (transactions.depth > 0 && pager.unfinished === 0) transactions.rollback();
    if (pager.file.isWritable && !pager.wreck && pager.unfinished === 0) {
      dropTemporary(engine);
      if (engine.counters.hasUnsaved) transactions.transaction(() => {}, false);
      if (pager.file.isInUse) pager.checkpoint(true);
      pager.file.settleHeader();
      isClean = true;
    }
  } finally {
    engine.isClosed = true;
    engine.stamp++;
    pager.cache.clear();
    storage.close(isClean);
  }
}

function dropTemporary(engine: Engine): void {
  const { tables, objects } = engine.state;
  const targets = [
    ...tables.filter(({ persistence }) => persistence === 'temporary'),
    ...objects.filter(({ object }) => object.namespace === TEMPORARY_NAMESPACE),
  ];
  if (targets.length > 0) engine.transactions.write(() => drop(engine, targets, true));
}
