import { expect, test } from 'vitest';
import { interleave } from './support/interleaving';
import { seed } from './support/seed';
import { briefWorkload, workloads } from './support/workloads';

const chosen = workloads.filter(({ name }) =>
  /creation|larger than|compacting|schema|not wait/.test(name),
);

for (const writers of [1, 2]) {
  test.each(chosen)(
    `readers see whole commits beside ${writers} writers that die, and a power cut loses none: $name`,
    (workload) => {
      const share = workload === briefWorkload ? 1 : 0.1;
      const { reads, powerCuts } = interleave(workload, { seed, writers, share, deaths: 0.3 });
      expect(Math.min(reads, powerCuts)).toBeGreaterThan(3);
    },
  );
}

test.each([
  ['the log that replaces a kept one', /log,next$/],
  ['the folder', /coppice-\w+$/],
])('the harness fails without the sync of %s', (_, file) => {
  const skips = (call: string, path: string) => call === 'sync' && file.test(path);
  expect(() => {
    for (let seed = 1; seed <= 30; seed++)
      interleave(briefWorkload, { seed, writers: 1, share: 1, deaths: 0, skips });
  }).toThrow(/crash point/);
});
