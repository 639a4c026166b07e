// One job of the soak, as a program: `JOB SEED AMOUNT`. It prints its counts after each seed.
import { damageEverywhere } from './damage';
import { failEveryCall } from './failing-io';
import { cutPowerThroughout } from './power-loss';
import { briefWorkload, workloads } from './workloads';

const sum = (counts: number[]) => counts.reduce((a, b) => a + b);

const JOBS: Record<string, (seed: number) => number> = {
  power: (seed) =>
    sum(
      workloads.map((workload) => {
        const recoveries = workload === briefWorkload ? 1 : 0.1;
        const { inWorkload, inRecovery } = cutPowerThroughout(workload, { seed, recoveries });
        return inWorkload + inRecovery;
      }),
    ),
  io: (seed) => sum(workloads.map((workload) => failEveryCall(workload, seed, 1))),
  damage: (seed) => damageEverywhere(seed, 1),
};

const [job, first, amount] = process.argv.slice(2);
for (let seed = Number(first), total = 0; total < Number(amount); seed++) {
  total += JOBS[job](seed);
  console.log(`${job}: ${total} cases passed, up to seed ${seed}`);
}
