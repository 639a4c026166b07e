import { isCoppiceError, type Settings, type Type } from '@coppice/core';
import { warn } from '../../terminal/output';
import { cited } from '../read/records';
import type { Field, Tally } from './profile';

/**
 * Whether a field that reads as `type` must stay text, because its cells are identifiers that the
 * type would merge: `7.1` and `7.10` are one length, but two bus stops. Where it cannot be told
 * which they are, it says no, with a warning.
 */
export function holdsIdentifiers(
  { name, role, profile }: Field,
  { spelling }: Tally,
  type: Type,
  settings: Settings,
): boolean {
  const isNumber = spelling.family === 'number';
  if (role === 'time' || (role === 'measure' && isNumber)) return false;
  // JSON has numbers of its own, and says by using one that it is meant as a number.
  if (role !== 'identifier' && profile.literals.size > 0) return false;

  const twins = profile.sample.twins((text) => {
    const spelled = spelling.read(text.trim());
    try {
      const value = spelled && type.format(type.parse(spelled, settings), settings);
      return isNumber ? value?.replace(/\.0*$|(\.\d*?)0+$/, '$1').replace(/^-0$/, '0') : value;
    } catch (error) {
      // It is reported as a bad row.
      if (isCoppiceError(error)) return undefined;
      throw error;
    }
  });
  const both = twins?.map(cited).join(' and ');
  if (both && (role === 'identifier' || (isNumber && !profile.sample.hasRepeats))) {
    warn(
      `column "${name}" is text, because as ${type.name} ${both} would be one value. --type ${name}=${type.name} allows that.`,
    );
    return true;
  }
  const padded = isNumber && profile.digits.unevenlyPadded;
  const change = both ? `${both} are one value` : padded && `${cited(padded)} loses its last zero`;
  if (change)
    warn(`in column "${name}", ${change}. --type ${name}=text keeps the cells as written.`);
  return false;
}
