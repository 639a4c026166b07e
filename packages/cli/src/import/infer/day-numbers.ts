import type { Spelling } from './spelling';

const DAY_MS = 86_400_000;
/** The 1900 system counts a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;
const LAST_YEAR = 9999;

/** A spreadsheet's dates: days since the start of 1900 or 1904, with the time as a fraction. */
export function dayNumbers(system: 1900 | 1904): Spelling {
  return {
    family: 'date',
    name: `days since ${system}`,
    read(text) {
      if (!/^\d{1,7}([.,]\d+)?$/.test(text)) return undefined;
      const days = Number(text.replace(',', '.'));
      if (system === 1900 && (days < 1 || Math.floor(days) === FALSE_LEAP_DAY)) return undefined;
      const dayOfJanuary = system === 1904 ? 1 : days < FALSE_LEAP_DAY ? 0 : -1;
      const date = new Date(Date.UTC(system, 0, dayOfJanuary) + Math.round(days * DAY_MS));
      if (date.getUTCFullYear() > LAST_YEAR) return undefined;
      return date.toISOString().replace(/(T00:00:00)?\.000Z|Z/, '');
    },
    typeFor: (hasFractions) => (hasFractions ? 'timestamp' : 'date'),
  };
}
