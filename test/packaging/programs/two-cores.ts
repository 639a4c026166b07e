// The plugins and types come from one copy of core, and the engine from another.
import { gist } from '@coppice/am-gist';
import { CoppiceError, isCoppiceError, text } from '@coppice/core';
import { numrange, ranges } from '@coppice/types-range';
import * as other from 'other-core';

const db = other.open('app.db', { plugins: [gist, ranges, other.numerics] });
const bands = db.createTable(
  'bands',
  { name: text, prices: numrange, typical: other.numeric },
  { exclude: [{ using: 'gist', on: { prices: '&&' } }] },
);
bands.insert({ name: 'low', prices: '[0,9.50)', typical: '4.25' });
bands.insert({ name: 'high', prices: '[9.50,)', typical: '12' });

const refusals = ['[9,10)', '[2,1)'].map((prices) => {
  try {
    return bands.insert({ name: 'middle', prices, typical: '9' });
  } catch (error) {
    return isCoppiceError(error) && other.isCoppiceError(error) && error.code;
  }
});

export const result = {
  areTwo: CoppiceError !== other.CoppiceError,
  found: bands.where('prices', '@>', other.numeric.parse('9.5')).first()?.name,
  refusals,
  problems: db.check(),
};
db.close();
