import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { int4, nullable, open, type Plugin, type Type } from '@coppice/core';
import { coreInputs } from '@coppice/testkit';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { inputs } from './support/class-inputs';
import { everyClass, plugins } from './support/every-class';
import { valuesOf, writesOf } from './support/kill-workload.js';

const seed = Number(process.env.SEED ?? 1);
const kills = Number(process.env.KILLS ?? 7);
const writer = fileURLToPath(new URL('support/kill-writer.js', import.meta.url));

/** Text forms of a type's values, and a NULL. */
function textsOf(type: Type): (string | null)[] {
  const given = inputs[type.name] ?? coreInputs(type) ?? fc.array(fc.integer(), { maxLength: 3 });
  const sample = Array.isArray(given)
    ? given
    : fc.sample(given as fc.Arbitrary<unknown>, { seed, numRuns: 210 });
  return [null, ...sample.map((input) => type.format(type.input(input)))];
}

/** Runs the writer, kills it a while after some commits, and gives the last one that returned. */
function runAndKill(args: string[], commits: number, delay: number): Promise<number> {
  const child = spawn(process.execPath, [writer, ...args]);
  let output = '';
  let errors = '';
  let timer: NodeJS.Timeout | undefined;
  child.stderr.on('data', (chunk) => (errors += chunk));
  child.stdout.on('data', (chunk) => {
    output += chunk;
    if (output.split('\n').length > commits)
      timer ??= setTimeout(() => child.kill('SIGKILL'), delay);
  });
  return new Promise((resolve, reject) => {
    child.on('close', (_, signal) => {
      if (signal === 'SIGKILL') resolve(Number(output.split('\n').at(-2)));
      else reject(new Error(`the writer ended by itself: ${errors}`));
    });
  });
}

/** For each serial number after this many commits, the number that picks its values. */
function picksAfter(commits: number): Map<number, number> {
  const picks = new Map<number, number>();
  for (let commit = 1; commit <= commits; commit++) {
    const { inserts, updates, deletes } = writesOf(commit);
    for (const [serial, pick] of [...inserts, ...updates]) picks.set(serial, pick);
    for (const serial of deletes) picks.delete(serial);
  }
  return picks;
}

/** The plugins, with access methods that add their names to `redone` when they redo a record. */
function watching(redone: Set<string>): Plugin[] {
  return plugins.map((plugin) => {
    const methods = plugin.methods?.map((method) => ({
      ...method,
      redo(...values: Parameters<typeof method.redo>) {
        redone.add(method.name);
        method.redo(...values);
      },
    }));
    return methods ? { ...plugin, methods } : plugin;
  });
}

test('a killed writer loses no commit that returned, and shows no part of one that did not', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'coppice-kill-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [path, columnsPath] = [join(folder, 'killed.db'), join(folder, 'columns.json')];

  const uses = everyClass();
  const types = [...new Map(uses.map(({ type }) => [type.name, type])).values()];
  const columns = types.map((type) => ({ name: `of ${type.name}`, texts: textsOf(type) }));
  writeFileSync(columnsPath, JSON.stringify(columns));
  const setup = open(path, { plugins });
  setup.transaction(() => {
    const declared = types.map((type, at) => [columns[at].name, nullable(type)] as const);
    const wide = setup.createTable('wide', [['serial', int4], ...declared], {
      primaryKey: 'serial',
    });
    for (const { method, opclass, type } of uses) {
      const name = `${method} ${opclass} ${type.name}`;
      wide.createIndex(name, { using: method, opclass, on: `of ${type.name}` });
    }
    setup.createTable('progress', { commit: int4 }).insert({ commit: 0 });
  });
  setup.close();

  const redone = new Set<string>();
  const moments = fc.noBias(fc.tuple(fc.integer({ min: 1, max: 14 }), fc.nat(40)));
  for (const [round, [commits, delay]] of fc.sample(moments, { seed, numRuns: kills }).entries()) {
    const returned = await runAndKill([path, columnsPath], commits, delay);
    // Now and then the next writer recovers the file itself, and is killed in its turn.
    if (round % 4 === 1) continue;

    const db = open(path, { plugins: watching(redone) });
    const survived = db.table('progress').first()!.commit as number;
    expect([returned, returned + 1]).toContain(survived);
    const wide = db.table('wide');
    const found = wide
      .using(null)
      .ids()
      .map((id) => wide.relation.get(id)!)
      .map(([serial, ...values]) => [
        serial,
        values.map((value, at) => (value === null ? null : types[at].format(value))),
      ]);
    const picks = [...picksAfter(survived)];
    const expected = picks.map(([serial, pick]) => [serial, valuesOf(columns, pick)]);
    expect(Object.fromEntries(found)).toEqual(Object.fromEntries(expected));
    expect(found).toHaveLength(expected.length);
    expect(db.check()).toEqual([]);
    db.close();
  }
  expect([...redone].sort()).toEqual(['btree', 'gin', 'gist', 'hash', 'spgist']);
});
