import assert from 'node:assert/strict';

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Times each side, and checks that their answers agree.
 *
 * Each round gives all sides the same new input. The order of the sides alternates, the first two
 * rounds (or `warmUps`) only warm up, and each side's time is its median over the rest.
 *
 * @param sides - For each name, a function of the input, or `{ before, run, after }` of which only
 * `run` is timed.
 */
export async function timeSides(
  sides,
  { input = () => undefined, per = 1, rounds = 7, warmUps = 2, collect = false } = {},
) {
  const entries = Object.entries(sides).map(([name, side]) => ({
    name,
    times: [],
    ...(typeof side === 'function' ? { run: side } : side),
  }));
  for (let round = 0; round < warmUps + rounds; round++) {
    const given = input(round);
    const answers = [];
    for (const side of round % 2 ? entries.toReversed() : entries) {
      const state = await side.before?.(given);
      if (collect) globalThis.gc();
      const start = performance.now();
      const result = await side.run(given, state);
      if (round >= warmUps) side.times.push(performance.now() - start);
      answers.push(side.after ? await side.after(result, state) : result);
    }
    for (const answer of answers) assert.deepEqual(answer, answers[0], 'the answers differ');
  }
  return entries.map(({ name, times }) => ({ name, time: median(times) / per }));
}

/** Times Coppice, the first side, against the fastest of the others. */
export async function race(sides, options) {
  const [ours, ...peers] = await timeSides(sides, options);
  const [fastest] = peers.sort((a, b) => a.time - b.time);
  return { ours: ours.time, theirs: fastest.time, peer: fastest.name };
}

/**
 * Races queries, `count` new ones in each round. Each side maps a query to its results.
 *
 * Every round compares how many results there were, and afterwards the results themselves are
 * compared for a further set of queries, through `normalize(results, side, query)`.
 */
export async function raceQueries(sides, { next, count, normalize }) {
  const input = () => Array.from({ length: count }, next);
  const loops = Object.entries(sides).map(([name, ask]) => [
    name,
    (queries) => {
      let found = 0;
      for (const query of queries) found += ask(query).length;
      return found;
    },
  ]);
  const result = await race(Object.fromEntries(loops), { input, per: count, rounds: 15 });
  for (const query of input().slice(0, Math.max(20, count / 20))) {
    const [ours, ...others] = Object.entries(sides).map(([name, ask]) =>
      normalize(ask(query), name, query),
    );
    for (const theirs of others) assert.deepEqual(ours, theirs, 'the answers differ');
  }
  return result;
}

/** Remembers the result for the latest arguments only, and disposes of the one before. */
export function latest(make, dispose) {
  let key;
  let value;
  return (...given) => {
    if (key !== JSON.stringify(given)) {
      if (key !== undefined) dispose?.(value);
      value = undefined;
      value = make(...given);
      key = JSON.stringify(given);
    }
    return value;
  };
}
