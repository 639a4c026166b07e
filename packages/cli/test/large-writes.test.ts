import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';

const COMMAND = fileURLToPath(new URL('../dist/bin.js', import.meta.url));
const ROWS = 20_000;

test('COPY, UPDATE and DELETE handle more data than the heap holds', () => {
  const folder = mkdtempSync(join(tmpdir(), 'coppice-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  // 60 MB of characters, with one of two bytes for the spool's reads to cut through.
  const line = `0\té${'x'.repeat(2999)}\n`;
  const input = `CREATE TABLE t (n int, a text); COPY t FROM stdin;\n${line.repeat(ROWS)}\\.
    UPDATE t SET n = 1; DELETE FROM t WHERE n = 1 AND a = 'é' || repeat('x', 2999);`;
  const output = execFileSync(
    process.execPath,
    ['--max-old-space-size=48', COMMAND, 'sql', join(folder, 'a.db')],
    { input, encoding: 'utf8' },
  );
  expect(output).toBe(`CREATE TABLE\nCOPY ${ROWS}\nUPDATE ${ROWS}\nDELETE ${ROWS}\n`);
});
