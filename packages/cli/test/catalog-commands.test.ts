import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { bin, workplace } from './run';

const columns = [
  { name: 'oid', type: 'oid' },
  { name: 'unitname', type: 'name' },
  { name: 'base', type: 'oid', default: '0', lookup: 'units', lookupOptional: true },
];
const indexes = [{ name: 'units_name', oid: 3, unique: true, on: ['unitname name_ops'] }];
const UNITS = `[
{ oid => '7',
  unitname => 'metre' },
{ unitname => 'foot', base => 'metre' },
]
`;

function catalogFolder(units = UNITS): ReturnType<typeof workplace> {
  const place = workplace();
  const schemas = { catalogs: [{ name: 'units', oid: 2, columns, indexes }] };
  writeFileSync(place.path('schemas.json'), JSON.stringify(schemas));
  writeFileSync(place.path('units.dat'), units);
  return place;
}

test('a mistyped command or path is an error on standard error, with no stack trace', async () => {
  const [command, folder] = await workplace().batch('genbkii', 'oids nowhere');
  expect(command).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('genbki?'),
  });
  expect(folder).toEqual({
    status: 1,
    stdout: '',
    stderr: 'error: nowhere: no such file or directory\n',
  });
});

test('genbki writes a script that bootstrap loads and init copies', async () => {
  const { batch, coppice, path } = catalogFolder();
  const [compiled, loaded, copied] = await batch(
    'genbki . --out out --name units.bki',
    'bootstrap out/units.bki a.db',
    'init b.db --template a.db',
  );
  expect(compiled.status).toBe(0);
  expect(readdirSync(path('out')).sort()).toEqual(['index.ts', 'units.bki', 'units.ts']);
  expect(loaded.stderr).toBe('Loaded 1 catalog, 2 rows and 1 index into a.db.\n');
  expect(copied.status).toBe(0);
  const script = 'open units insert (8 UNIT 7) print';
  expect(coppice(['bootstrap', '-', 'b.db', '--set', 'UNIT=yard'], script).stdout).toBe(
    'oid\tunitname\tbase\n7\tmetre\t0\n10000\tfoot\t7\n8\tyard\t7\n',
  );
});

test('genbki reports every problem, and writes nothing', () => {
  const { coppice, path } = catalogFolder(
    UNITS.replace("'7'", "'2'").replace("base => 'metre'", "base => 'meter'"),
  );
  const { status, stderr } = coppice(['genbki', '.', '--out', 'out']);
  expect([status, existsSync(path('out'))]).toEqual([1, false]);
  expect(stderr).toMatch(
    /units.dat:2: duplicate OID 2.*\nunits.dat:4: unresolved reference "meter"/,
  );
});

test('format-dat --check changes nothing, and format-dat restores the canonical form', () => {
  const messy = UNITS.replace(" => 'metre' }", "=>'metre',base=>'0'}");
  const { coppice, path } = catalogFolder(messy);
  expect(coppice(['format-dat', '.', '--check'])).toMatchObject({
    status: 1,
    stdout: 'units.dat\n',
  });
  expect(readFileSync(path('units.dat'), 'utf8')).toBe(messy);
  expect(coppice(['format-dat', '.']).status).toBe(0);
  expect(readFileSync(path('units.dat'), 'utf8')).toBe(UNITS);
  expect(coppice(['format-dat', '.', '--check'])).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('oids lists the unused ones, and fails on a duplicate', () => {
  expect(catalogFolder(UNITS.replace("'7'", "'3'")).coppice(['oids', '.'])).toMatchObject({
    status: 1,
    stdout: 'unused 1\nunused 4 - 9999\nduplicate 3 at schemas.json:1, units.dat:2\n',
  });
});

test('a failed bootstrap or init leaves no new file, and harms no old one', () => {
  const { coppice, path } = workplace();
  const { status, stderr } = coppice(
    ['bootstrap', '-', 'a.db'],
    'create t (a = int2) open t\ninsert ("\x1b[2J")',
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: stdin:2:9: .*\(22P02\)\n$/)]);
  expect(stderr).not.toContain('\x1b');
  expect(coppice(['init', 'a.db', '--template', 'none.db']).status).toBe(1);
  expect(readdirSync(path('.'))).toEqual([]);

  writeFileSync(path('mine.txt'), 'keep');
  expect(coppice(['init', 'mine.txt']).stderr).toContain('already exists');
  expect(coppice(['bootstrap', '-', 'mine.txt'], '').status).toBe(1);
  expect(readFileSync(path('mine.txt'), 'utf8')).toBe('keep');
});

test("--plugin loads a third party's types and classes", async () => {
  const { batch, coppice } = workplace();
  const plugin = fileURLToPath(new URL('../../../examples/dat-plugin/plugin.js', import.meta.url));
  const script = `create t bootstrap (v = version) insert (1.10.2) print
    declare index i 1 on t using btree(v version_ops)`;
  expect(coppice(['bootstrap', '-', 'a.db', '--plugin', plugin], script).stdout).toBe(
    'v\n1.10.2\n',
  );
  const [without, missing] = await batch(
    'init b.db --template a.db',
    'init b.db --plugin ./none.js',
  );
  expect(without.stderr).toContain('versions');
  expect(missing.stderr).toContain('cannot find');
});

test('a reader that leaves early ends the command quietly', async () => {
  const child = spawn(process.execPath, [bin, 'oids', catalogFolder().path('.')]);
  child.stdout.destroy();
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const [status] = await once(child, 'close');
  expect([status, stderr]).toEqual([0, '']);
});
