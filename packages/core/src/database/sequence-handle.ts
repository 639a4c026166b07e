import type { Sequence } from '../contracts/api/database';
import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { restartSequence } from '../engine/ddl/sequences';
import type { Engine } from '../engine/engine';
import { describeSequence } from '../tables/schema/describe';
import type { SequenceEntry } from '../tables/schema/entries';

/** See {@link Sequence}. */
export function sequenceOf(engine: Engine, { oid, name }: SequenceEntry): Sequence {
  const { transactions } = engine;
  const current = (): SequenceEntry => {
    engine.enter();
    const entry = engine.state.entries.get(oid);
    if (entry?.entry === 'sequence') return entry;
    throw new CoppiceError(SqlState.undefinedTable, `sequence "${name}" no longer exists`);
  };
  const take = (): bigint => engine.nextval(current().name);
  return {
    get info() {
      return describeSequence(current());
    },
    next: () => (transactions.depth > 0 ? take() : transactions.write(take)),
    last: () => engine.counters.last(current()),
    peek: () => engine.counters.peek(current()),
    setOwner(ownedBy) {
      transactions.write(() => engine.changeSchema([{ ...current(), ownedBy }]));
    },
    restart(value) {
      transactions.write(() =>
        restartSequence(engine, current(), value ?? BigInt(current().start)),
      );
    },
  };
}
