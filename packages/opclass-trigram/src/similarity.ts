import { countShared, trigramSet, trigramsInOrder, type WordEdges } from './trigrams';

/** Makes the measure of any text against one that is known first. Results are `float4` values. */
export type Measure = (wanted: string) => (text: string) => number;

/** The share of the trigrams of two sets that both have. */
export function shareOf(shared: number, a: number, b: number): number {
  return shared === 0 ? 0 : Math.fround(shared / (a + b - shared));
}

export function distanceFor(similarity: number): number {
  return Math.fround(1 - similarity);
}

/** How alike two whole texts are. */
export const similarity: Measure = (wanted) => {
  const own = trigramSet(wanted);
  return (text) => {
    const other = trigramSet(text);
    return shareOf(countShared(own, other), own.length, other.length);
  };
};

/** How alike a text is to the best stretch of another. */
export const wordSimilarity: Measure = (wanted) => stretchMeasure(wanted, false);

/** How alike a text is to the best stretch of whole words of another. */
export const strictWordSimilarity: Measure = (wanted) => stretchMeasure(wanted, true);

/**
 * A window's end moves through the text, and at each end the window takes its best start. The start
 * never moves back, so the result may be below the true best; it is pg_trgm's.
 */
function stretchMeasure(wanted: string, isWholeWords: boolean): (text: string) => number {
  const own = new Set(trigramsInOrder(wanted));
  return (text) => {
    const edges: WordEdges = { ends: [] };
    const trigrams = trigramsInOrder(text, undefined, edges);
    const isWanted = trigrams.map((trigram) => own.has(trigram));
    const ends = isWholeWords ? edges.ends : [...trigrams.keys()].filter((at) => isWanted[at]);
    const startsWord = isWholeWords ? new Set([0, ...ends.map((end) => end + 1)]) : undefined;
    const repeatsAt = nextRepeats(trigrams);

    let best = 0;
    let start = isWholeWords ? 0 : ends[0];
    for (const end of ends) {
      const earliest = start;
      let highest = 0;
      for (let at = end, size = 0, shared = 0; at >= earliest; at--) {
        if (repeatsAt[at] > end) {
          size++;
          if (isWanted[at]) shared++;
        }
        const share = shareOf(shared, own.size, size);
        if (share < highest || startsWord?.has(at) === false) continue;
        highest = share;
        start = at;
      }
      // Words that match nothing are no use to any later window.
      if (highest === 0) start = end + 1;
      best = Math.max(best, highest);
    }
    return best;
  };
}

/** For each trigram, where the same comes next; past the end if it does not. */
function nextRepeats(trigrams: readonly number[]): number[] {
  const next = new Map<number, number>();
  const repeats = new Array<number>(trigrams.length);
  for (let at = trigrams.length - 1; at >= 0; at--) {
    repeats[at] = next.get(trigrams[at]) ?? trigrams.length;
    next.set(trigrams[at], at);
  }
  return repeats;
}
