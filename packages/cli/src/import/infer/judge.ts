import { type Database } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { Failure } from '../../terminal/errors';
import { warn } from '../../terminal/output';
import { cited, placeOf } from '../read/records';
import { LOCAL_TIME, ZONED_TIME, type DateFlags } from './dates';
import { holdsIdentifiers } from './identifiers';
import type { Field, Tally } from './profile';
import { Doubt, type Spelling } from './spelling';

export interface SpellingFlags extends DateFlags {
  /** False with `--no-guess`. */
  readonly guess?: boolean;
  readonly decimal?: string;
  readonly timeZone?: string;
}

export const SETTLED_BY: Readonly<Record<string, string>> = {
  number: '--decimal',
  date: '--date-order',
};

/** The name of the spelling that the user has chosen for a family. */
export function settingOf(family: string, flags: SpellingFlags): string | undefined {
  return family === 'number' ? flags.decimal : family === 'date' ? flags.dateOrder : undefined;
}

/** Decides the types and spellings of fields. Where the file cannot tell, it asks for a flag. */
export class Judge {
  /** The spellings that some field of the file can only be in. */
  private readonly proven = new Set<Spelling>();

  constructor(
    private readonly db: Database,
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
    if (literals.has('shape')) return 'geometry';
    const nested = Number(literals.has('nestedShape')) + Number(literals.has('nestedPoint'));
    if (nested > 0) {
      const isPure = nested === literals.size && profile.firstString === undefined;
      return isPure && literals.has('nestedShape') && this.flags.guess !== false
        ? 'geometry'
        : 'json';
    }
    if (literals.has('place')) return 'lnglat';
    if (literals.size + Number(profile.firstString !== undefined) > 1) {
      if (this.flags.guess === false) return 'json';
      warn(
        `column "${name}" mixes kinds of JSON value, so 7 and "7" would be one. --no-guess keeps each as JSON.`,
      );
    }
    if (this.flags.guess === false && literals.size === 0) return 'text';
    if (this.flags.guess === false && profile.missing.size > 0) return 'json';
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
    if (profile.currencies.size > 1) return 'text';
    const changed = leader.respelled ?? profile.disputed.get(family);
    if (field.role === 'identifier' && changed && /^(number|date|time)$/.test(family)) {
      const type = leader.spelling.typeFor(leader.needs);
      warn(
        `column "${name}" is text, because it is named like an identifier and ${type} may change ${cited(changed)}. --type ${name}=${type} allows that.`,
      );
      return 'text';
    }
    const tally = this.choose(field, family) ?? leader;
    const { spelling, needs } = tally;
    // Beside decimal points, "1,2" is a list.
    if (
      spelling.name === 'comma' &&
      this.delimiter === ',' &&
      !this.flags.decimal &&
      this.isProven('point')
    )
      return 'text';
    const type = this.db.registry.type(spelling.typeFor(needs));
    if (type.name === 'text') return 'text';
    return holdsIdentifiers(field, tally, type, this.db.settings)
      ? 'text'
      : spelling.typeFor(needs);
  }

  /** How a field spells the values of a family. For `degrees`, no mark separates thousands. */
  choose(field: Field, family: string, isDegrees = false): Tally | undefined {
    const { profile } = field;
    const flagged = settingOf(family, this.flags);
    if (this.flags.guess === false && !flagged) return undefined;
    const rivals = profile.best(family);
    const named = (name: string): Tally | undefined =>
      rivals.find(({ spelling }) => spelling.name === name);
    if (family === 'date') this.requireZone(field, rivals[0]);
    if (flagged) {
      const chosen = profile.tallies.find(({ spelling }) => spelling.name === flagged);
      // The flag may be meant for another column, if this one's dots can only be day first.
      const isDotted = chosen?.firstMiss && rivals[0]?.doubts.has(Doubt.dotsOneWay);
      return (isDotted && !rivals[0].firstMiss ? undefined : chosen) ?? rivals[0];
    }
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
