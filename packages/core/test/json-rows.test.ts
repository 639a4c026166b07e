import { asJson, json } from '@coppice/core';
import { expect, test } from 'vitest';
import { errorOf, openChecked } from '../../../test/support/databases';

test.each(['"123"', '"dark"', 'null', '"null"', '""', '1.5', '{"a":["b",null]}'])(
  'asJson writes back the document %s as it was read',
  (doc) => {
    const table = openChecked().createTable('t', { doc: json, docs: json.array });
    const id = table.insert({ doc, docs: [doc] });
    const row = table.get(id)!;
    table.update(id, { doc: asJson(row.doc), docs: row.docs.map(asJson) });
    expect(table.relation.get(id)).toEqual([doc, [doc]]);
  },
);

test('a string stays JSON text, and the errors name asJson', () => {
  const table = openChecked().createTable('t', { doc: json });
  expect(table.get(table.insert({ doc: '123' }))).toEqual({ doc: 123 });
  const hint = expect.stringContaining('asJson(');
  expect(errorOf(() => table.insert({ doc: 'dark' }))).toMatchObject({ code: '22P02', hint });
  expect(errorOf(() => table.insert({ doc: null as never }))).toMatchObject({
    code: '23502',
    hint,
  });
});
