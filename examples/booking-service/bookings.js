// The data: one table, whose constraint holds across all the processes that write to it.
import { gist } from '@coppice/am-gist';
import { open, text } from '@coppice/core';
import { ranges, tstzrange } from '@coppice/types-range';

export function openBookings(file) {
  const db = open(file, { plugins: [gist, ranges], shared: true });
  const bookings = db.createTable(
    'bookings',
    { room: text, guest: text, during: tstzrange },
    { ifNotExists: true, exclude: [{ using: 'gist', on: { room: '=', during: '&&' } }] },
  );

  return {
    /** While another process writes, this waits without blocking, and reads are still answered. */
    async book({ room, guest, from, to }) {
      const during = tstzrange.of(from, to);
      if (!during.lower?.isFinite || !during.upper?.isFinite)
        throw new SyntaxError('A booking needs a start, and a later end.');
      // A time that no Date can hold is refused here, before it is stored.
      const booking = shown({ room, guest, during });
      await db.inTurn(() => bookings.insert({ room, guest, during }), { wait: 5000 });
      return booking;
    },

    /** A read never waits, and sees the last commit of any process. */
    list: (room) => (room ? bookings.where('room', '=', room) : bookings).all().map(shown),

    close: () => db.close(),
  };
}

function shown({ room, guest, during }) {
  return { room, guest, from: during.lower.toDate(), to: during.upper.toDate() };
}
