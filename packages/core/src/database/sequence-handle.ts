import type { Sequence } from '../contracts/api/database';
import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { restartSequence } from '../engine/ddl/sequences';
import type { Session } from '../engine/session';
import { describeSequence } from '../tables/schema/describe';
import type { SequenceEntry } from '../tables/schema/entries';

/** See {@link Sequence}. */
export function sequenceOf(session: Session, { oid, name }: SequenceEntry): Sequence {
  const { transactions } = session;
  const current = (): SequenceEntry => {
    session.look();
    session.enter();
    const entry = session.state.entries.get(oid);
    if (entry?.entry === 'sequence') return entry;
    throw new CoppiceError(SqlState.undefinedTable, `sequence "${name}" no longer exists`);
  };
  const counted = (how: 'last' | 'peek'): bigint | undefined =>
    session.read(() => session.countersToRead()[how](current()));
  return {
    get info() {
      return describeSequence(current());
    },
    next: () => session.nextval(current().name),
    last: () => counted('last'),
    current: () => session.lastTaken.get(current().run.id),
    peek: () => counted('peek'),
    setOwner(ownedBy) {
      transactions.write(() => session.changeSchema([{ ...current(), ownedBy }]));
    },
    restart(value) {
      transactions.write(() =>
        restartSequence(session, current(), value ?? BigInt(current().start)),
      );
    },
  };
}
