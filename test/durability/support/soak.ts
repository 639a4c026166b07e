// One job of the soak, as a program: `JOB SEED AMOUNT [SHARE]`. It prints its counts after each seed.
import { damageEverywhere } from './damage';
import { failEveryCall } from './failing-io';
import { interleave } from './interleaving';
import { cutPowerThroughout } from './power-loss';
import { briefWorkload, workloads, type Workload } from './workloads';

/** A missing sync may show only in one of many ways to tear the same writes, so try those often. */
const BRIEF_RUNS = 12;

const [job, first, amount, share] = process.argv.slice(2);

const sum = (counts: number[]) => counts.reduce((a, b) => a + b);

const JOBS: Record<string, (seed: number) => number> = {
  power(seed) {
    const cut = (workload: Workload, seed: number, recoveries: number): number => {
      const { inWorkload, inRecovery } = cutPowerThroughout(workload, { seed, recoveries });
      return inWorkload + inRecovery;
    };
    const brief = sum(
      Array.from({ length: BRIEF_RUNS }, (_, run) =>
        cut(briefWorkload, seed * BRIEF_RUNS + run, 1),
      ),
    );
    const others = sum(
      workloads.filter((one) => one !== briefWorkload).map((one) => cut(one, seed, 0.1)),
    );
    console.log(`power: ${brief} crash points in the brief workload, and ${others} in the others`);
    return brief + others;
  },
  io: (seed) =>
    sum(
      workloads.map((workload) =>
        failEveryCall(workload, seed, workload === briefWorkload ? 1 : Number(share)),
      ),
    ),
  interleaving: (seed) =>
    sum(
      workloads.flatMap((workload) =>
        [1, 2].map((writers) => {
          const share = workload === briefWorkload ? 1 : 0.25;
          const { reads, powerCuts } = interleave(workload, { seed, writers, share, deaths: 0.4 });
          return reads + powerCuts;
        }),
      ),
    ),
  damage: (seed) => damageEverywhere(seed, 1),
};

for (let seed = Number(first), total = 0; total < Number(amount); seed++) {
  total += JOBS[job](seed);
  console.log(`${job}: ${total} cases passed, up to seed ${seed}`);
}
