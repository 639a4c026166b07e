// What each commit of the killed writer does. The writer performs it, and the test predicts it.

const INSERTS = 6;

/** The rows that a commit writes, each as its serial number and a number that picks its values. */
export function writesOf(commit) {
  const first = commit * INSERTS;
  const inserts = Array.from({ length: INSERTS }, (_, at) => [first + at, first + at]);
  return {
    inserts,
    updates: commit > 1 ? [[first - INSERTS, first * 7]] : [],
    deletes: commit > 3 ? [first - 3 * INSERTS + 1, first - 2 * INSERTS + 2] : [],
  };
}

/** A row's value in each column, as text. */
export function valuesOf(columns, pick) {
  return columns.map(({ texts }) => texts[pick % texts.length]);
}
