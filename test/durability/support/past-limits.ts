// Goes past each limit, and prints the SQLSTATE of each refusal. It runs under a small heap.
import { parseDat } from '@coppice/catalog';
import {
  bytea,
  int4,
  json,
  numeric,
  open,
  text,
  timestamp,
  type CoppiceError,
  type Expression,
} from '@coppice/core';
import { createEnum } from '@coppice/types-enum';
import { plugins } from './workloads';

const db = open(':memory:', { plugins });
const columns = (count: number) =>
  Array.from({ length: count }, (_, at) => [`c${at}`, int4] as const);
const DEEP = 1_000_000;

function nested<Value>(innermost: Value, wrap: (inner: Value) => Value): Value {
  for (let depth = 0; depth < DEEP; depth++) innermost = wrap(innermost);
  return innermost;
}

function longKey(using: string): void {
  const table = db.createTable(using, { key: text });
  table.createIndex(`${using} key`, { using, on: 'key' });
  table.insert({ key: 'k'.repeat(100_000) });
}

const cycle: unknown[] = [];
cycle.push(cycle);

const ATTEMPTS: Record<string, () => unknown> = {
  row: () => db.createTable('rows', { blob: bytea }).insert({ blob: new Uint8Array(2 ** 28) }),
  'analyze of long values'() {
    const table = db.createTable('long values', { blob: bytea });
    table.insert({ blob: new Uint8Array(2 ** 24) });
    table.analyze();
  },
  columns: () => db.createTable('columns', columns(1601)),
  'index keys': () =>
    db.createTable('keys', columns(33)).createIndex('i', { on: columns(33).map(([name]) => name) }),
  name: () => db.createTable('n'.repeat(1001), {}),
  'B-tree key': () => longKey('btree'),
  'GiST key': () => longKey('gist'),
  'enum label': () => createEnum(db, 'long', ['l'.repeat(64)]),
  'numeric digits': () => numeric.parse('1e2000000000'),
  'time text': () => timestamp.parse('2027 '.repeat(DEEP)),
  'array text': () => int4.array.parse('{'.repeat(DEEP)),
  'array input': () => int4.array.input(nested<never>(1 as never, (inner) => [inner] as never)),
  'array cycle': () => int4.array.input(cycle as never),
  'JSON text': () => json.parse('['.repeat(DEEP)),
  expression() {
    const not = (inner: Expression) => ({ kind: 'not', arguments: [inner] }) as Expression;
    db.createTable(
      'checked',
      { n: int4 },
      { check: [{ where: nested({ kind: 'column', name: 'n' }, not) }] },
    );
  },
  '.dat nesting': () => parseDat({ name: 'deep.dat', content: '['.repeat(DEEP) }),
};

const codes = Object.entries(ATTEMPTS).map(([limit, attempt]) => {
  try {
    attempt();
    return [limit, 'accepted'];
  } catch (error) {
    return [limit, (error as CoppiceError).code ?? String(error)];
  }
});
console.log(JSON.stringify({ ...Object.fromEntries(codes), problems: db.check() }));
