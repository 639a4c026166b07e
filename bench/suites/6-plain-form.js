// What a class gives up by being written in the plain form.
import { point } from '@coppice/types-geo';
import { keysOf } from '../support/data.js';
import { discard, newCoppice } from '../support/databases.js';
import { plainClasses } from '../support/plain-classes.js';
import { latest } from '../support/race.js';
import {
  buildFlatbush,
  METHODS,
  raceNearest,
  raceWindows,
  rowsOf,
  WINDOW_HITS,
} from '../support/spatial.js';

const BATCH = 'Coppice, batch form';

const indexed = latest(
  (using) => {
    const keys = keysOf('uniform');
    const db = newCoppice([plainClasses]);
    const [plain, batch] = ['plain_ops', undefined].map((opclass) => {
      const table = db.createTable(`by ${opclass}`, { key: point });
      table.insertMany(rowsOf(keys));
      table.createIndex(`index by ${opclass}`, { on: 'key', using, opclass });
      return table;
    });
    return { db, keys, plain, batch, flatbush: buildFlatbush(keys) };
  },
  ({ db }) => discard(db),
);

export const rows = METHODS.flatMap((using) => [
  ...WINDOW_HITS.map((hits) => ({
    name: `plain form: window of ${hits}, ${using}`,
    target: 5,
    run() {
      const { keys, plain, batch, flatbush } = indexed(using);
      return raceWindows(plain, keys, flatbush, hits, {
        [BATCH]: (window) => batch.where('key', '<@', window).ids(),
      });
    },
  })),
  {
    name: `plain form: nearest 10, ${using}`,
    target: 5,
    run() {
      const { keys, plain, batch } = indexed(using);
      return raceNearest(plain, keys, 10, {
        [BATCH]: (origin) => batch.nearest('key', origin).limit(10).ids(),
      });
    },
  },
]);
