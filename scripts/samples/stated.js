// Compares what a running sample does with what its comments state.
import { format, inspect } from 'node:util';

/** How a comment starts that states a whole value. Any other may state just a part of the output. */
export const LITERAL = /^([[{'\d-]|(true|false|null|undefined)\b)/;

/** Spacing does not count, and `…` stands for anything. */
function compare(place, stated, actual) {
  const squeeze = (text) => text.replace(/\s+/g, '');
  const parts = squeeze(stated).split('…');
  const pattern = parts.map((part) => part.replace(/[^\w]/g, '\\$&')).join('.*');
  if (new RegExp(LITERAL.test(stated) ? `^${pattern}$` : pattern).test(squeeze(actual))) return;
  console.error(`${place}: the comment says\n  ${stated}\nbut the result is\n  ${actual}`);
  process.exitCode = 1;
}

export async function gives(place, stated, run) {
  compare(place, stated, inspect(await run(), { depth: null }));
}

export async function prints(place, stated, run) {
  const lines = [];
  const { log } = console;
  console.log = (...values) => lines.push(format(...values));
  await run();
  console.log = log;
  compare(place, stated, lines.join('\n'));
}

export async function throws(place, stated, run) {
  const outcome = await run().then(
    () => 'no error',
    (error) => `error ${error.code}: ${error.message}`,
  );
  compare(place, stated.slice(0, 'error 00000'.length), outcome);
}
