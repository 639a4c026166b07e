import type { DatabaseSettings } from '../contracts/api/database';
import { invalidArgument, requireKnownKeys } from '../base/arguments';
import type { Plugin } from '../contracts/plugin/plugin';
import { defaultSettings } from '../contracts/types/settings';

export function initialSettings(): DatabaseSettings {
  return {
    ...defaultSettings,
    enableFullScan: true,
    enableIndexScan: true,
    enableIndexOnlyScan: true,
  };
}

/** Checks some changes, and then makes them in place, as bound functions hold the object. */
export function changeSettings(
  settings: DatabaseSettings,
  changes: Partial<DatabaseSettings>,
  plugins: readonly Plugin[],
): void {
  requireKnownKeys('the settings', changes, Object.keys(settings));
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    const expected = typeof settings[name as keyof DatabaseSettings];
    if (typeof value !== expected) throw invalidArgument(`"${name}"`, `a ${expected}`, value);
  }
  const changed: DatabaseSettings = { ...settings, ...Object.fromEntries(given) };
  const { extraFloatDigits } = changed;
  if (!Number.isInteger(extraFloatDigits) || extraFloatDigits < -15 || extraFloatDigits > 3) {
    throw invalidArgument('"extraFloatDigits"', 'a whole number from -15 to 3', extraFloatDigits);
  }
  for (const plugin of plugins) plugin.checkSettings?.(changed);
  Object.assign(settings, changed);
}
