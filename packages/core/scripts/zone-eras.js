// Writes src/library/datetime/zone-eras.ts from IANA's time zone database, as `zic` compiles it:
//   node scripts/zone-eras.js /usr/share/zoneinfo
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import process from 'node:process';
import { URL } from 'node:url';

const HEADER_BYTES = 44;
const TYPE_BYTES = 6;

const folder = process.argv[2];
const source = readFileSync(join(folder, 'tzdata.zi'), 'utf8');
const names = Array.from(source.matchAll(/^(?:Z|L \S+) (\S+)/gm), ([, name]) => name).sort();

/** The changes in a TZif file (RFC 8536), the first of them at the beginning of time. */
function changesOf(file) {
  const countsAt = (start) =>
    [0, 1, 2, 3, 4, 5].map((at) => file.readUInt32BE(start + 20 + at * 4));
  const [ut, standard, leaps, oldTimes, oldTypes, oldLetters] = countsAt(0);
  const start =
    HEADER_BYTES + oldTimes * 5 + oldTypes * TYPE_BYTES + oldLetters + leaps * 8 + standard + ut;
  const [, , , times, types] = countsAt(start);
  const timesAt = start + HEADER_BYTES;
  const typesAt = timesAt + times * 9;
  const change = (since, type) => {
    const nameAt = typesAt + types * TYPE_BYTES + file[typesAt + type * TYPE_BYTES + 5];
    const name = file.toString('latin1', nameAt, file.indexOf(0, nameAt));
    const offset = file.readInt32BE(typesAt + type * TYPE_BYTES);
    return { since, offset, name: /^[A-Z]|^-00$/.test(name) ? name : '' };
  };
  const later = Array.from({ length: times }, (_, at) =>
    change(Number(file.readBigInt64BE(timesAt + at * 8)), file[timesAt + times * 8 + at]),
  );
  return [change(-Infinity, 0), ...later];
}

/** The changes that give an offset another name, or a name another offset. */
function erasOf(changes) {
  const [nameOf, offsetOf, eras] = [new Map(), new Map(), []];
  for (const { since, offset, name } of changes.filter((each) => each.name !== 'LMT')) {
    const isKnown = (nameOf.get(offset) ?? '') === name && (!name || offsetOf.get(name) === offset);
    const isFirst = !nameOf.has(offset) && !(name && offsetOf.has(name));
    if (!isKnown) eras.push(`${name},${offset}${isFirst ? '' : `,${since}`}`);
    nameOf.set(offset, name);
    offsetOf.set(name, offset);
  }
  return eras.join(' ');
}

const zonesByEras = new Map();
for (const name of names) {
  const eras = erasOf(changesOf(readFileSync(join(folder, name))));
  if (eras) zonesByEras.set(eras, [...(zonesByEras.get(eras) ?? []), name.toLowerCase()]);
}
const lines = Array.from(zonesByEras, ([eras, zones]) => ` ${zones.join(' ')} : ${eras}`);
writeFileSync(
  new URL('../src/library/datetime/zone-eras.ts', import.meta.url),
  `// Made by scripts/zone-eras.js from IANA's time zone database ${/version (\w+)/.exec(source)[1]}, which is in the public domain.

/**
 * The abbreviations that zones have used, which \`Intl\` does not know. Each line has some zones and
 * their eras: a name, its seconds east of UTC and, if either meant something else before, the
 * second since 1970 at which that changed. An era without a name goes by its offset.
 */
export const ZONE_ERAS: string = \`
${lines.join('\n')}
\`;
`,
);
