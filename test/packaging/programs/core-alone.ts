import { int4, isCoppiceError, nullable, open, text } from '@coppice/core';

const columns = { name: text, age: nullable(int4) };
const first = open('app.db');
const trees = first.createTable('trees', columns);
trees.insertMany([
  { name: 'oak', age: 400 },
  { name: 'hazel', age: 12 },
  { name: 'yew', age: null },
]);

let refusal: string | undefined;
try {
  first.transaction(() => {
    trees.insert({ name: 'ash', age: 90 });
    // @ts-expect-error An age is a number.
    trees.insert({ name: 'elm', age: true });
  });
} catch (error) {
  if (isCoppiceError(error)) refusal = error.code;
}
first.close();

const db = open('app.db');
const older = db.table('trees', columns).where('age', '>', 10).orderBy('age');
const names: string[] = older.all().map(({ name }) => name);
export const result = { names, refusal, problems: db.check() };
db.close();
