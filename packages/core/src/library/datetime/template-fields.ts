// Reading the fields of a text that follows a template, for `to_date` and `to_timestamp`.
import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { Settings } from '../../contracts/types/settings';
import { MONTH_NAMES, WEEKDAY_NAMES } from './calendar';
import { fieldOutOfRange } from './errors';
import { ROMAN_MONTHS, parseTemplate, type Literal, type Pattern } from './template';
import { findAbbreviation, type TimeZone } from './time-zone';

type Counted =
  | 'century'
  | 'year'
  | 'month'
  | 'day'
  | 'dayOfYear'
  | 'week'
  | 'weekOfMonth'
  | 'weekday'
  | 'julian'
  | 'quarter'
  | 'hour'
  | 'minute'
  | 'second'
  | 'secondOfDay'
  | 'millisecond'
  | 'microsecond'
  | 'isBeforeChrist'
  | 'isAfternoon'
  | 'zoneHour'
  | 'zoneMinute';

/** What a text says. A count of 0 is as good as none. */
export interface TemplateFields extends Partial<Record<Counted, number>> {
  /** Whether weeks and days of the year are ISO 8601's. */
  isIso?: boolean;
  isTwelveHour?: boolean;
  /** Whether the year's pattern leaves room for a century. */
  isShortYear?: boolean;
  /** The digits to round a second to. */
  precision?: number;
  zoneSign?: number;
  zone?: TimeZone;
}

/** The patterns that read one number: its field, and its usual digits. */
const NUMBERS: Readonly<Record<string, readonly [Counted, number] | undefined>> = {
  CC: ['century', 2],
  MM: ['month', 2],
  DD: ['day', 2],
  DDD: ['dayOfYear', 3],
  IDDD: ['dayOfYear', 3],
  WW: ['week', 2],
  IW: ['week', 2],
  W: ['weekOfMonth', 1],
  D: ['weekday', 1],
  ID: ['weekday', 1],
  J: ['julian', 1],
  Q: ['quarter', 1],
  HH: ['hour', 2],
  HH12: ['hour', 2],
  HH24: ['hour', 2],
  MI: ['minute', 2],
  SS: ['second', 2],
  SSSS: ['secondOfDay', 4],
  SSSSS: ['secondOfDay', 5],
  TZM: ['zoneMinute', 2],
};

const WORDS = /^([ABP]\.?[CDM]\.?|DAY|DY|MON|MONTH|RM|FX|OF|TZH?)$/;
const ISO = /^I/;
const GREGORIAN = /^(D|DD|DDD|MM|MON|MONTH|RM|W|WW|Y.*)$/;
const SEPARATOR = /^[ \t-\r!-/:-@[-`{-~]/;
const LONGEST_ABBREVIATION = 10;

/** Reads a text by a template. Outside `FX`, spaces and separators need not match it exactly. */
export class TemplateReader {
  private readonly fields: TemplateFields = {};
  private at = 0;
  private isExact = false;
  /** How many more characters were skipped since the last field than the template has there. */
  private surplus = 0;
  private next: Pattern | Literal | undefined;

  constructor(
    private readonly text: string,
    private readonly settings: Settings,
  ) {}

  read(template: string): TemplateFields {
    const pieces = parseTemplate(template);
    for (const [position, piece] of pieces.entries()) {
      if (this.at >= this.text.length) break;
      this.next = pieces[position + 1];
      const isLoose = !this.isExact && !('name' in piece && piece.name === 'FX');
      if (isLoose && ('name' in piece || position === 0)) this.surplus += this.skipSpaces();
      if ('name' in piece) {
        this.readPattern(piece);
        if (!this.isExact) this.surplus = this.skipSpaces();
      } else this.skipLiteral(piece);
    }
    return this.fields;
  }

  private skipLiteral({ character, isQuoted }: Literal): void {
    if (this.isExact) this.take(/./suy);
    else if (!isQuoted && SEPARATOR.test(character)) {
      if (SEPARATOR.test(this.text.charAt(this.at))) this.at++;
      else this.surplus--;
    } else if (this.surplus > 0) this.surplus--;
    else this.take(/./suy);
  }

  private readPattern(pattern: Pattern): void {
    const { fields } = this;
    const { name } = pattern;
    if (ISO.test(name) || GREGORIAN.test(name)) {
      if ((fields.isIso ??= ISO.test(name)) !== ISO.test(name))
        throw invalid('a template cannot mix Gregorian and ISO week date patterns');
    }
    if (WORDS.test(name)) return this.readWord(pattern);

    const [field, width] = NUMBERS[name] ?? [];
    if (field && width) {
      const [value] = this.readNumber(pattern, width);
      if (field !== 'quarter') this.set(field, value, pattern);
      if (name === 'ID') fields.weekday = value >= 7 ? 1 : value + 1;
      if (name === 'HH' || name === 'HH12') fields.isTwelveHour = true;
      if (name === 'TZM') fields.zoneSign ??= 1;
    } else if (/^[IY]/.test(name)) this.readYear(pattern);
    else this.readFraction(pattern);
    if (pattern.ordinal && name !== 'TZM') this.take(/.{0,2}/suy);
  }

  private readYear(pattern: Pattern): void {
    const width = Math.min(pattern.name.length, 4);
    this.fields.isShortYear = width <= 2;
    if (pattern.name === 'Y,YYY') {
      const [thousands, rest] = (
        this.take(/\s*[+-]?\d+,\s*(?:[+-]\d\d?|\d{1,3})/y) ?? this.fail(pattern)
      ).split(',');
      return this.set('year', Number(thousands) * 1000 + Number(rest), pattern);
    }
    const [year, length] = this.readNumber(pattern, width);
    this.set('year', year, pattern);
    // A year of fewer than four digits is the nearest to 2020 that ends in them.
    if (width === 4 || length >= 4) return;
    this.fields.year = year + (year < 70 ? 2000 : year < 100 ? 1900 : year < 520 ? 2000 : 1000);
  }

  private readFraction(pattern: Pattern): void {
    const precision = Number(pattern.name[2]) || undefined;
    const [field, digits] =
      pattern.name === 'MS' ? (['millisecond', 3] as const) : (['microsecond', 6] as const);
    const [value, length] = this.readNumber(pattern, precision ?? digits);
    this.set(field, value, pattern);
    this.fields[field] = value * 10 ** Math.max(digits - length, 0);
    if (precision) this.fields.precision = precision;
  }

  private readWord(pattern: Pattern): void {
    const { name } = pattern;
    const choose = (words: readonly string[]): number => {
      const rest = this.text.slice(this.at).toUpperCase();
      const [word] = words
        .filter((each) => rest.startsWith(each.toUpperCase()))
        .sort((a, b) => b.length - a.length);
      this.at += (word ?? this.fail(pattern)).length;
      return words.indexOf(word);
    };
    const spelled = (words: readonly string[]): string[] =>
      words.map((word) => (name.includes('.') ? word.replace(/./g, '$&.') : word));
    const cut = (words: readonly string[]): string[] =>
      words.map((word) => (name === 'MON' || name === 'DY' ? word.slice(0, 3) : word));

    if (name === 'FX') this.isExact = true;
    else if (name === 'RM') this.set('month', choose(ROMAN_MONTHS) + 1, pattern);
    else if (name.startsWith('MON')) this.set('month', choose(cut(MONTH_NAMES)) + 1, pattern);
    else if (name.startsWith('D')) this.fields.weekday = choose(cut(WEEKDAY_NAMES)) + 1;
    else if (/^(OF|TZ)/.test(name)) this.readZone(pattern);
    else if (name.includes('M')) {
      this.set('isAfternoon', choose(spelled(['AM', 'PM'])), pattern);
      this.fields.isTwelveHour = true;
    } else this.set('isBeforeChrist', choose(spelled(['AD', 'BC'])), pattern);
  }

  private readZone(pattern: Pattern): void {
    const { fields, text } = this;
    const [letters] = /^[a-z]*/i.exec(
      text.slice(this.at, this.at + LONGEST_ABBREVIATION),
    ) as string[];
    if (pattern.name === 'TZ' && letters !== '') {
      for (let length = letters.length; length > 0; length--) {
        fields.zone = findAbbreviation(letters.slice(0, length).toLowerCase(), this.settings);
        if (!fields.zone) continue;
        this.at += length;
        fields.zoneSign = undefined;
        return;
      }
      this.fail(pattern);
    }
    // A minus sign may have been skipped as a separator that the template does not have.
    const sign = this.take(/[-+ ]/y) ?? (this.surplus > 0 ? text[this.at - 1] : '+');
    fields.zoneSign = sign === '-' ? -1 : 1;
    this.set('zoneHour', this.readNumber(pattern, 2)[0], pattern);
    if (pattern.name !== 'TZH' && this.take(/:/y))
      this.set('zoneMinute', this.readNumber(pattern, 2)[0], pattern);
  }

  /** A number, and how many characters it took. It has a fixed width only if digits follow it. */
  private readNumber(pattern: Pattern, width: number): [value: number, length: number] {
    const { next, at: start } = this;
    const touchesNext =
      next && ('name' in next ? !WORDS.test(next.name) : /\d/.test(next.character));
    this.skipSpaces();
    const digits = /[+-]?\d+/y;
    digits.lastIndex = this.at;
    let [written] = digits.exec(this.text) ?? this.fail(pattern);
    if (touchesNext && pattern.prefix !== 'FM' && !pattern.ordinal) {
      written = written.slice(0, width);
      if (written.length < width || !/\d/.test(written)) this.fail(pattern);
    }
    this.at += written.length;
    return [Number(written), this.at - start];
  }

  private set(field: Counted, value: number, { written }: Pattern): void {
    if (value !== (value | 0)) throw fieldOutOfRange(this.text);
    if ((this.fields[field] || value) !== value)
      throw invalid(`the value for ${show(written)} contradicts an earlier one`);
    this.fields[field] = value;
  }

  private skipSpaces(): number {
    return this.take(/[ \t-\r]+/y)?.length ?? 0;
  }

  private take(shape: RegExp): string | undefined {
    shape.lastIndex = this.at;
    const found = shape.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private fail({ written }: Pattern): never {
    throw invalid(`invalid value ${show(this.text.slice(this.at))} for ${show(written)}`);
  }
}

/** Error 22007. */
export function invalid(message: string): CoppiceError {
  return new CoppiceError(SqlState.invalidDatetimeFormat, message);
}
