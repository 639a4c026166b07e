/** What a column holds, as far as its name tells. */
export type Role = 'identifier' | 'time' | 'measure';

const anyOf = (words: string): RegExp => new RegExp(`^(?:${words.trim().replace(/\s+/g, '|')})$`);

const IDENTIFIER = anyOf(`
  ids? identifier [fgopu]id (?:object|geo|user|item)id \\w*codes? codigo código key ref reference
  sku isbn ean upc gtin iban zip plz fips \\w*phone tel fax serial version release revision
  section chapter clause paragraph \\w*nummer`);
/** Only after another word: `order_no` is an identifier, but `no` may be a gas. */
const NUMBERED = anyOf('no nr num number');
const TIME = anyOf(
  '\\w*date date(?:time)? day dob birthday dt \\w*datum dato fecha time timestamp',
);
/** Only as the last word: `valid_from` is a time, but `from_stop` is not. */
const MOMENT = anyOf(`
  at on from to until since start end when due born created updated modified opened closed
  expires expiry deadline arrival departure checkin checkout seen visited
  posted published issued received sent shipped delivered ordered booked hired joined founded`);
const MEASURE = anyOf(`
  amount price cost total sum balance fee tax salary income revenue profit sales value qty quantity
  count population rate ratio percent percentage pct score rating average avg mean median min max
  reading measure measurement weight mass height width length depth size area volume distance
  duration age speed temp temperature pressure humidity rainfall elevation altitude magnitude
  latitude longitude lat lon lng x y z kg mg km cm mm ml kwh usd eur gbp`);

/** Goes by the name as the file spells it, where the capital of `stopId` still starts a word. */
export function roleOf(name: string): Role | undefined {
  const spaced = name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ').toLowerCase();
  const words: string[] = spaced.match(/\p{L}+/gu) ?? [];
  const last = words.at(-1) ?? '';
  if (IDENTIFIER.test(last) || (words.length > 1 && NUMBERED.test(last))) return 'identifier';
  if (words.some((word) => TIME.test(word)) || MOMENT.test(last)) return 'time';
  if (words.some((word) => MEASURE.test(word))) return 'measure';
  return /^(id|code?|codigo|código)$/.test(words[0] ?? '') ? 'identifier' : undefined;
}
