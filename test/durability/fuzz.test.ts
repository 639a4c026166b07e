import { runInNewContext } from 'node:vm';
import { ByteReader, ByteWriter, isCoppiceError, open, type Type } from '@coppice/core';
import { PAGE_SIZE } from '@coppice/core/am';
import { FaultyDisk } from '@coppice/testkit';
import { expect, test } from 'vitest';
import { checksum } from '../../packages/core/src/storage/checksum';
import { Frame } from '../../packages/core/src/storage/layout';
import { everyType, textsOf } from './support/every-type';
import { at } from './support/history';
import { Random } from './support/random';
import { seed } from './support/seed';
import { forged, framesOf, questions, specimen, type Files } from './support/specimen';
import { plugins } from './support/workloads';

const factor = Number(process.env.FUZZ_FACTOR ?? 1);
const PIECES = [
  ...'()[]{}<>,;"\'\\ .:+-eE019xT/\n\0é\ud800',
  '😀',
  'NaN',
  'Infinity',
  'NULL',
  '1e999',
  '9'.repeat(25),
  ' BC',
  '__proto__',
];

/** The result, or `undefined` for a CoppiceError. Any other error fails. */
function orRefusal<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!isCoppiceError(error)) throw error;
    return undefined;
  }
}

/** Turns a hang into a failure. */
function withinCap(work: () => void): void {
  runInNewContext('work()', { work }, { timeout: 30_000 });
}

function mutated(text: string, random: Random): string {
  for (let edits = 1 + random.below(3); edits > 0; edits--) {
    const start = random.below(text.length + 1);
    const piece = random.pick([
      '',
      random.pick(PIECES),
      random.pick(PIECES),
      text.slice(random.below(text.length), start),
    ]);
    text = text.slice(0, start) + piece + text.slice(start + random.below(3));
  }
  return text;
}

function verifyLiteral(type: Type, text: string): boolean {
  const value = orRefusal(() => type.parse(text));
  if (value === undefined) return false;
  const out = new ByteWriter();
  type.encode(value, out);
  const stored = type.decode(new ByteReader(out.toBytes()), out.length);
  const written = type.format(value);
  expect([type.format(stored), type.format(type.parse(written))]).toEqual([written, written]);
  return true;
}

const types = everyType().map((type) => [type.name, type] as const);

test.each(types)('a mutated %s literal round-trips or is refused', (_, type) => {
  const random = new Random(seed);
  const texts = textsOf(type, seed, 20);
  expect(texts.filter((text) => verifyLiteral(type, text))).not.toEqual([]);
  for (let run = 0; run < 200 * factor; run++) {
    const text = mutated(random.pick(texts), random);
    at(`seed ${seed}, ${JSON.stringify(text)}`, () => verifyLiteral(type, text));
  }
  // In quadratic time, these would take minutes.
  for (let run = 0; run < factor; run++) {
    const text = random.pick(texts);
    const cut = random.below(text.length + 1);
    for (const piece of [' ', '0', text.slice(cut, cut + 1 + random.below(4))]) {
      withinCap(() =>
        orRefusal(() => type.parse(`${text.slice(0, cut)}${piece.repeat(200_000)}!`)),
      );
    }
  }
});

const { closed, killed } = specimen();

/** Reads all of a database. With a right checksum over wrong bytes, its answers may be anything. */
function exercise(place: string, files: Files): void {
  at(`seed ${seed}, ${place}`, () =>
    withinCap(() => {
      const db = orRefusal(() => open(new FaultyDisk(files), { plugins }));
      for (const ask of db ? [...questions, () => db.check()] : []) orRefusal(() => ask(db!));
    }),
  );
}

test('a mutated page with a right checksum is read or refused', () => {
  const random = new Random(seed);
  for (let run = 0; run < 150 * factor; run++) {
    const number = 1 + random.below(closed.main.length / PAGE_SIZE - 1);
    const offset = 16 + random.below(random.pick([16, 64, PAGE_SIZE - 16]));
    const place = random.below(4) === 0 ? PAGE_SIZE + 15 - offset : offset;
    const main = forged(closed.main, number, ({ bytes }) => (bytes[place] = random.below(256)));
    exercise(`page ${number}, byte ${place}`, { main });
  }
});

test('a mutated commit with a right checksum is redone or refused', () => {
  const random = new Random(seed);
  const commits = framesOf(killed.log).filter(({ kind }) => kind === 1);
  for (let run = 0; run < 80 * factor; run++) {
    const { start, end } = random.pick(commits);
    const log = killed.log.slice();
    const place = start + Frame.size + random.below(Math.min(end - start - Frame.size, 400));
    log[place] = random.below(256);
    const words = new Uint32Array(log.buffer, start, (end - start) / 4);
    words[1] = checksum(words, Frame.size / 4, words.length);
    words[0] = checksum(words, 1, Frame.size / 4, start / 8);
    exercise(`byte ${place} of the log`, { ...killed, log });
  }
});
