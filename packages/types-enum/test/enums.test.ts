import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import { definePlugin, open, type Database, type Type } from '@coppice/core';
import { addEnumLabel, createEnum, defineEnum, enums, renameEnumLabel } from '@coppice/types-enum';
import { describe, expect, expectTypeOf, test } from 'vitest';

const mood = defineEnum('mood', ['sad', 'ok', 'happy']);

const openWith = (source: string | Uint8Array, ...types: Type[]): Database =>
  open(source, { plugins: [btree, gist, enums, definePlugin({ name: 'app', types })] });

const failure = (code: string, message = ''): unknown =>
  expect.objectContaining({ code, message: expect.stringContaining(message) as string });

function withDiary(): Database {
  const db = openWith(':memory:');
  db.createTable('diary', { mood }).insertMany(mood.labels.toReversed().map((mood) => ({ mood })));
  return db;
}

const moods = (db: Database): unknown[] =>
  db
    .table('diary')
    .orderBy('mood')
    .all()
    .map((row) => row.mood);

describe('an enum', () => {
  test('types its column as the union of its labels, in their declared order', () => {
    const diary = withDiary().table('diary', { mood });
    expectTypeOf(diary.first()!.mood).toEqualTypeOf<'sad' | 'ok' | 'happy'>();
    expect(diary.where('mood', '>', 'sad').orderBy('mood').all()).toEqual([
      { mood: 'ok' },
      { mood: 'happy' },
    ]);
    // @ts-expect-error Labels are case-sensitive.
    expect(() => diary.insert({ mood: 'OK' })).toThrow(failure('22P02', '"sad", "ok", "happy"'));
    expect([mood.has('ok'), mood.has('ok '), mood.has('constructor')]).toEqual([
      true,
      false,
      false,
    ]);
    expect(mood.width).toBe(4);
  });

  test('takes any text of up to 63 bytes for a label, once', () => {
    const odd = defineEnum('odd', ['', ' ', '__proto__', 'é'.repeat(31)]);
    expect(odd.labels.map((label) => odd.fromBinary(odd.toBinary(label)))).toEqual(odd.labels);
    for (const label of ['é'.repeat(32), 'a\0', '\ud800', 7 as never]) {
      expect(() => defineEnum('bad', [label])).toThrow(failure('42602'));
    }
    expect(() => defineEnum('bad', ['a', 'a'])).toThrow(failure('23505'));
  });

  test('is not compared with another enum, even with the same labels', () => {
    const db = withDiary();
    const [stored, twin] = [db.registry.type('mood'), createEnum(db, 'twin', mood.labels)];
    expect(db.registry.resolveOperator('=', [stored, stored])).toBeDefined();
    expect(db.registry.resolveOperator('=', [stored, twin])).toBeUndefined();
  });

  test('has arrays', () => {
    const weeks = openWith(':memory:').createTable('weeks', { days: mood.array });
    weeks.insertMany([{ days: ['ok', null, 'sad'] }, { days: '{happy}' }]);
    expect(weeks.where('days', '@>', ['sad']).all()).toEqual([{ days: ['ok', null, 'sad'] }]);
  });

  test.each(['btree', 'gist'])('keeps a %s index in order while its labels change', (using) => {
    const db = withDiary();
    const diary = db.table('diary');
    diary.createIndex('by_mood', { using, on: 'mood' });
    for (let step = 0; step < 40; step++) {
      addEnumLabel(db, mood, `step ${step}`, { after: 'sad' });
      diary.insertMany(Array.from({ length: 30 }, () => ({ mood: `step ${step}` })));
    }
    renameEnumLabel(db, mood, 'step 9', 'ninth');
    const count = (operator: string): number =>
      diary.using('by_mood').where('mood', operator, 'ninth').count();
    expect(['<', '=', '>'].map(count)).toEqual([1 + 30 * 30, 30, 9 * 30 + 2]);
    expect(db.check()).toEqual([]);
  });
});

describe('a change of labels', () => {
  test('is rolled back with its transaction', () => {
    const db = withDiary();
    db.begin();
    addEnumLabel(db, 'mood', 'glad');
    renameEnumLabel(db, 'mood', 'ok', 'fine');
    expect(moods(db)).toEqual(['sad', 'fine', 'happy']);
    db.rollback();
    expect(moods(db)).toEqual(['sad', 'ok', 'happy']);
    expect(() => db.table('diary').insert({ mood: 'glad' })).toThrow(failure('22P02'));
  });

  test('must be committed before an added label is used', () => {
    const db = withDiary();
    const diary = db.table('diary');
    db.transaction(() => {
      addEnumLabel(db, mood, 'glad', { before: 'happy' });
      expect(() => diary.insert({ mood: 'glad' })).toThrow(failure('55P04'));
      diary.insert({ mood: 'ok' });
    });
    diary.insert({ mood: 'glad' });
    expect(moods(db)).toEqual(['sad', 'ok', 'ok', 'glad', 'happy']);
  });

  test('is refused for a type that is no enum, and for two places at once', () => {
    const db = withDiary();
    expect(() => addEnumLabel(db, 'int4', 'x')).toThrow(failure('42809'));
    expect(() => addEnumLabel(db, 'nothing', 'x')).toThrow(failure('42704'));
    expect(() => addEnumLabel(db, mood, 'x', { before: 'ok', after: 'ok' })).toThrow(
      failure('22023'),
    );
  });
});

describe('a program whose declaration differs from the file’s', () => {
  test('has its added labels taken up, and misreads no row', () => {
    const wider = defineEnum('mood', ['grim', 'sad', 'meh', 'ok', 'happy', 'elated']);
    const file = withDiary().export();
    const listed = openWith(file, wider);
    const unlisted = openWith(file);
    unlisted.createTable('diary', { mood: wider }, { ifNotExists: true });
    for (const db of [listed, unlisted]) {
      db.table('diary').insertMany([{ mood: 'elated' }, { mood: 'meh' }, { mood: 'grim' }]);
      expect(moods(openWith(db.export()))).toEqual(wider.labels);
    }
  });

  test('need not declare the labels that were added to the database itself', () => {
    const db = withDiary();
    addEnumLabel(db, mood, 'meh', { after: 'sad' });
    db.table('diary').insert({ mood: 'meh' });
    expect(moods(openWith(db.export(), mood))).toEqual(['sad', 'meh', 'ok', 'happy']);
  });

  test.each([
    [['sad', 'happy'], 'lacks "ok"'],
    [['sad', 'fine', 'happy'], 'lacks "ok"'],
    [['sad', 'happy', 'ok'], 'puts "happy" before "ok"'],
  ])('is refused with %j, and told the difference', (labels, difference) => {
    const file = withDiary().export();
    const declared = defineEnum('mood', labels);
    expect(() => openWith(file, declared)).toThrow(failure('42804', difference));
    expect(() => openWith(file).table('diary', { mood: declared })).toThrow(
      failure('42804', difference),
    );
  });
});
