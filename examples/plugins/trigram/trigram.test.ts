import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gist } from '@coppice/am-gist';
import { open, text } from '@coppice/core';
import { checkOperatorClass } from '@coppice/testkit';
import fc from 'fast-check';
import { trigram } from './index.js';

const plugins = [gist, trigram];
const opclass = 'trigram_ops';

test('the class keeps every law', () => {
  // A small alphabet makes matches, and near misses, common.
  const values = fc.string({ unit: fc.constantFrom('a', 'b', 'é', '🌳'), maxLength: 12 });
  checkOperatorClass({ plugins, method: 'gist', type: text, opclass, values, seed: 1 });
});

test('finds substrings, and not texts that only share their trigrams', () => {
  const notes = open(':memory:', { plugins }).createTable('notes', { body: text });
  notes.insertMany(Array.from({ length: 5000 }, (_, n) => ({ body: `note ${n}` })));
  notes.insertMany([{ body: 'a hazel coppice' }, { body: 'pice, then coppi and ppic' }]);
  notes.createIndex('notes_body', { using: 'gist', on: 'body', opclass, with: { siglen: 32 } });

  const indexed = notes.using('notes_body');
  assert.deepEqual(indexed.where('body', '@>', 'coppice').all(), [{ body: 'a hazel coppice' }]);
  assert.equal(indexed.where('body', '@>', 'e 499').count(), 11);
  assert.equal(indexed.where('body', '@>', 'z').count(), 1);
});
