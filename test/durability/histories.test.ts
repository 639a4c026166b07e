import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { bundle } from './support/bundle.js';
import { bundleMutant } from './support/other-builds';
import { CASTS, playHistory } from './support/process-history';
import { seed } from './support/seed';

const folder = fs.mkdtempSync(join(tmpdir(), 'coppice-'));
const actor = bundle('actor.ts', join(folder, 'actor.mjs'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

test.each(Object.entries(CASTS))(
  'processes that are killed at random agree with serial commits: %s',
  async (_, cast) => {
    const { commits, reads } = await playHistory(actor, cast, seed, 50);
    expect(commits).toBeGreaterThanOrEqual(50);
    expect(reads).toBeGreaterThan(10);
  },
);

test.each([
  {
    protection: 'looking for an image after a page is read',
    file: 'follower.ts',
    from: 'if (!this.hasTurn) this.scan();',
    to: '',
  },
  {
    protection: 'keeping the logs of pinned epochs',
    file: 'page-file.ts',
    from: 'sharing.isPinned(ended.epoch)',
    to: 'false',
  },
])('the harness fails without $protection', async (mutation) => {
  const mutant = await bundleMutant('actor.ts', join(folder, 'mutant.mjs'), mutation);
  const playUntilCaught = async () => {
    for (let attempt = 0; attempt < 10; attempt++)
      await playHistory(mutant, CASTS['one writer that is restarted'], seed + attempt, 100);
  };
  await expect(playUntilCaught()).rejects.toThrow(/^reader p|is not the state of commit/);
});
