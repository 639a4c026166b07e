import { readFileSync } from 'node:fs';
import { gin } from '@coppice/am-gin';
import { hashIndex } from '@coppice/am-hash';
import { trigrams } from '@coppice/opclass-trigram';
import { expect, test } from 'vitest';
import { differences } from '../../sql/test/support';

test("trigrams, GIN and hash give PostgreSQL's rows or SQLSTATE for every statement", async () => {
  const script = readFileSync(new URL('search.sql', import.meta.url), 'utf8');
  expect(await differences(script, gin, hashIndex, trigrams)).toEqual([]);
});
