import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

/** Runs an example on the built packages. */
function run(name: string, ...args: string[]): { status: number | null; lines: string[] } {
  const path = fileURLToPath(new URL(`../examples/${name}`, import.meta.url));
  const { status, stdout, stderr } = spawnSync(process.execPath, [path, ...args], {
    encoding: 'utf8',
  });
  return { status, lines: (stdout + stderr).trim().split('\n') };
}

test('the booking example refuses an overlap and lists the free slots', () => {
  expect(run('bookings.js')).toEqual({
    status: 0,
    lines: [
      'Choir has the hall 09:00-10:30.',
      'Chess club has the hall 10:30-12:00.',
      'Yoga has the studio 10:00-11:00.',
      'Orchestra cannot have the hall 11:30-14:00: Chess club has it 10:30-12:00.',
      'Chess club cancels.',
      'Orchestra has the hall 11:30-14:00.',
      'The hall is free 08:00-09:00, 10:30-11:30, 14:00-18:00.',
      'The studio is free 08:00-10:00, 11:00-18:00.',
    ],
  });
});

test('the IP example finds the first and last address of real ranges', () => {
  const path = createRequire(import.meta.url).resolve(
    '@ip-location-db/geo-whois-asn-country/geo-whois-asn-country-ipv4.csv',
  );
  const blocks = readFileSync(path, 'utf8').trim().split('\n');
  const chosen = blocks.filter((_, at) => at % 20_000 === 0).map((line) => line.split(','));
  const addresses = chosen.flatMap(([first, last]) => [first, last]);

  expect(run('ip-lookup.js', ...addresses, '0.0.0.1')).toEqual({
    status: 0,
    lines: [
      expect.stringContaining(`Indexed ${blocks.length.toLocaleString('en')} ranges`),
      ...chosen.flatMap(([first, last, country]) =>
        [first, last].map((address) => `${address}: ${country} (${first} to ${last})`),
      ),
      '0.0.0.1: in no country',
    ],
  });
});

test('the IP example refuses what is not an address', () => {
  expect(run('ip-lookup.js', '8.8.8')).toEqual({
    status: 1,
    lines: [expect.stringContaining('"8.8.8" is not an IPv4 address')],
  });
});

test('the plugin declared in .dat files orders versions, and shows in a sound catalog', () => {
  expect(run('dat-plugin/index.js')).toEqual({
    status: 0,
    lines: [
      'After 1.9.5: birch 1.10.2, cedar 2.0.0',
      ...['<', '<=', '=', '>=', '>'].map(
        (name, at) => `Strategy ${at + 1} of version_ops is ${name}`,
      ),
      'Faults in the catalog: 0',
    ],
  });
});

test('the reverse geocoder finds a country within another, and the land nearest to the sea', () => {
  expect(run('reverse-geocoder.js', '27.48,-29.31', '-30,30').lines.slice(1)).toEqual([
    expect.stringMatching(/^27.48,-29.31: in Lesotho, \d km from Maseru$/),
    expect.stringMatching(/^-30,30: at sea, 8\d\d km from Portugal$/),
  ]);
});
