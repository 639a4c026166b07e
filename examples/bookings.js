// Books rooms, has the database refuse a double booking, and lists the slots that are still free.
//
//   node examples/bookings.js [file]
import { gist } from '@coppice/am-gist';
import { bool, column, open, text } from '@coppice/core';
import { ranges, tstzmultirange, tstzrange } from '@coppice/types-range';

const db = open(process.argv[2] ?? ':memory:', { plugins: [gist, ranges] });

const bookings = db.createTable(
  'bookings',
  { room: text, guest: text, during: tstzrange, cancelled: column(bool, { default: false }) },
  {
    ifNotExists: true,
    // No two bookings may have the same room and overlapping times, unless one is cancelled.
    exclude: [
      { using: 'gist', on: { room: '=', during: '&&' }, where: [['cancelled', '=', false]] },
    ],
  },
);

const DAY = '2027-05-03';
const slot = (from, to) => tstzrange.of(`${DAY} ${from}Z`, `${DAY} ${to}Z`);
const clock = (time) => time.toDate().toISOString().slice(11, 16);
const hours = (range) => `${clock(range.lower)}-${clock(range.upper)}`;

function book(guest, room, during) {
  try {
    bookings.insert({ room, guest, during });
    console.log(`${guest} has the ${room} ${hours(during)}.`);
  } catch (error) {
    if (error.code !== '23P01') throw error;
    const taken = error.conflictingRow;
    console.log(
      `${guest} cannot have the ${room} ${hours(during)}: ${taken.guest} has it ${hours(taken.during)}.`,
    );
  }
}

function freeSlots(room, openingHours) {
  const taken = bookings
    .where('room', '=', room)
    .where('during', '&&', openingHours)
    .where('cancelled', '=', false)
    .all();
  return tstzmultirange.of(openingHours).difference(taken.map((booking) => booking.during)).ranges;
}

book('Choir', 'hall', slot('09:00', '10:30'));
book('Chess club', 'hall', slot('10:30', '12:00'));
book('Yoga', 'studio', slot('10:00', '11:00'));
book('Orchestra', 'hall', slot('11:30', '14:00'));

bookings.where('guest', '=', 'Chess club').update({ cancelled: true });
console.log('Chess club cancels.');
book('Orchestra', 'hall', slot('11:30', '14:00'));

for (const room of ['hall', 'studio']) {
  const free = freeSlots(room, slot('08:00', '18:00'));
  console.log(`The ${room} is free ${free.map(hours).join(', ')}.`);
}

db.close();
