import type { Plugin } from '../../contracts/plugin/plugin';
import type { Collation } from '../../contracts/types/collation';
import { compareText, hashText } from './text';

/** The blocks whose order a fingerprint samples: first and last character, and the stride. */
const SAMPLED_BLOCKS = [
  [0x20, 0x24f, 1],
  [0x370, 0x52f, 3],
  [0x530, 0x33ff, 41],
  [0x3400, 0xd7a3, 307],
  [0x1f300, 0x1faff, 37],
];

/** Words that languages order by rules of their own. */
const SAMPLED_WORDS =
  'aa ae ch cs cz dz dž ij ll lj ng nj oe rr ss sz th ue a2 a10 a-b ab coté côte';

/**
 * Collations by language, through `Intl.Collator`: `en-US`, `en_US.utf8`, `de-x-icu`,
 * `de-u-co-phonebk`, and `unicode` or `und-x-icu` for no language in particular.
 */
export const collations: Plugin = { name: 'collations', collations: findCollation };

function findCollation(name: string): Collation | undefined {
  const collator = collatorFor(name);
  if (!collator) return undefined;
  const compareWords = collator.compare;
  const compare = (a: string, b: string): number => compareWords(a, b) || compareText(a, b);
  let fingerprint: string | undefined;
  const [language] = name.toLowerCase().split(/[-_.]/);
  return {
    name,
    compare,
    language: /^(unicode|und)$/.test(language) ? undefined : language,
    fingerprint: () => (fingerprint ??= fingerprintOf(compare)),
  };
}

function collatorFor(name: string): Intl.Collator | undefined {
  // `Intl` would answer `und`, or a language that it lacks, with the machine's own language.
  // English has no rules beyond the root order, so it stands in for `und`.
  const tag = name
    .replace(/(-x-icu|\.utf-?8)$/i, '')
    .replaceAll('_', '-')
    .replace(/^(unicode$|und\b)/, 'en');
  try {
    return Intl.Collator.supportedLocalesOf(tag).length > 0 ? new Intl.Collator(tag) : undefined;
  } catch {
    return undefined;
  }
}

function fingerprintOf(compare: Collation['compare']): string {
  const sample = SAMPLED_WORDS.split(' ');
  for (const [first, last, stride] of SAMPLED_BLOCKS) {
    for (let code = first; code <= last; code += stride) sample.push(String.fromCodePoint(code));
  }
  return (hashText(sample.sort(compare).join('\n')) >>> 0).toString(16);
}
