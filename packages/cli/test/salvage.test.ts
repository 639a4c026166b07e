import { readFileSync, writeFileSync } from 'node:fs';
import { open, text } from '@coppice/core';
import { expect, test } from 'vitest';
import { workplace } from './run';

test('salvage saves the other rows of a file with a damaged page, and never overwrites', () => {
  const { path, coppice } = workplace();
  const db = open(path('a.db'));
  const notes = ['first', 'second', 'third'].map((word) => ({ note: word.padEnd(5000) }));
  db.createTable('notes', { note: text }).insertMany(notes);
  db.close();
  const bytes = readFileSync(path('a.db'));
  bytes[bytes.indexOf('second')] ^= 1;
  writeFileSync(path('a.db'), bytes);

  expect(coppice(['salvage', 'a.db', 'b.db'])).toMatchObject({
    status: 0,
    stdout: 'notes: 2 rows saved, 1 lost\n',
    stderr: expect.stringContaining('checksum'),
  });
  expect(coppice(['salvage', 'a.db', 'b.db'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('already exists'),
  });
  const saved = open(path('b.db'));
  expect(saved.table('notes').all()).toEqual([notes[0], notes[2]]);
  saved.close();
});
