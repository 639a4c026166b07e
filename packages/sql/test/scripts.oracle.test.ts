import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { differences } from './support';

const folder = new URL('scripts/', import.meta.url);

test.each(readdirSync(folder))(
  "every statement of %s gives PostgreSQL's rows or SQLSTATE",
  async (name) => {
    expect(await differences(readFileSync(new URL(name, folder), 'utf8'))).toEqual([]);
  },
);
