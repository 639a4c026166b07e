import { show } from '@coppice/core';
import { Failure } from '../../terminal/errors';
import { warn } from '../../terminal/output';
import { placeOf } from '../read/records';
import { LOCAL_TIME, ZONED_TIME } from './dates';
import type { FieldProfile, Tally } from './profile';
import type { Spelling } from './spelling';

export interface SpellingFlags {
  readonly decimal?: string;
  readonly dateOrder?: string;
  readonly timeZone?: string;
}

/** A field of the file, under its column's name. */
export interface Field {
  readonly name: string;
  readonly position: number;
  readonly profile: FieldProfile;
}

const SETTLED_BY: Readonly<Record<string, string>> = { number: '--decimal', date: '--date-order' };

/** Decides the types and spellings of fields. Where the file cannot tell, it asks for a flag. */
export class Judge {
  /** The spellings that some field of the file can only be in. */
  private readonly proven = new Set<Spelling>();

  constructor(
    fields: readonly Field[],
    private readonly delimiter: string | undefined,
    private readonly flags: SpellingFlags,
  ) {
    for (const { profile } of fields) {
      const [first, ...others] = profile.best();
      if (first?.misses === 0 && !others.some(({ spelling }) => spelling.name !== 'ymd'))
        this.proven.add(first.spelling);
    }
  }

  /** The name of the narrowest type that loses nothing of any cell. */
  typeOf(field: Field): string {
    const { name, profile } = field;
    const { literals } = profile;
    if (literals.has('json')) return 'json';
    if (literals.has('place')) return 'lnglat';
    const [leader] = profile.best();
    if (!leader) return 'text';
    const { family } = leader.spelling;
    // JSON has numbers and booleans of its own, so one in quotes is meant as text.
    const isQuoted = this.delimiter === undefined && literals.size === 0;
    if (isQuoted && (family === 'number' || family === 'bool')) return 'text';
    if (leader.firstMiss) {
      const { firstMiss, hits, misses, spelling, needs } = leader;
      const isCode = family === 'number' && /^[0+]\d/.test(firstMiss.text);
      if (hits > misses && !isCode)
        warn(
          `column "${name}" is text, not ${spelling.typeFor(needs)}, because ${placeOf(firstMiss)} has ${show(firstMiss.text)}. With --type ${name}=${spelling.typeFor(needs)}, such rows are bad rows.`,
        );
      return 'text';
    }
    const [currency, other] = profile.currencies;
    if (other) return 'text';
    if (currency) warn(`column "${name}" holds numbers, so its ${currency} is left out.`);
    const { spelling, needs } = this.choose(field, family) ?? leader;
    // Beside decimal points, "1,2" is a list.
    if (
      spelling.name === 'comma' &&
      this.delimiter === ',' &&
      !this.flags.decimal &&
      this.isProven('point')
    )
      return 'text';
    return spelling.typeFor(needs);
  }

  /** How a field spells the values of a family. For `degrees`, no mark separates thousands. */
  choose(field: Field, family: string, isDegrees = false): Tally | undefined {
    const { profile } = field;
    const flagged =
      family === 'number'
        ? this.flags.decimal
        : family === 'date'
          ? this.flags.dateOrder
          : undefined;
    const rivals = profile.best(family);
    const named = (name: string): Tally | undefined =>
      rivals.find(({ spelling }) => spelling.name === name);
    if (family === 'date') this.requireZone(field, rivals[0]);
    if (flagged)
      return profile.tallies.find(({ spelling }) => spelling.name === flagged) ?? rivals[0];
    const disputed = profile.disputed.get(family);
    if (rivals.length < 2 || !disputed) return rivals[0];

    const hasPoint = family === 'number' && disputed.text.includes('.');
    if (isDegrees) return named(hasPoint ? 'point' : 'comma');
    if (hasPoint && (this.delimiter ?? ',') === ',' && !this.isProven('comma'))
      return named('point');
    const proven = rivals.filter(({ spelling }) => this.proven.has(spelling));
    if (proven.length === 1) return proven[0];
    if (hasPoint && this.delimiter !== ';' && proven.length === 0) return named('point');

    const choices = rivals.map(
      ({ spelling }) =>
        `${SETTLED_BY[family]} ${spelling.name} for ${spelling.read(disputed.text)}`,
    );
    throw new Failure(
      `${placeOf(disputed)}, column "${field.name}": the ${family} ${show(disputed.text)} is ambiguous`,
      `Add ${choices.join(', or ')}; or --type ${field.name}=text to keep it as written.`,
    );
  }

  private isProven(name: string): boolean {
    return [...this.proven].some((spelling) => spelling.name === name);
  }

  private requireZone({ name }: Field, tally: Tally | undefined): void {
    if (tally?.needs !== (LOCAL_TIME | ZONED_TIME) || this.flags.timeZone) return;
    throw new Failure(
      `column "${name}" has times both with and without a time zone`,
      'Say where those without one are, as in --time-zone Europe/Oslo or --time-zone UTC.',
    );
  }
}
