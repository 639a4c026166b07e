// The soak's histories of real processes, as a program: `ACTOR SEED COMMITS`.
import { CASTS, playHistory } from './process-history';

const COMMITS_EACH = 500;
const [actor, first, amount] = process.argv.slice(2);
const total = { commits: 0, reads: 0, kills: 0 };

for (let seed = Number(first); total.commits < Number(amount); seed++) {
  for (const [name, cast] of Object.entries(CASTS)) {
    console.log(`processes: seed ${seed}, ${name}`);
    const counts = await playHistory(actor, cast, seed, COMMITS_EACH);
    for (const key of ['commits', 'reads', 'kills'] as const) total[key] += counts[key];
  }
  console.log(`processes: ${total.commits} commits, ${total.reads} reads, ${total.kills} kills`);
}
