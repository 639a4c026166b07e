import fc from 'fast-check';
import { uphold, type Trial } from '../conformance';
import type { Operator, Subject } from '../subject';
import { showHistory, sizeOf, type History } from './history';
import { Replay, type CheckReport } from './replay';

/** Shrinking gives up after replaying this many keys, which takes some seconds. */
const SHRINKING_BUDGET = 300_000;
/** What opening a database and making its table is worth, in keys. */
const REPLAY_OVERHEAD = 100;

/** Plays a history. If it breaks a law, throws with the smallest part of it that does too. */
export function upholdHistory(
  trial: Trial,
  subject: Subject,
  history: History,
  report: CheckReport,
  searched: Set<Operator>,
): void {
  const parts = new HistoryParts(history);
  uphold(trial, {
    cases: parts,
    runs: 1,
    check(part) {
      const replay = new Replay(subject, report, searched);
      try {
        replay.play(part);
      } catch (error) {
        const queries = replay.query ? [replay.query] : [];
        parts.culprit = { steps: part.steps.slice(0, replay.position + 1), queries };
        throw error;
      }
    },
    describe: () => showHistory(subject, parts.culprit),
  });
}

/** One history, which shrinks by losing steps, and halves, quarters and so on of their keys. */
class HistoryParts extends fc.Arbitrary<History> {
  /** The history that failed last, up to the step and with only the query that failed. */
  culprit: History;
  private budget = SHRINKING_BUDGET;

  constructor(private readonly whole: History) {
    super();
    this.culprit = whole;
  }

  generate(): fc.Value<History> {
    return new fc.Value(this.whole, undefined);
  }

  canShrinkWithoutContext(value: unknown): value is History {
    return value === this.whole;
  }

  shrink(): fc.Stream<fc.Value<History>> {
    const first = this.budget === SHRINKING_BUDGET ? miniatures(this.whole) : [];
    return fc
      .stream(first.values())
      .join(smaller(this.culprit))
      .takeWhile((part) => (this.budget -= sizeOf(part) + REPLAY_OVERHEAD) > 0)
      .map((part) => new fc.Value(part, undefined));
  }
}

/**
 * Every step, with fewer keys. A fault that many rows brought out early, as they do by starting a
 * vacuum, may show with a few at a later step.
 */
function miniatures({ steps, queries }: History): History[] {
  return [64, 8].map((scale) => ({
    steps: steps.map((step) => ({ ...step, keys: step.keys?.filter((_, at) => at % scale === 0) })),
    queries,
  }));
}

function* smaller({ steps, queries }: History): Generator<History> {
  if (queries.length === 1 && queries[0].restarts) {
    yield { steps, queries: [{ ...queries[0], restarts: false }] };
  }
  for (const at of steps.keys()) yield { steps: steps.toSpliced(at, 1), queries };
  const longest = Math.max(0, ...steps.map(({ keys }) => keys?.length ?? 0));
  for (let size = Math.ceil(longest / 2); size > 0; size = size > 1 ? Math.ceil(size / 2) : 0) {
    for (const [at, step] of steps.entries()) {
      const { keys = [] } = step;
      for (let start = 0; start < keys.length && size < keys.length; start += size) {
        const fewer = { ...step, keys: keys.toSpliced(start, size) };
        yield { steps: steps.with(at, fewer), queries };
      }
    }
  }
}
