import { gist } from '@coppice/am-gist';
import { isCoppiceError, open, text } from '@coppice/core';
import { ranges, tstzrange } from '@coppice/types-range';

const db = open('app.db', { plugins: [gist, ranges] });
const stays = db.createTable(
  'stays',
  { room: text, during: tstzrange },
  { exclude: [{ using: 'gist', on: { room: '=', during: '&&' } }] },
);
const during = '[2027-01-05 14:00Z,2027-01-07 11:00Z)';
stays.insertMany(Array.from({ length: 1000 }, (_, room) => ({ room: String(room), during })));

let refusal: string | undefined;
try {
  stays.insert({ room: '12', during: '[2027-01-06 14:00Z,2027-01-08 11:00Z)' });
} catch (error) {
  if (isCoppiceError(error)) refusal = error.code;
}

const query = stays.where('room', '=', '12').where('during', '&&', '[2027-01-06 00:00Z,)');
export const result = {
  stays: query.all().map((stay) => String(stay.during)),
  method: query.explain().method,
  refusal,
  problems: db.check(),
};
db.close();
