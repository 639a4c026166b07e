// Draws the ratios of a run: `node bench/chart.js results.json > docs/performance.svg`.
import { readFileSync } from 'node:fs';

const GROUPS = [
  ['Window, 1 hit', /^window of 1, (gist|spgist),/],
  ['Window, 100 hits', /^window of 100, (gist|spgist),/],
  ['Window, 10,000 hits', /^window of 10000, (gist|spgist),/],
  ['Nearest 1, 10, 100', /^nearest \d+, (gist|spgist), \w+$/],
  ['Nearest on Earth', /as lnglat$/],
  ['Searches after changes', /^after changes/],
  ['createIndex', /^createIndex/],
  ['Load, index and commit', /^load/],
  ['Single writes, beside rbush', /^single.*rbush/],
  ['Single writes, beside SQLite', /^single.*SQLite/],
  ['Durable commit', /durable/],
  ['Whole rows', /whole rows/],
  ['Ranges', /^ranges/],
  ['Bookings', /bookings/],
  ['Words', /^(prefix|key lookup)/],
  ['Start a process', /^start/],
];
const [LEFT, WIDTH, TOP, ROW] = [210, 520, 44, 24];
const TICKS = [0.0625, 0.125, 0.25, 0.5, 1, 2, 4, 8];

const { results } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const bottom = TOP + GROUPS.length * ROW;
const xOf = (ratio) =>
  (LEFT + (WIDTH * Math.log2(ratio / TICKS[0])) / (TICKS.length - 1)).toFixed(1);

const grid = TICKS.map(
  (tick) =>
    `<path d="M${xOf(tick)} ${TOP - 8}V${bottom}" stroke="${tick === 1 ? '#333' : '#ddd'}"/>` +
    `<text x="${xOf(tick)}" y="${bottom + 16}" text-anchor="middle">${tick < 1 ? `1/${1 / tick}` : tick}</text>`,
);
const rows = GROUPS.map(([label, pattern], at) => {
  const y = TOP + (at + 0.5) * ROW;
  const dots = results
    .filter(({ name }) => pattern.test(name))
    .map(
      ({ ratio }) =>
        `<circle cx="${xOf(ratio)}" cy="${y}" r="4" fill="${ratio <= 1 ? '#1b7f4b' : '#c2571a'}" opacity=".6"/>`,
    );
  return `<text x="${LEFT - 14}" y="${y + 4}" text-anchor="end">${label}</text>${dots.join('')}`;
});

console.log(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${LEFT + WIDTH + 30} ${bottom + 28}" font-family="sans-serif" font-size="13" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
<text x="${LEFT}" y="22" font-weight="bold">Coppice's time over the peer's: left of 1 is faster</text>
${[...grid, ...rows].join('\n')}
</svg>`);
