// Runs the matching rows of one suite, and sends each result to the parent.
import { exerciseEveryClass } from './databases.js';

const [file, pattern] = process.argv.slice(2);
const { rows } = await import(`../suites/${file}`);

exerciseEveryClass();
for (const { name, target, run } of rows) {
  if (!new RegExp(pattern, 'i').test(name)) continue;
  const result = await run();
  await new Promise((sent) =>
    process.send({ name, target, ratio: result.ours / result.theirs, ...result }, sent),
  );
}
process.exit(0);
