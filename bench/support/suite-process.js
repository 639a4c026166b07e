// Runs the matching rows of one suite, and sends each result to the parent.
import RBush from 'rbush';
import { exerciseEveryClass } from './databases.js';
import { buildFlatbush } from './spatial.js';

const [file, pattern] = process.argv.slice(2);
const { rows } = await import(`../suites/${file}`);

// V8 drops a library's compiled code with its last object, so a forced collection would undo the
// warming up. Each side that runs after one keeps an object alive.
const corner = { minX: 0, minY: 0, maxX: 1, maxY: 1 };
globalThis.keptWarm = [exerciseEveryClass(), buildFlatbush([corner]), new RBush().insert(corner)];

for (const { name, target, run } of rows) {
  if (!new RegExp(pattern, 'i').test(name)) continue;
  const result = await run();
  await new Promise((sent) =>
    process.send({ name, target, ratio: result.ours / result.theirs, ...result }, sent),
  );
}
process.exit(0);
