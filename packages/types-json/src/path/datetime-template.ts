// Reading a date or a time by a template, as strictly as the SQL standard asks: unlike
// `to_timestamp`, every separator must match, and nothing may be left over.
import { CoppiceError, SqlState } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { date, timestamptz } from '@coppice/core/datetime';
import { SECOND, type Datetime } from './datetime';
import { failingSoftly, PathFailure, PathState, unlessFailing } from './failure';

const FIELD =
  /^(?:Y{1,4}|MONTH|MON|MM|DD(?!D)|HH24|HH12|HH|MI|SS(?!SS)|MS|US|FF[1-6]|[AP]M|TZ[HM]?|OF)$/i;
const PIECES =
  /"(?:\\.|[^"])*"|Y{1,4}|MONTH|MON|MM|DDD?|HH24|HH12|HH|MI|S{4,5}|SS|MS|US|FF[1-6]|[AP]M|TZ[HM]?|OF|[^]/gi;
/** How the fields start that PostgreSQL has and this lacks. */
const LACKING = /^(?:A\.?D|B\.?C|[AP]\.M|CC|D|F[MX]|I|J|Q|RM|SSSS|TM|W)/i;
const MONTHS =
  'january february march april may june july august september october november december';

/** What `.datetime()` tries when it has no template. */
const ISO_TEMPLATES = /* @__PURE__ */ ['', 'YYYY-MM-DD ', 'YYYY-MM-DD"T"'].flatMap((day) =>
  ['.USTZ', 'TZ', '.US', ''].map((end) => `${day}HH24:MI:SS${end}`),
);

/** Reads a date or a time in ISO 8601. */
export function readIsoDatetime(text: string, method: string): Datetime {
  for (const template of ['YYYY-MM-DD', ...ISO_TEMPLATES]) {
    const value = unlessFailing(() => readDatetime(text, template));
    if (value) return value;
  }
  throw new PathFailure(
    PathState.invalidDatetime,
    `.${method}() does not know the format of ${show(text)}`,
  );
}

/** Reads a date or a time, whose kind follows from the template's fields. */
export function readDatetime(text: string, template: string): Datetime {
  const reader = new FieldReader(text, template);
  const pieces = piecesOf(template);
  pieces.forEach((piece, at) => {
    if (FIELD.test(piece)) reader.field(piece.toUpperCase(), FIELD.test(pieces[at + 1] ?? ''));
    else reader.literal(piece.length > 1 ? piece.slice(1, -1).replace(/\\(.)/g, '$1') : piece);
  });
  return reader.finish();
}

function piecesOf(template: string): string[] {
  return Array.from(template.matchAll(PIECES), ({ 0: piece, index }) => {
    if (FIELD.test(piece) || /^(".*"|[-./,':; ])$/s.test(piece)) return piece;
    const rest = template.slice(index);
    throw LACKING.test(rest)
      ? new CoppiceError(
          SqlState.featureNotSupported,
          `the template field at ${show(rest)} is not supported`,
        )
      : new CoppiceError(
          SqlState.invalidDatetimeFormat,
          `invalid separator in a template: ${show(piece)}`,
        );
  });
}

type Field =
  | 'year'
  | 'month'
  | 'day'
  | 'hour'
  | 'hour12'
  | 'noon'
  | 'minute'
  | 'second'
  | 'micro'
  | 'sign'
  | 'zoneHour'
  | 'zoneMinute';

const TWO_DIGITS: Readonly<Record<string, Field | undefined>> = {
  MM: 'month',
  DD: 'day',
  HH24: 'hour',
  HH12: 'hour12',
  HH: 'hour12',
  MI: 'minute',
  SS: 'second',
  TZM: 'zoneMinute',
};

class FieldReader {
  private readonly fields: Partial<Record<Field, number>> = {};
  private rest: string;

  constructor(
    private readonly text: string,
    private readonly template: string,
  ) {
    this.rest = text;
  }

  literal(expected: string): void {
    if (!this.rest.startsWith(expected)) throw this.mismatch();
    this.rest = this.rest.slice(expected.length);
  }

  /** A number that another field follows at once has a fixed width; any other has all its digits. */
  field(name: string, isFixed: boolean): void {
    const digits = (width: number): string =>
      this.take(
        isFixed && name !== 'SS' && name !== 'US' ? new RegExp(`^\\s*\\d{${width}}`) : /^\s*\+?\d+/,
      ).trim();
    const plain = TWO_DIGITS[name];
    if (plain)
      this.set(plain, Number(name === 'SS' && isFixed ? this.take(/^\s*\d\d?/) : digits(2)));
    else if (name[0] === 'Y') this.set('year', fullYear(digits(name.length), name.length));
    else if (name.startsWith('MON'))
      this.set('month', this.monthName(name === 'MON' ? 3 : undefined));
    else if (name === 'AM' || name === 'PM')
      this.set('noon', /p/i.test(this.take(/^[ap]m/i)) ? 12 : 0);
    else if (/^(MS|US|FF)/.test(name)) {
      const fraction = Number(`0.${digits(name === 'MS' ? 3 : Number(name[2]))}`);
      const scale = 10 ** (Number(name[2]) || 6);
      this.set('micro', Math.round(fraction * scale) * (SECOND / scale));
    } else this.zone(name);
  }

  finish(): Datetime {
    if (this.rest.trim() !== '') throw this.mismatch();
    const { fields } = this;
    const has = (...names: Field[]): boolean => names.some((name) => name in fields);
    const {
      year = 1,
      month = 1,
      day = 1,
      hour12,
      noon = 0,
      minute = 0,
      second = 0,
      micro = 0,
    } = fields;
    const { sign = 1, zoneHour = 0, zoneMinute = 0 } = fields;
    const isDated = has('year', 'month', 'day');
    const isTimed = has('hour', 'hour12', 'noon', 'minute', 'second', 'micro');
    const zone = has('zoneHour', 'zoneMinute') ? '_tz' : '';
    if (!isTimed && (zone || !isDated)) throw this.mismatch('needs a time in the template');
    if (hour12 !== undefined && (hour12 < 1 || hour12 > 12)) throw this.mismatch();
    if (isDated && !has('year'))
      throw new CoppiceError(
        SqlState.featureNotSupported,
        'a template with a date but no year is not supported',
      );

    const hour = fields.hour ?? ((hour12 ?? 0) % 12) + noon;
    if (hour > 23 || minute > 59 || second > 59 || micro >= SECOND)
      throw new PathFailure(
        SqlState.datetimeOverflow,
        `a field is out of range in ${show(this.text)}`,
      );
    if (zoneHour > 15 || zoneMinute > 59)
      throw new PathFailure(
        SqlState.invalidTimeZoneOffset,
        `the zone is out of range in ${show(this.text)}`,
      );
    const written = `${String(year).padStart(4, '0')}-${month}-${day}`;
    return {
      kind: isTimed ? `${isDated ? 'timestamp' : 'time'}${zone}` : 'date',
      days: isDated
        ? failingSoftly(() => date.parse(written), SqlState.datetimeOverflow).epochDays
        : 0,
      time: ((hour * 60 + minute) * 60 + second) * SECOND + micro,
      offset: sign * (zoneHour * 60 + zoneMinute) * 60,
    };
  }

  private monthName(length: number | undefined): number {
    const names = MONTHS.split(' ').map((month) => month.slice(0, length));
    return names.indexOf(this.take(new RegExp(`^(${names.join('|')})`, 'i')).toLowerCase()) + 1;
  }

  private zone(name: string): void {
    if (name === 'TZ' && /^[a-z]/i.test(this.rest)) {
      const midnight = `1970-01-01 00:00 ${this.take(/^[a-z]+/i)}`;
      const east = -failingSoftly(() => timestamptz.parse(midnight)).epochSeconds / 60;
      this.set('sign', east < 0 ? -1 : 1);
      this.set('zoneHour', Math.floor(Math.abs(east) / 60));
      return this.set('zoneMinute', Math.abs(east) % 60);
    }
    this.set('sign', this.take(/^( \+|[+ -])?/).includes('-') ? -1 : 1);
    this.set('zoneHour', Number(this.take(/^\d\d?/)));
    if (name !== 'TZH' && this.rest[0] === ':')
      this.set('zoneMinute', Number(this.take(/^:\d\d?/).slice(1)));
  }

  private take(pattern: RegExp): string {
    const found = pattern.exec(this.rest)?.[0];
    if (found === undefined) throw this.mismatch();
    this.rest = this.rest.slice(found.length);
    return found;
  }

  private set(field: Field, value: number): void {
    if ((this.fields[field] ??= value) !== value) throw this.mismatch();
  }

  private mismatch(problem = 'does not fit the template'): PathFailure {
    const message = `${show(this.text)} ${problem} ${show(this.template)}`;
    return new PathFailure(SqlState.invalidDatetimeFormat, message);
  }
}

/** Under a short field, a short year is the one nearest to 2020. */
function fullYear(digits: string, width: number): number {
  const year = Number(digits);
  if (width === 4 || digits.length >= 4) return year;
  return year + (year < 70 ? 2000 : year < 100 ? 1900 : year < 520 ? 2000 : 1000);
}
